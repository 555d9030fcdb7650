import { lazy } from '../installation.js';

const levenshtein = lazy<typeof import('fastest-levenshtein')>('fastest-levenshtein');

export const editDistance = (a: string, b: string): number => levenshtein().distance(a, b);

/**
 * The candidate that `word` is most likely a misspelling of, if any is near enough to offer.
 *
 * @example
 * nearest('ELIPSIS', ['SKIP', 'ELLIPSIS']) // => 'ELLIPSIS'
 * nearest('WINDOWS', ['SKIP', 'ELLIPSIS']) // => undefined
 */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.round(word.length * 0.4)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}
