import type { Comment } from 'oxc-parser';
import type { Parsed } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import { indentOf, joinLines, splitLines } from '../../text/split.js';
import {
  isBareValue,
  isPrintedError,
  isPrintedText,
  isValueWithAside,
  isValueWithComment,
  startsLikeValue,
  uncommentedValues,
} from './bare-values.js';
import { isArrow, isTag, markerOf, type Marker } from './markers.js';
import { openBrackets } from './notation.js';

/** A comment, or a run of them, that may make a claim. Its offsets count in the block's source. */
export interface ClaimComment extends Span {
  /** Undefined if the value stands by itself. */
  readonly marker: Marker | undefined;
  /** Whether it is so much like prose that it counts only beside other claims, and so never makes a block run. */
  readonly isFaint: boolean;
  /** The end of the code that it follows on the same line or the next; otherwise 0. */
  readonly after: number;
  readonly want: MappedText;
  readonly below: readonly string[];
  /** Where its further lines start, if it has any or is a block comment. */
  readonly column: number | undefined;
  readonly lead: string;
}

/** A directive of ours, or a mark of Shiki's, at the end of a line. */
const directive = /\bdoctest:\s*[+-]?\w|\[!code /;
const toolComment = /^\s*(?:doctest(?::|-lint-)|eslint-|@ts-|prettier-ignore|\[!code )/;
/** Twoslash's request for the type of what stands above. */
const typeQuery = /^\s*\^[?|^]/;
/** How many lines under a claim may be more of its output. */
const maxBelow = 100;

/** @param source the block as written, of which `parsed` may lack lines that are no code */
export function claimComments(source: MappedText, parsed: Parsed, code: string): ClaimComment[] {
  const { comments } = parsed;
  const found: ClaimComment[] = [];
  const uncommented = new Map(
    comments.length > 0 ? uncommentedValues(source.text).map((span) => [span.start, span]) : [],
  );
  for (let index = 0; index < comments.length; index++) {
    const comment = comments[index]!;
    const value = comment.type === 'Block' ? comment.value.replace(/^\s+/, blank) : comment.value;
    const { marker, length = indentOf(value) } = markerOf(value) ?? {};
    if (!marker && !mayBeBare(value.slice(length))) continue;
    const first = { start: comment.start + 2 + length, end: comment.start + 2 + value.length };
    const under = uncommented.get(comment.end);
    const { lines, used, end, ...rest } = under
      ? readBlock(source, { start: first.start, end: under.end }, under.end)
      : comment.type === 'Block'
        ? readBlock(source, first, comment.end)
        : readLines(source, comments, index, first, marker);
    const want = joinLines(source, trimmed(source.text, lines));
    const strength = strengthOf(marker, want.text);
    if (strength === 'none') continue;
    // A result may stand after an empty line, unless it heads the code below.
    const reach =
      (marker
        ? isTag(marker) || marker.kind === 'output' || (isArrow(marker) && startsLikeValue(want.text))
        : strength === 'sure') && !/^[ \t]*\n[ \t]*[^\s/]/.test(code.slice(end, end + 200));
    // A marker below outranks what only looks like a claim.
    const previous = found.at(-1);
    const rival = !marker || (previous?.marker && !previous.isFaint) ? previous : undefined;
    const after = codeBefore(code, comments, index, rival, reach ? 2 : 1, marker !== undefined && isTag(marker));
    found.push({ ...rest, marker, isFaint: strength === 'faint', start: comment.start, end, after, want });
    index += used;
  }
  return found;
}

const blank = (text: string): string => ' '.repeat(text.length);
export const isLoneName = (text: string): boolean => /^[A-Z][a-z]\w*\s*$/.test(text) && !isPrintedError(text);
const mayBeBare = (text: string): boolean => startsLikeValue(text) || isPrintedError(text) || isLoneName(text);

function strengthOf(marker: Marker | undefined, text: string): 'sure' | 'faint' | 'none' {
  if (!marker) {
    // `Error:` alone often tells what a compiler would say.
    if (isBareValue(text) || isValueWithComment(text) || /^(?:Uncaught )?[A-Z]\w*Error: \S/.test(text)) return 'sure';
    return isPrintedError(text) || isLoneName(text) || isPrintedText(text) || isValueWithAside(text) ? 'faint' : 'none';
  }
  if (text === '') return marker.kind === 'throws' || (isArrow(marker) && !marker.isWeak) ? 'sure' : 'none';
  return !marker.isWeak || startsLikeValue(text) || (isArrow(marker) && !/\s/.test(text)) ? 'sure' : 'faint';
}

/**
 * Where the code ends that a comment follows, at most `maxLines` above. A remark on the line of the code may stand
 * between them, and so may the comments of tools.
 */
function codeBefore(
  text: string,
  comments: readonly Comment[],
  index: number,
  claim: Span | undefined,
  maxLines: number,
  skipsRemarks: boolean,
): number {
  let end = comments[index]!.start;
  for (let lines = 0; ;) {
    for (; end > 0 && /\s/.test(text[end - 1]!); end--) if (text[end - 1] === '\n') lines++;
    const previous = comments[--index];
    if (lines > maxLines) return 0;
    if (!previous || end <= previous.start || end > previous.end) return end;
    const isOwnLine = text.slice(text.lastIndexOf('\n', previous.start) + 1, previous.start).trim() === '';
    if (claim?.end === previous.end || (isOwnLine && !skipsRemarks && !typeQuery.test(previous.value))) return 0;
    if (isOwnLine) lines = 0;
    end = previous.start;
  }
}

interface Reading extends Pick<ClaimComment, 'below' | 'column' | 'lead' | 'end'> {
  readonly lines: readonly Span[];
  /** How many further comments belong to the claim. */
  readonly used: number;
}

function readBlock(source: MappedText, body: Span, end: number): Reading {
  const [first, ...rest] = splitLines(source.text.slice(body.start, body.end));
  const least = Math.min(...rest.filter((line) => line.text.trim() !== '').map((line) => line.indent));
  const lines = [first!, ...rest.map(({ start, end }) => ({ start: Math.min(end, start + least), end }))].map(
    ({ start, end }) => ({ start: body.start + start, end: body.start + end }),
  );
  return { lines, below: [], used: 0, end, column: (lines[1] ?? body).start, lead: '' };
}

/**
 * A claim goes on over the comment lines under it while a bracket is open. After a marker it also does so if it starts
 * below the marker, or where the lines are indented or repeat the marker.
 */
function readLines(
  source: MappedText,
  comments: readonly Comment[],
  index: number,
  first: Span,
  marker: Marker | undefined,
): Reading {
  const { text } = source;
  const opener = text.slice(comments[index]!.start + 2, first.start);
  const startsBelow = codeEnd(text, first) === first.start;
  const repeats = ({ value }: Comment): boolean => marker !== undefined && markerOf(value)?.marker === marker;
  const next = comments[index + 1];
  if (startsBelow && next?.type === 'Block' && isAdjacent(text, comments[index]!, next)) {
    return { ...readBlock(source, { start: next.start + 2, end: next.end - 2 }, next.end), used: 1 };
  }

  let depth = openBrackets(text.slice(first.start, first.end));
  const goesOn = ({ value }: Comment): boolean => {
    // Bare values under each other are what a loop prints.
    if (!marker) return isBareValue(value.trim()) || (/^\s*[[{]/.test(value) && openBrackets(value) > 0);
    const other = markerOf(value)?.marker;
    const isIndented = indentOf(value) >= indentOf(opener) + 2 && value.trim() !== '';
    return other === marker || ((!other || other.isWeak === true) && (startsBelow || isIndented));
  };
  const taken: Comment[] = [];
  const below: string[] = [];
  for (const comment of linesUnder(text, comments, index)) {
    if (below.length === 0 && (depth > 0 || goesOn(comment))) {
      taken.push(comment);
      depth += openBrackets(comment.value);
    } else if (markerOf(comment.value) || below.push(comment.value.replace(/^ /, '')) === maxBelow) break;
  }

  const plain = taken.filter((comment) => comment.value.trim() !== '' && !repeats(comment));
  const least = plain.reduce(
    (width, { value }) => Math.min(width, indentOf(value)),
    startsBelow && plain.length > 0 ? Infinity : opener.length,
  );
  const lines = taken.map((comment) => {
    const margin = repeats(comment) ? Math.min(markerOf(comment.value)!.length, opener.trimEnd().length + 1) : least;
    return { start: Math.min(comment.end, comment.start + 2 + margin), end: comment.end };
  });
  const isRepeated = plain.length === 0 && marker !== undefined && (taken.length > 0 || isTag(marker));
  return {
    lines: [first, ...lines],
    below,
    used: taken.length,
    end: comments[index + taken.length]!.end,
    column: taken[0]?.start,
    lead: `//${isRepeated ? `${opener.trimEnd()} ` : ' '.repeat(least)}`,
  };
}

const isAdjacent = (text: string, above: Comment, below: Comment): boolean =>
  /^[ \t]*\n[ \t]*$/.test(text.slice(above.end, below.start));

function* linesUnder(text: string, comments: readonly Comment[], index: number): Generator<Comment> {
  for (let next; (next = comments[index + 1]); index++) {
    const isTools = toolComment.test(next.value) || typeQuery.test(next.value);
    if (next.type !== 'Line' || !isAdjacent(text, comments[index]!, next) || isTools) return;
    yield next;
  }
}

/** Where a line ends without its directive and without white space. */
function codeEnd(text: string, { start, end }: Span): number {
  const line = text.slice(start, end);
  const at = line.search(directive);
  return start + (at < 0 ? line : line.slice(0, at).trimEnd().replace(/\/\/$/, '')).trimEnd().length;
}

/** The lines without a directive, without white space at their ends, and without empty ones around them. */
function trimmed(text: string, lines: readonly Span[]): Span[] {
  const cut = lines.map((line) => ({ start: line.start, end: codeEnd(text, line) }));
  const isFilled = ({ start, end }: Span): boolean => end > start;
  return cut.some(isFilled) ? cut.slice(cut.findIndex(isFilled), cut.findLastIndex(isFilled) + 1) : cut.slice(0, 1);
}
