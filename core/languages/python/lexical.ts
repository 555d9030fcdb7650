const backslash = 92;

/** The opening quotes of the string whose first quote is at `start`. */
export function quotesAt(text: string, start: number): string {
  const quote = text[start]!;
  return text[start + 1] === quote && text[start + 2] === quote ? quote.repeat(3) : quote;
}

/**
 * Finds the end of the string whose first quote is at `start`. One that is not closed ends with its line, or with
 * the text if it has three quotes.
 */
export function endOfString(text: string, start: number): { end: number; closed: boolean } {
  const quotes = quotesAt(text, start);
  if (quotes.length === 3) {
    for (let at = text.indexOf(quotes, start + 3); at >= 0; at = text.indexOf(quotes, at + 1)) {
      let backslashes = 0;
      while (text.charCodeAt(at - 1 - backslashes) === backslash) backslashes++;
      if (backslashes % 2 === 0) return { end: at + 3, closed: true };
    }
    return { end: text.length, closed: false };
  }
  for (let at = start + 1; at < text.length; at++) {
    const character = text[at];
    if (character === quotes) return { end: at + 1, closed: true };
    if (character === '\n' || character === '\r') return { end: at, closed: false };
    if (character === '\\') at += text.startsWith('\r\n', at + 1) ? 2 : 1;
  }
  return { end: text.length, closed: false };
}

/** One or more physical lines that Python reads as one. Offsets count in the text that was scanned. */
export interface LogicalLine {
  /** Of its first token. */
  readonly start: number;
  /** After its last token. */
  readonly end: number;
  readonly indent: number;
  /** The offset of its first colon outside brackets, or -1. */
  readonly colon: number;
  /** The most brackets that were open at once. */
  readonly nesting: number;
  /** The offset of the bracket, string or backslash that it leaves open, or -1. */
  readonly open: number;
}

const definition = /[ \t]*(?:async[ \t]+def|def|class)[ \t]+[^\s(:]+[ \t]*[(:[]/y;

/**
 * Splits Python into logical lines, leaving out those without a token. It survives broken code: a definition at the
 * start of a line closes the brackets that are still open.
 */
export function logicalLines(text: string, from = 0): LogicalLine[] {
  const lines: LogicalLine[] = [];
  for (let lineStart = from; lineStart < text.length;) lineStart = scanLine(text, lineStart, lines) + 1;
  return lines;
}

/** Adds the logical line at `lineStart`, if it has a token, and returns the offset of its line end. */
function scanLine(text: string, lineStart: number, lines: LogicalLine[]): number {
  const brackets: number[] = [];
  let start = -1;
  let end = lineStart;
  let colon = -1;
  let nesting = 0;
  let open = -1;
  let at = lineStart;

  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 32 || code === 9 || code === 12) continue;
    if (code === 10 || code === 13) {
      definition.lastIndex = at + 1;
      if (brackets.length === 0 || definition.test(text)) break;
      continue;
    }
    if (code === 35 /* # */) {
      while (at + 1 < text.length && text.charCodeAt(at + 1) !== 10 && text.charCodeAt(at + 1) !== 13) at++;
      continue;
    }
    if (start < 0) start = at;
    if (code === 34 || code === 39 /* quotes */) {
      const string = endOfString(text, at);
      if (!string.closed && string.end === text.length && quotesAt(text, at).length === 3) open = at;
      at = string.end - 1;
    } else if (code === 40 || code === 91 || code === 123 /* ( [ { */) {
      nesting = Math.max(nesting, brackets.push(at));
    } else if (code === 41 || code === 93 || code === 125 /* ) ] } */) {
      brackets.pop();
    } else if (code === 58 /* : */) {
      if (colon < 0 && brackets.length === 0) colon = at;
    } else if (code === backslash) {
      if (at + 1 === text.length) open = at;
      else at += text.startsWith('\r\n', at + 1) ? 2 : 1;
    }
    end = at + 1;
  }
  if (open < 0) open = brackets.pop() ?? -1;
  if (start >= 0) lines.push({ start, end, indent: start - lineStart, colon, nesting, open });
  return at;
}
