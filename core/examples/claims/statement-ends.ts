import { isBareValue } from './bare-values.js';
import { isArrow, markerOf } from './markers.js';

/** The end of an expression, a comment with those under it, and a line at the margin that would go on with the expression. */
const runOn = /(?<=[\w$)\]}'"`][ \t]{0,80})(\s)\/\/(.*)(?=(?:\n[ \t]*(?:\/\/.*)?){0,200}?\n[([])/g;

/**
 * Code in which a claim ends its statement. Without a semicolon, a next line that starts with a bracket would be a call
 * or an index, and not the example of its own that every reader sees. The length stays the same.
 *
 * @example
 * withStatementsEnded('f() // => 1\n[2].at(0)') // => 'f();// => 1\n[2].at(0)'
 */
export function withStatementsEnded(code: string): string {
  if (!/\n[([]/.test(code)) return code;
  return code.replace(runOn, (found: string, space: string, comment: string, at: number) => {
    const marker = markerOf(comment)?.marker;
    const isClaim = marker
      ? isArrow(marker) || (space !== '\n' && !marker.isWeak)
      : space !== '\n' && isBareValue(comment.trim());
    const isInComment = code.slice(code.lastIndexOf('\n', at - 1) + 1, at).includes('//');
    return isClaim && !isInComment ? `;${found.slice(1)}` : found;
  });
}
