import type { Document, Passage } from '../model/index.js';
import type { Edit } from '../text/edits.js';
import { contentStart } from '../text/lines.js';
import type { Span } from '../text/span.js';

type Place = Pick<Passage, 'kind' | 'span' | 'content' | 'docstring'>;

/** The offset at which the file's line around `offset` starts. */
export function lineStartAt(text: string, offset: number): number {
  let start = offset;
  while (start > contentStart(text) && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
}

/** The line end of the file's line around `offset`, or of the line before if that is the last one. */
export function lineEndNear(text: string, offset: number): string {
  const following = /\r\n?|\n/g;
  following.lastIndex = offset;
  const start = lineStartAt(text, offset);
  return following.exec(text)?.[0] ?? /\r\n$|[\r\n]$/.exec(text.slice(Math.max(0, start - 2), start))?.[0] ?? '\n';
}

const blankOut = (text: string): string => text.replace(/[^\t]/gu, ' ');

/** The margin that starts a new line of a passage, up to the column of the file offset `alignWith`. */
export function continueLine({ text }: Document, passage: Place, alignWith: number): string {
  const lineStart = lineStartAt(text, alignWith);
  const before = text.slice(lineStart, alignWith);
  const opener = passage.span.start - lineStart;
  // Where the passage's own text starts on this line. What stands between there and `alignWith` is not margin.
  const ownStart = Math.min(alignWith, passage.content.toFile(passage.content.fromFile(lineStart))) - lineStart;
  // In a comment, the `>` of a quotation is part of the passage's text.
  const quote = passage.docstring ? '' : /^[ \t>]*/.exec(before.slice(ownStart))![0];
  const own =
    (passage.kind.includes('comment') ? quote : blankOut(quote)) + blankOut(before.slice(ownStart + quote.length));
  if (passage.kind === 'block-comment' && opener >= 0) return `${blankOut(before.slice(0, opener))} * ${own}`;
  if (passage.kind === 'docstring' && opener >= 0) return own;
  const margin = before.slice(0, ownStart);
  // Of the containers around a code block, a list marker stands on the first line only.
  return (passage.kind === 'code-block' ? margin.replace(/[^>\t]/g, ' ') : margin) + own;
}

/* eslint-disable no-control-regex */

function escapeDocstring(
  text: string,
  { raw, quotes }: { raw: boolean; quotes: string },
  after: string,
): string | undefined {
  const quote = quotes[0]!;
  if (quotes.length === 1 && text.includes('\n')) return undefined;
  const meetsCloser = text.endsWith(quote) && after.startsWith(quote);
  if (raw) {
    const isUnsafe = text.includes(quotes) || meetsCloser || /[\0-\b\v-\x1f]/.test(text);
    return isUnsafe || (text.endsWith('\\') && after.startsWith(quote)) ? undefined : text;
  }
  const escaped = text
    .replaceAll('\\', '\\\\')
    .replace(/[\0-\b\v-\x1f\x7f]/g, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
  const everyQuote = escaped.includes(quotes) || meetsCloser;
  return everyQuote ? escaped.replaceAll(quote, `\\${quote}`) : escaped;
}

/** Doc text as it has to be written in its host, before `after`. Undefined if the host cannot hold it. */
function escapeFor(passage: Place, opening: string, text: string, after: string): string | undefined {
  if (/\p{Surrogate}/u.test(text)) return undefined;
  if (passage.docstring) return escapeDocstring(text, passage.docstring, after);
  if (/[\0\r\u2028\u2029]/.test(text)) return undefined;
  if (passage.kind === 'block-comment') {
    return text.endsWith('*') && after.startsWith('/') ? undefined : text.replaceAll('*/', '*\\/');
  }
  const fence = passage.kind === 'code-block' ? /`{3,}|~{3,}|:{3,}/.exec(opening)?.[0] : undefined;
  return fence && text.split('\n').some((line) => line.trim().startsWith(fence)) ? undefined : text;
}

/**
 * The edit that replaces `span` with doc text: escaped for the host, with the file's line ends, and each further line
 * starting in the column of the file offset `alignWith`. Undefined if the host cannot hold the text.
 */
export function writeBack(
  document: Document,
  passage: Place,
  span: Span,
  text: string,
  alignWith: number,
): Edit | undefined {
  const file = document.text;
  const opening = /.*/.exec(file.slice(passage.span.start, passage.span.start + 200))![0];
  const escaped = escapeFor(passage, opening, text, file.slice(span.end, span.end + 3));
  if (escaped === undefined) return undefined;
  const margin = continueLine(document, passage, alignWith);
  const lines = escaped.split('\n');
  const written = lines.map((line, index) => {
    if (index === 0) return line;
    return line === '' && index < lines.length - 1 ? margin.trimEnd() : margin + line;
  });
  return { start: span.start, end: span.end, text: written.join(lineEndNear(file, span.start)) };
}
