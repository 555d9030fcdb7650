// Reads an example whose author is in the middle of a line.
import { analyse } from '../../examples/analyse.js';
import { parseJavaScript, problemOf } from '../../languages/javascript/parse.js';
import { missingClosers } from '../../languages/javascript/tokens.js';
import type { Analysis, Example } from '../../model/index.js';
import { MappedText } from '../../text/mapped-text.js';
import { scopesOf } from '../scopes.js';
import type { Code } from './code.js';

/** Stands where the cursor is, so that `lib.` has a member to follow. */
export const cursor = 'ǂcursor';

export interface Unfinished {
  readonly analysis: Analysis;
  /** The examples of its scope, up to the one that is being typed. */
  readonly examples: readonly Example[];
  /** That one, with `cursor` in it. Its offsets lead nowhere. */
  readonly code: Code;
}

function firstThatParses(before: string, after: string): Code | undefined {
  const closed = (code: string): string => `${code}\n${missingClosers(code) ?? ''}`;
  const line = before.slice(before.lastIndexOf('\n') + 1);
  const earlier = before.slice(0, before.length - line.length);
  const readings = [
    before + cursor + after,
    `${before}${cursor}${missingClosers(line) ?? ''};${after}`,
    `${before}${cursor},${after}`,
    closed(before + cursor),
    `${closed(before + cursor)} {}`,
    // Only the chain at the cursor, which gets it out of a statement that is not finished either.
    closed(
      `${earlier};${/(?:[\p{ID_Continue}$]+(?:\([^()]*\))?\??\.)*[\p{ID_Continue}$]*$/u.exec(line.slice(-200))![0]}${cursor}`,
    ),
    closed(line + cursor),
  ];
  for (const text of readings) {
    const parsed = parseJavaScript(text, 'typescript');
    if (!problemOf(parsed)) return { source: MappedText.verbatim(text, 0), program: parsed.program };
  }
  return undefined;
}

function findIn(analysis: Analysis, offset: number): Unfinished | undefined {
  for (const scope of scopesOf(analysis, 'javascript')) {
    const index = scope.findIndex(({ source }) => source.toFile(0) <= offset && offset <= source.spanOf().end);
    if (index < 0) continue;
    const { source } = scope[index]!;
    const at = source.fromFile(offset);
    const code = firstThatParses(source.text.slice(0, at), source.text.slice(at));
    return code && { analysis, examples: scope.slice(0, index + 1), code };
  }
  return undefined;
}

export function readUnfinished(analysis: Analysis, offset: number): Unfinished | undefined {
  const { path, text, project } = analysis;
  const found = findIn(analysis, offset);
  if (found || analysis.host === 'python') return found;
  // Until the line parses, or while it is blank, it may not count as part of an example.
  const line = text
    .slice(Math.max(0, offset - 200), offset)
    .split(/[\r\n]/)
    .at(-1)!;
  const finished = (filler: string): Unfinished | undefined =>
    findIn(analyse({ path, text: text.slice(0, offset) + filler + text.slice(offset) }, project), offset);
  const closers = missingClosers(line);
  const retried = finished('x') ?? (closers ? finished(`x${closers}`) : undefined);
  return retried && { ...retried, analysis };
}
