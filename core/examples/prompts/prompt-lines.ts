import { continueLine, lineStartAt } from '../../hosts/write-back.js';
import type { Edit } from '../../text/edits.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import { joinLines, type Line } from '../../text/split.js';
import type { Reading } from '../reading.js';

/** A line of an example's code. */
export interface SourceLine extends Line {
  /** As written. Empty if the line lacks one. */
  readonly prompt: string;
  /** Where the code starts in the line. */
  readonly codeColumn: number;
}

/** The lines of one region, and the text that their offsets count in. */
export interface Sheet {
  readonly text: MappedText;
  readonly lines: readonly Line[];
}

/** One prompt as the line grammar sees it. */
export interface Entry {
  readonly source: readonly SourceLine[];
  readonly output: readonly Line[];
}

export function withPrompt(line: Line, prompt: string): SourceLine {
  const after = line.indent + prompt.length;
  const codeColumn = /\s/.test(line.text[after] ?? '') ? after + 1 : after;
  return { text: line.text, start: line.start, end: line.end, indent: line.indent, prompt, codeColumn };
}

export const startsWith = (line: Line, text: string): boolean => line.text.startsWith(text, line.indent);
export const codeOfLine = (line: SourceLine): string => line.text.slice(line.codeColumn);
export const codeOf = (lines: readonly SourceLine[]): string => lines.map(codeOfLine).join('\n');

export const sourceOf = ({ text }: Sheet, lines: readonly SourceLine[]): MappedText =>
  joinLines(
    text,
    lines.map((line) => ({ start: line.start + line.codeColumn, end: line.end })),
  );

export const promptSpan = ({ text }: Sheet, line: SourceLine): Span =>
  text.spanOf(line.start + line.indent, line.start + line.indent + line.prompt.length);

/** The span of a line's text, without the spaces around it. */
export const lineSpan = ({ text }: Sheet, line: Line): Span =>
  text.spanOf(line.start + line.indent, line.start + Math.max(line.indent, line.text.trimEnd().length));

/**
 * The file's text from the start of a line up to a column of doc text, if it is nothing but margin. It is not when the
 * line starts at an escape, or shares its file line with the passage's opener.
 */
function marginSpan({ document, excerpt }: Reading, sheet: Sheet, line: Line): Span | undefined {
  const end = sheet.text.toFile(line.start + line.indent);
  const start = lineStartAt(document.text, end);
  const isMargin = /^[\s>*/!.#:|]*$/.test(document.text.slice(start, end));
  return isMargin && (excerpt.kind === 'line-comments' || start >= excerpt.span.start) ? { start, end } : undefined;
}

/** The margin that puts a new line in the column where `model` starts. */
export const marginOf = (reading: Reading, sheet: Sheet, model: Line): string =>
  continueLine(reading.document, reading.excerpt, sheet.text.toFile(model.start + model.indent));

/** Moves lines to the column of `model`, each plus its `extra` spaces. Undefined if one of them cannot be moved. */
export function alignLines(
  reading: Reading,
  sheet: Sheet,
  lines: readonly Line[],
  model: Line,
  extra: (line: Line) => number = () => 0,
): Edit[] | undefined {
  const margin = marginOf(reading, sheet, model);
  const edits: Edit[] = [];
  for (const line of lines) {
    const span = marginSpan(reading, sheet, line);
    if (!span) return undefined;
    edits.push({ ...span, text: margin + ' '.repeat(extra(line)) });
  }
  return edits;
}

/** Puts an empty line above `line`, which ends the expected output there. */
export function blankLineAbove(reading: Reading, sheet: Sheet, line: Line): Edit[] | undefined {
  const span = marginSpan(reading, sheet, line);
  if (!span) return undefined;
  const { text } = reading.document;
  const lineEnd = /\r\n$|[\r\n]$/.exec(text.slice(Math.max(0, span.start - 2), span.start))?.[0] ?? '\n';
  return [{ start: span.start, end: span.start, text: text.slice(span.start, span.end).trimEnd() + lineEnd }];
}
