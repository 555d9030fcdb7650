import { isComment, tokensOf } from '../../languages/javascript/tokens.js';
import { isBareValue } from './bare-values.js';
import { isArrow, markerOf } from './markers.js';

/** The end of an expression, a comment with those under it, and a line at the margin that would go on with the expression. */
const runOn = /(?<=[\w$)\]}'"`][ \t]{0,80})(\s)\/\/(.*)(?=(?:\n[ \t]*(?:\/\/.*)?){0,200}?\n(?:[([]|[-+][\w$+-]))/g;

/**
 * Code in which a claim ends its statement. Without a semicolon, a next line that starts with a bracket or a sign would
 * be a call, an index or a sum, and not the example of its own that every reader sees. The length stays the same.
 *
 * @example
 * withStatementsEnded('f() // => 1\n[2].at(0)') // => 'f();// => 1\n[2].at(0)'
 * withStatementsEnded("f('a // => 1')\n[2]") // => "f('a // => 1')\n[2]"
 */
export function withStatementsEnded(code: string): string {
  if (!/\n[-+([]/.test(code)) return code;
  // Slashes in a string start no comment, and one that follows another ends no statement.
  const comments = new Set<number>();
  let followsCode = false;
  for (const { token, start } of tokensOf(code)) {
    if (followsCode && isComment(token)) comments.add(start);
    if (token.type !== 'LineTerminatorSequence') followsCode = !isComment(token);
  }
  return code.replace(runOn, (found: string, space: string, comment: string, at: number) => {
    const marker = markerOf(comment)?.marker;
    const isClaim = marker
      ? isArrow(marker) || (space !== '\n' && !marker.isWeak)
      : isBareValue(comment.trim()) && (space !== '\n' || code.startsWith('\n\n', at + found.length));
    return isClaim && comments.has(at + 1) ? `;${found.slice(1)}` : found;
  });
}
