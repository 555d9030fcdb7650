import { lineStartAt } from '../hosts/write-back.js';
import type { Analysis, Language, Project } from '../model/index.js';
import { knownFlags } from '../project/flags.js';
import type { Span } from '../text/span.js';

/** A place where a flag is written, or is about to be. */
export interface FlagSite {
  /** As far as it has been typed, without its sign. */
  readonly name: string;
  readonly span: Span;
  readonly signed: boolean;
  readonly language: Language;
}

const longestName = 100;

/** The flag of a directive that the cursor is in, if it is in one. */
export function flagAt({ text, passages }: Analysis, offset: number): FlagSite | undefined {
  const passage = passages.find(({ span }) => span.start <= offset && offset <= span.end);
  const example = passage?.examples.find(({ span }) => offset <= span.end) ?? passage?.examples.at(-1);
  if (!example) return undefined;
  const before = text.slice(lineStartAt(text, offset), offset);
  const list = /(?:(?:#|\/\/)\s*doctest:|:options:)([\w\s,+-]*)$/.exec(before)?.[1];
  if (list === undefined) return undefined;
  const start = offset - /\w*$/.exec(list.slice(-longestName))![0].length;
  const name = /^\w*/.exec(text.slice(start, start + longestName))![0];
  const signed = /[+-]/.test(text[start - 1]!);
  return { name, span: { start, end: start + name.length }, signed, language: example.language };
}

/** The flags with their descriptions: those of the project and its runner, then `doctest`'s, then other runners'. */
export function rankedFlags(project: Project, language: Language): [name: string, description: string][] {
  const own = new Set([...(language === 'python' ? project.python().ownFlags : []), ...project.settings.customFlags]);
  return [...knownFlags(project, language)].sort(([a], [b]) => Number(own.has(b)) - Number(own.has(a)));
}
