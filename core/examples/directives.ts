import type { Fault, Language, Project } from '../model/index.js';
import type { MappedText } from '../text/mapped-text.js';
import { nearest } from '../text/nearest.js';
import type { Span } from '../text/span.js';
import { isXdoctest } from './exemptions.js';
import { isKnownFlag, knownFlags } from '../project/flags.js';

export interface Directives {
  /** As the author meant them, typos aside. */
  readonly flags: Readonly<Record<string, boolean>>;
  readonly faults: readonly Fault[];
  /** Of the first flag. */
  readonly span?: Span | undefined;
  /** Whether a flag is beyond guessing, so that nobody can say how the example should run. */
  readonly unreadable: boolean;
}

const none: Directives = { flags: {}, faults: [], unreadable: false };

// A quote later on the line means that the text is probably in a string: `doctest` draws the line there too.
const pythonDirective = /#\s*doctest:\s*([^\n'"]*)(?![^\n])/dg;
const javascriptDirective = /\/\/[ \t]*doctest:[ \t]*([^\n'"`]*)(?![^\n])/dg;

function readFlag(
  word: string,
  span: Span,
  project: Project,
  language: Language,
): { name?: string; on: boolean; fault?: Fault } {
  const [, sign, gap, written] = /^([+-]?)(\s*)(.*)/.exec(word)!;
  const on = sign !== '-';
  const name = [written!, written!.toUpperCase()].find((flag) => isKnownFlag(flag, project, language));
  if (name === written && sign && !gap) return { name, on };
  const guess = name ?? (written ? nearest(written, knownFlags(project, language).keys()) : undefined);
  const meant = guess && `${sign || '+'}${guess}`;
  const kind = !name ? 'unknown-flag' : sign && !gap ? 'miscased-flag' : 'unsigned-flag';
  const repair = meant ? [{ ...span, text: meant }] : undefined;
  return { name: guess, on, fault: { kind, span, subject: word, meant, repair, certain: name !== undefined } };
}

/** Reads the `doctest:` comments in an example's code. */
export function readDirectives(source: MappedText, language: Language, project: Project): Directives {
  if (!source.text.includes('doctest:')) return none;
  const flags: Record<string, boolean> = {};
  const faults: Fault[] = [];
  let first: Span | undefined;
  let unreadable = false;
  for (const match of source.text.matchAll(language === 'python' ? pythonDirective : javascriptDirective)) {
    const [start, end] = match.indices![1]!;
    const commentAt = match[1]!.search(language === 'python' ? /#/ : /\/[/*]/);
    const written = commentAt < 0 ? match[1]! : match[1]!.slice(0, commentAt);
    const takesArguments = written.includes('(') && isXdoctest(project, language);
    const list = takesArguments ? written.replace(/\([^)]*\)?/g, (text) => ' '.repeat(text.length)) : written;
    for (const word of list.matchAll(/(?:[+-] +(?=\w))?[^\s,]+/g)) {
      const span = source.spanOf(start + word.index, start + word.index + word[0].length);
      const { name, on, fault } = readFlag(word[0], span, project, language);
      first ??= span;
      if (name) flags[name] = on;
      if (fault) faults.push(fault);
      // A word without a sign that is no flag starts a remark: one fault, however long the remark is.
      if (fault?.kind === 'unknown-flag' && !/^[+-]/.test(word[0])) break;
      if (!name) unreadable = true;
    }
    if (commentAt < 0) continue;
    const comment = source.text.slice(start + commentAt, end).trimEnd();
    const span = source.spanOf(start + commentAt, start + commentAt + comment.length);
    const moved = [
      { ...source.spanOf(match.index, match.index), text: `${comment}  ` },
      { start: source.toFileEnd(start + list.trimEnd().length), end: span.end, text: '' },
    ];
    const isMovable = span.end - span.start === comment.length && !comment.includes('doctest:');
    faults.push({ kind: 'comment-after-directive', span, subject: comment, repair: isMovable ? moved : undefined });
  }
  return { flags, faults, span: first, unreadable };
}
