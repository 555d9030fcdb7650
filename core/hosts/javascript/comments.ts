import { excessiveDepth } from '../../languages/javascript/depth.js';
import { parseShallow, type Dialect } from '../../languages/javascript/parse.js';
import { isComment, tokensOf } from '../../languages/javascript/tokens.js';
import type { Span } from '../../text/span.js';

export interface HostComments {
  /** With their delimiters. */
  readonly comments: readonly Span[];
  readonly parses: boolean;
}

function dialectOf(path: string): Dialect {
  if (/\.d\.[mc]?ts$/i.test(path)) return 'dts';
  if (/\.[mc]?ts$/i.test(path)) return 'ts';
  return /\.tsx$/i.test(path) ? 'tsx' : 'jsx';
}

/** Finds comments by tokens alone, which works however broken or deep the code is. */
function lexComments(text: string): Span[] {
  const comments: Span[] = [];
  for (const { token, start } of tokensOf(text)) {
    if (isComment(token)) comments.push({ start, end: start + token.value.length });
  }
  return comments;
}

export function findComments(path: string, text: string): HostComments {
  if (excessiveDepth(text)) return { comments: lexComments(text), parses: true };
  const dialect = dialectOf(path);
  let parsed = parseShallow(text, dialect, /\.m[jt]s$/i.test(path) ? 'module' : 'unambiguous');
  if (parsed.errors.length > 0 && /\.c?js$/i.test(path)) {
    const commonjs = parseShallow(text, dialect, 'commonjs');
    if (commonjs.errors.length === 0) parsed = commonjs;
  }
  const comments = parsed.comments.filter(({ start }) => text[start] === '/');
  if (parsed.errors.length === 0) return { comments, parses: true };
  // The parser may have stopped at the error, so only the comments above it are certain.
  const errorAt = parsed.errors.reduce((least, error) => Math.min(least, error.labels[0]?.start ?? 0), text.length);
  const certain = comments.filter(({ end }) => end <= errorAt);
  const lexed = lexComments(text).filter(({ start }) => start >= (certain.at(-1)?.end ?? 0));
  return { comments: [...certain, ...lexed], parses: false };
}
