import { editDistance } from './nearest.js';

/**
 * Whether `written` is `word` with one slip of the fingers: a capital, two letters swapped, or, in a word that is long
 * enough not to become another that way, one letter more, less or wrong.
 *
 * @example
 * isSlipOf('cosnt', 'const') // => true
 * isSlipOf('foo', 'for') // => false
 */
export function isSlipOf(written: string, word: string): boolean {
  const lower = written.toLowerCase();
  if (lower === word) return written !== word;
  if (Math.abs(lower.length - word.length) > 1 || word.length < 3) return false;
  const at = [...word].findIndex((letter, index) => letter !== lower[index]);
  if (lower === word.slice(0, at) + word[at + 1] + word[at] + word.slice(at + 2)) return true;
  return Math.max(word.length, lower.length) > 4 && editDistance(lower, word) === 1;
}
