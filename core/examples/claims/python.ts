import { logicalLines, type LogicalLine } from '../../languages/python/lexical.js';
import type { Claim } from '../../model/index.js';
import { MappedText, TextBuilder } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';

/** A line that ends in a colon, while its body is read. */
interface Header {
  readonly keyword: string;
  readonly indent: number;
  /** Of the whole statement: for an `else`, that of its `if`. */
  readonly start: number;
}

interface Comment extends Span {
  readonly text: string;
  /** Undefined after code. */
  readonly indent: number | undefined;
  /** The line ends between the statement and it. */
  readonly distance: number;
}

const outputMarker = /^#>(?: |$)/;
const valueMarker = /^# ?(?:=>|→)[ \t]?/;
const mayClaim = /\bassert\b|#>|# ?(?:=>|→)|^[ \t]*(?:"""|''')$/m;
const laterClause = /^(?:elif|else|except|finally)$/;
/** An assertion in a function guards its input, and one under `try` or `raises` may be meant to fail. */
const guards = /^(?:def|try|raises)$/;

function keywordOf(code: string): string {
  const keyword = /^(?:async\s+)?(\w*)/.exec(code)![1]!;
  return keyword === 'with' && /\b(?:raises|assertRaises\w*|suppress|ShouldRaise|ShouldAssert)\(/.test(code)
    ? 'raises'
    : keyword;
}

/** The comments from the end of a statement up to the next one. */
function commentsIn(text: string, start: number, end: number): Comment[] {
  let at = start;
  return text
    .slice(start, end)
    .split('\n')
    .flatMap((line, distance) => {
      const [column, from] = [line.indexOf('#'), at];
      at += line.length + 1;
      if (column < 0) return [];
      const own = line.slice(column).trimEnd();
      const span = { start: from + column, end: from + column + own.length };
      return [{ ...span, text: own, indent: distance > 0 ? column : undefined, distance }];
    });
}

/** The lines, with the line end after each but the last. */
function joined(source: MappedText, lines: readonly Span[]): MappedText {
  const builder = new TextBuilder();
  lines.forEach(({ start, end }, index) => {
    builder.copy(source, start, end);
    const lineEnd = source.text.indexOf('\n', end);
    if (index < lines.length - 1) builder.copy(source, lineEnd, lineEnd + 1);
  });
  return builder.build(source.toFileEnd(lines[0]!.start));
}

const isOpen = (code: string): boolean => (logicalLines(code).at(-1)?.open ?? -1) >= 0;

/** The comments that belong to the marker at their head, each without its lead. */
function wantLines([first, ...rest]: readonly Comment[], marker: RegExp): Span[] {
  const after = ({ start, end, text }: Comment, lead: RegExp): Span => ({
    start: start + lead.exec(text)![0].length,
    end,
  });
  const lines = [after(first!, marker)];
  let written = first!.text.replace(marker, '');
  for (const comment of rest) {
    if (comment.distance !== first!.distance + lines.length) break;
    const repeats = marker.test(comment.text);
    // The bound keeps a bracket that never closes from costing quadratic time.
    if (!repeats && (marker === outputMarker || lines.length > 200 || !isOpen(written))) break;
    lines.push(after(comment, repeats ? marker : /^# ?/));
    if (marker === valueMarker) written += `\n${comment.text.slice(1)}`;
  }
  return lines;
}

type Said = Pick<Claim, 'kind' | 'want' | 'margin'> & { readonly end: number; readonly indent?: number | undefined };

function saidInComments(source: MappedText, comments: readonly Comment[]): Said | undefined {
  const at = comments.findIndex(({ text }) => outputMarker.test(text) || valueMarker.test(text));
  const first = comments[at];
  if (!first) return undefined;
  const isOutput = outputMarker.test(first.text);
  // After a blank line, an arrow may as well announce what comes next, and output may belong to the remark above it.
  const isApart = first.distance > comments.slice(0, at + 1).filter(({ distance }) => distance > 0).length;
  if (isApart && (!isOutput || (comments[at - 1]?.distance ?? 0) > 0)) return undefined;
  const lines = wantLines(comments.slice(at), isOutput ? outputMarker : valueMarker);
  return {
    kind: isOutput ? 'output' : 'value',
    want: joined(source, lines),
    margin: { alignWith: source.toFile(first.start), lead: isOutput ? '#> ' : '# => ' },
    end: lines.at(-1)!.end,
    indent: first.indent,
  };
}

/** pytest-examples writes long output as a string right under its `print`. */
function saidInString(source: MappedText, line: LogicalLine, next: LogicalLine | undefined): Said | undefined {
  const { text } = source;
  if (!next || next.indent !== line.indent || !text.startsWith('print(', line.start)) return undefined;
  const body = /^("""|''')\n([^]*)\n *\1$/.exec(text.slice(next.start, next.end))?.[2];
  if (body === undefined || text.slice(line.end, next.start).split('\n').length !== 2) return undefined;
  let at = next.start + 4;
  const lines = body.split('\n').map((each): Span => {
    const span = { start: at + Math.min(line.indent, each.search(/[^ ]|$/)), end: at + each.length };
    at = span.end + 1;
    return span;
  });
  const margin = { alignWith: source.toFile(next.start), lead: '' };
  return { kind: 'output', want: joined(source, lines), margin, end: next.end };
}

/**
 * The claims of a Python block that parses, in the order of their statements: `assert`, `#> output` and `# => value`.
 */
export function findPythonClaims(source: MappedText): Claim[] {
  const { text } = source;
  if (!mayClaim.test(text)) return [];
  const claims = new Map<number, Claim>();
  const headers: Header[] = [];
  const lines = logicalLines(text);
  lines.forEach((line, index) => {
    const keyword = keywordOf(text.slice(line.start, line.end));
    let closed: Header | undefined;
    while (headers.length > 0 && headers.at(-1)!.indent >= line.indent) closed = headers.pop();
    if (line.colon === line.end - 1) {
      const start = laterClause.test(keyword) && closed?.indent === line.indent ? closed.start : line.start;
      headers.push({ keyword, indent: line.indent, start });
      return;
    }
    const next = lines[index + 1];
    const said =
      saidInComments(source, commentsIn(text, line.end, next?.start ?? text.length)) ??
      saidInString(source, line, next);
    const add = (start: number, { kind, want, margin, end }: Said): void => {
      const subject = { start, end: line.end };
      claims.set(start, { kind, span: source.spanOf(start, end), subject, want, below: [], margin });
    };
    if (keyword === 'assert' && !/\bAssertionError\b/.test(said?.want.text ?? '')) {
      if (headers.some((header) => guards.test(header.keyword))) return;
      const end = source.toFileEnd(line.end);
      const margin = { alignWith: end, lead: '' };
      add(line.start, { kind: 'assertion', want: MappedText.verbatim('', end), margin, end: line.end });
    } else if (said) {
      // A comment further left than the statement speaks of the whole loop or `with` that ends there.
      const whole = headers.find(({ indent }) => indent >= (said.indent ?? Infinity));
      const isDefinition = /^(?:def|class)$/.test((whole ?? { keyword }).keyword);
      if (!isDefinition) add(whole?.start ?? line.start, said);
    }
  });
  return [...claims.values()].sort((a, b) => a.subject.start - b.subject.start);
}
