import type { Span } from '../../text/span.js';

/** Code without a slash, backtick or `<`, each of which takes a parser to read; a string on one line; or a comment. */
const plainPiece = /[^/`<'"#]+|'(?:[^'\\\r\n]|\\.){0,500}'|"(?:[^"\\\r\n]|\\.){0,500}"|(\/\/.*|\/\*[^]*?\*\/)/y;

/**
 * The comments at the top of a file, as far as they can be told without a parser, and the offset where that ends. In a
 * file with one documented function, that is usually below the last example.
 */
export function plainComments(text: string): { comments: Span[]; end: number } {
  const comments: Span[] = [];
  let end = (plainPiece.lastIndex = 0);
  for (let match; (match = plainPiece.exec(text)); end = plainPiece.lastIndex) {
    if (match[1]) comments.push({ start: end, end: plainPiece.lastIndex });
  }
  return { comments, end };
}
