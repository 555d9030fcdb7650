import { MappedText, TextBuilder } from './mapped-text.js';

/** One line of doc text. Its offsets count in that text, and leave out the line end. */
export interface Line {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** The number of spaces and tabs that it starts with. */
  readonly indent: number;
}

export const isBlank = (line: Line): boolean => line.indent === line.text.length;

export function indentOf(text: string): number {
  let indent = 0;
  while (text[indent] === ' ' || text[indent] === '\t') indent++;
  return indent;
}

/** Splits doc text, whose only line end is LF. */
export function splitLines(text: string): Line[] {
  let start = 0;
  return text.split('\n').map((line) => {
    const result = { text: line, start, end: start + line.length, indent: indentOf(line) };
    start = result.end + 1;
    return result;
  });
}

/** Joins parts of lines of `source`, each from its `start` to its `end`, with the line ends that follow them. */
export function joinLines(source: MappedText, parts: readonly { start: number; end: number }[]): MappedText {
  const builder = new TextBuilder();
  parts.forEach(({ start, end }, index) => {
    builder.copy(source, Math.min(start, end), end);
    if (index === parts.length - 1) return;
    const lineEnd = source.text.indexOf('\n', end);
    builder.copy(source, lineEnd, lineEnd + 1);
  });
  const first = parts[0];
  return builder.build(first ? source.toFile(Math.min(first.start, first.end)) : source.toFile(0));
}

/** Lines of `source` without the blank ones at either end, and without the indentation that they share. */
export function dedent(source: MappedText, lines: readonly Line[] = splitLines(source.text)): MappedText {
  const first = lines.findIndex((line) => !isBlank(line));
  if (first < 0) return MappedText.verbatim('', source.toFile(lines[0]?.start ?? 0));
  const kept = lines.slice(first, lines.findLastIndex((line) => !isBlank(line)) + 1);
  const margin = kept.reduce((least, line) => (isBlank(line) ? least : Math.min(least, line.indent)), Infinity);
  return joinLines(
    source,
    kept.map((line) => ({ start: line.start + margin, end: line.end })),
  );
}

/** Replaces each match of the global `pattern`. A replacement maps to the whole of what it replaces. */
export function replaceMapped(
  source: MappedText,
  pattern: RegExp,
  replacement: (match: RegExpExecArray) => string,
): MappedText {
  let builder: TextBuilder | undefined;
  let position = 0;
  for (const match of source.text.matchAll(pattern)) {
    const end = match.index + match[0].length;
    const span = source.spanOf(match.index, end);
    (builder ??= new TextBuilder()).copy(source, position, match.index).add(replacement(match), span.start, span.end);
    position = end;
  }
  return builder ? builder.copy(source, position).build(source.toFile(0)) : source;
}

/** A span of a file as doc text: LF for every line end. */
export function docText(file: string, start: number, end: number): MappedText {
  const verbatim = MappedText.verbatim(file.slice(start, end), start);
  return verbatim.text.includes('\r') ? replaceMapped(verbatim, /\r\n?/g, () => '\n') : verbatim;
}

/** Turns tabs into spaces, with a stop at every eighth column: all of them, or those that indent a line. */
export function expandTabs(source: MappedText, which: 'all' | 'leading'): MappedText {
  const { text } = source;
  if (!text.includes('\t')) return source;
  let position = 0;
  let column = 0;
  let leading = true;
  return replaceMapped(source, /\t/g, ({ index }) => {
    for (; position < index; position++) {
      const character = text[position]!;
      if (character === '\n' || character === '\r') [column, leading] = [0, true];
      else if (character < '\udc00' || character > '\udfff') column++;
      if (character > ' ') leading = false;
    }
    position++;
    if (which === 'leading' && !leading) return '\t';
    const width = 8 - (column % 8);
    column += width;
    return ' '.repeat(width);
  });
}

/** The line of doc text that holds `offset`. Past the last character that shows, it is the line of that. */
export function lineAround(text: string, offset: number): { start: number; end: number } {
  const at = Math.min(offset, text.trimEnd().length);
  const end = text.indexOf('\n', at);
  return { start: at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1, end: end < 0 ? text.length : end };
}
