import { lastAtMost, type Span } from './span.js';

/** A place as people name it: a 1-based line, and a 1-based column in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface LineIndex {
  readonly count: number;
  positionAt(offset: number): Position;
  /** The span of a 1-based line, without its line end. */
  lineSpan(line: number): Span;
}

/** Where the content of a file starts: after the byte-order mark, if its text still has one. */
export const contentStart = (text: string): number => (text.charCodeAt(0) === 0xfeff ? 1 : 0);

/**
 * Indexes the lines of a text. LF, CRLF and CR each end a line, and a byte-order mark takes no column.
 *
 * @example
 * indexLines('a\r\nbc').positionAt(4) // => { line: 2, column: 2 }
 */
export function indexLines(text: string): LineIndex {
  const starts = [contentStart(text)];
  const ends: number[] = [];
  for (const lineEnd = /\r\n?|\n/g; ;) {
    const match = lineEnd.exec(text);
    ends.push(match?.index ?? text.length);
    if (!match) break;
    starts.push(lineEnd.lastIndex);
  }
  return {
    count: starts.length,
    positionAt(offset) {
      const index = Math.max(0, lastAtMost(starts, offset));
      return { line: index + 1, column: Math.max(0, offset - starts[index]!) + 1 };
    },
    lineSpan: (line) => ({ start: starts[line - 1] ?? text.length, end: ends[line - 1] ?? text.length }),
  };
}
