import type { Comment } from 'oxc-parser';
import type { Parsed } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import { indentOf, joinLines, splitLines } from '../../text/split.js';

/** A comment, or a run of them, that starts with the marker of a claim. Its offsets count in the block's source. */
export interface ClaimComment extends Span {
  readonly kind: 'value' | 'output' | 'throws';
  /** The end of the code that it follows on the same line or the next; otherwise 0. */
  readonly after: number;
  readonly want: MappedText;
  readonly below: readonly string[];
  readonly margin: { readonly alignWith: number; readonly lead: string };
}

const marker =
  /^[ \t]*(?:=>|→|⇒|[Rr]eturns(?::|(?=\s))|(?<output>[Oo]utput:)|(?<throws>[Tt]hrows(?::|(?=\s|$))))[ \t]*/;
const directive = /\s*(?:\/\/\s*)?\bdoctest:\s*[+-]?\w.*$/;
const toolComment = /^\s*(?:doctest(?::|-lint-)|eslint-|@ts-|prettier-ignore)/;

/** Whether text that does not parse holds a comment that would make a claim. */
export function mentionsClaim(text: string): boolean {
  return /\/\/\s*(=>|→|returns\b|Returns:|Output:|throws\b)/.test(text);
}

export function claimComments(source: MappedText, parsed: Parsed): ClaimComment[] {
  if (!/=>|[→⇒]|eturns|utput:|hrows/.test(source.text)) return [];
  const { comments } = parsed;
  const found: ClaimComment[] = [];
  for (let index = 0; index < comments.length; index++) {
    const comment = comments[index]!;
    const match = marker.exec(comment.type === 'Block' ? comment.value.replace(/^\s+/, blank) : comment.value);
    if (!match) continue;
    const kind = match.groups!.output ? 'output' : match.groups!.throws ? 'throws' : 'value';
    const after = codeBefore(source.text, comment, comments[index - 1], found.at(-1));
    const first = { start: comment.start + 2 + match[0].length, end: comment.start + 2 + comment.value.length };
    const { lines, below, used, margin } =
      comment.type === 'Block' ? readBlock(source, first) : readLines(source, comments, index, first);
    index += used;
    const want = joinLines(source, trimmed(source.text, lines));
    if (want.text === '' && kind !== 'throws') continue;
    found.push({ kind, start: comment.start, end: comments[index]!.end, after, want, below, margin });
  }
  return found;
}

const blank = (text: string): string => ' '.repeat(text.length);

/** Where the code ends that a comment follows. A remark on the line of the code may stand between them. */
function codeBefore(text: string, comment: Comment, previous: Comment | undefined, claim: Span | undefined): number {
  const skipSpace = (from: number): number => {
    while (from > 0 && /\s/.test(text[from - 1]!)) from--;
    return from;
  };
  let end = skipSpace(comment.start);
  if (previous && end > previous.start && end <= previous.end && claim?.end !== previous.end) {
    end = skipSpace(previous.start);
  }
  return text.slice(end, comment.start).split('\n', 3).length > 2 ? 0 : end;
}

interface Reading extends Pick<ClaimComment, 'below' | 'margin'> {
  readonly lines: readonly Span[];
  /** How many further comments belong to the claim. */
  readonly used: number;
}

function readBlock(source: MappedText, body: Span): Reading {
  const [first, ...rest] = splitLines(source.text.slice(body.start, body.end));
  const least = Math.min(...rest.filter((line) => line.text.trim() !== '').map((line) => line.indent));
  const lines = [first!, ...rest.map(({ start, end }) => ({ start: Math.min(end, start + least), end }))].map(
    ({ start, end }) => ({ start: body.start + start, end: body.start + end }),
  );
  const alignWith = source.toFile((lines[1] ?? body).start);
  return { lines, below: [], used: 0, margin: { alignWith, lead: '' } };
}

/**
 * A claim goes on over the comment lines under it while a bracket is open, if it starts below its marker, or where they
 * are indented or repeat the marker.
 */
function readLines(source: MappedText, comments: readonly Comment[], index: number, first: Span): Reading {
  const { text } = source;
  const head = comments[index]!;
  const opener = text.slice(head.start + 2, first.start);
  const run = linesUnder(text, comments, index);
  const startsBelow = text.slice(first.start, first.end).replace(directive, '').trim() === '';
  const repeats = ({ value }: Comment): boolean => value.trimStart().startsWith(opener.trim());

  let depth = openBrackets(text.slice(first.start, first.end));
  const taken: Comment[] = [];
  for (const comment of run) {
    const isIndented = indentOf(comment.value) >= indentOf(opener) + 2 && comment.value.trim() !== '';
    if (marker.test(comment.value) && depth <= 0 ? !repeats(comment) : !(depth > 0 || startsBelow || isIndented)) break;
    taken.push(comment);
    depth += openBrackets(comment.value);
  }

  const plain = taken.filter((comment) => comment.value.trim() !== '' && !repeats(comment));
  const least = plain.reduce(
    (width, { value }) => Math.min(width, indentOf(value)),
    startsBelow && plain.length > 0 ? Infinity : opener.length,
  );
  const lines = taken.map((comment) => {
    const margin = repeats(comment) ? (marker.exec(comment.value)?.[0].length ?? 0) : least;
    return { start: Math.min(comment.end, comment.start + 2 + margin), end: comment.end };
  });
  const rest = run.slice(taken.length);
  const nextClaim = rest.findIndex(({ value }) => marker.test(value));
  const lead = taken.length > 0 && plain.length === 0 ? opener : ' '.repeat(least);
  return {
    lines: [first, ...lines],
    below: rest.slice(0, nextClaim < 0 ? undefined : nextClaim).map(({ value }) => value.replace(/^ /, '')),
    used: taken.length,
    margin: { alignWith: source.toFile((taken[0] ?? head).start), lead: `//${lead}` },
  };
}

function linesUnder(text: string, comments: readonly Comment[], index: number): Comment[] {
  const run: Comment[] = [];
  for (let previous = comments[index]!, next; (next = comments[index + 1 + run.length]); previous = next) {
    const isAdjacent = /^[ \t]*\n[ \t]*$/.test(text.slice(previous.end, next.start));
    if (next.type !== 'Line' || !isAdjacent || toolComment.test(next.value)) break;
    run.push(next);
  }
  return run;
}

function openBrackets(line: string): number {
  const bare = line.replace(/(['"`])(?:\\.|(?!\1)[^\\])*\1|\/(?:\\.|[^\\/ ])+\//g, '');
  return bare.replace(/[^[({]/g, '').length - bare.replace(/[^\])}]/g, '').length;
}

/** The lines without a directive, without white space at their ends, and without empty ones around them. */
function trimmed(text: string, lines: readonly Span[]): Span[] {
  const cut = lines.map(({ start, end }) => {
    return { start, end: start + text.slice(start, end).replace(directive, '').trimEnd().length };
  });
  const isFilled = ({ start, end }: Span): boolean => end > start;
  return cut.some(isFilled) ? cut.slice(cut.findIndex(isFilled), cut.findLastIndex(isFilled) + 1) : cut.slice(0, 1);
}
