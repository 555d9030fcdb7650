import { lazy } from '../installation.js';
import type { Flags } from './flags.js';
import { isNear, lastDigitOf } from './printed.js';
import { matchesText, matchesWildcards } from './text.js';

const library = lazy<typeof import('diff')>('diff');

const tokensOf = (text: string): string[] => text.match(/\.{3}|\d+\.\d+(?:e[-+]?\d+)?|[\p{L}\p{N}_]+|\s+|[^]/gu) ?? [];
const maxEditLength = 2000;

/**
 * `actual`, with each wildcard, rounded number and line break of `want` that the flags allow and that still holds.
 *
 * @example
 * keepWildcards('<Old at 0x...>', '<New at 0x7f3a>', new Set(['ELLIPSIS'])) // => '<New at 0x...>'
 */
export function keepWildcards(want: string, actual: string, flags: Flags): string {
  const hasWildcard = flags.has('ELLIPSIS') && want.includes('...');
  if (!hasWildcard && !flags.has('NORMALIZE_WHITESPACE') && !flags.has('NUMBER')) return actual;
  const isSame = (old: string, fresh: string): boolean =>
    old === fresh || (flags.has('NORMALIZE_WHITESPACE') && old.trim() === '' && fresh.trim() === '');
  const isRounded = (old: string, fresh: string): boolean =>
    flags.has('NUMBER') && /^\d+\.\d/.test(old) && isNear(Number(old), Number(fresh), lastDigitOf(old));
  const [before, after] = [tokensOf(want), tokensOf(actual)];
  const comparator = (old: string, fresh: string): boolean => isSame(old, fresh) || isRounded(old, fresh);
  const changes = library().diffArrays(before, after, { comparator, maxEditLength });
  if (!changes) return actual;

  /** Stretches that are the same in both, by turns with those that are not. */
  const runs: { old: string; fresh: string; isSame: boolean }[] = [];
  for (const { added, removed, count } of changes) {
    if (runs.at(-1)?.isSame !== (!added && !removed)) runs.push({ old: '', fresh: '', isSame: !added && !removed });
    if (!added) runs.at(-1)!.old += before.splice(0, count).join('');
    if (!removed) runs.at(-1)!.fresh += after.splice(0, count).join('');
  }
  let kept = '';
  for (let index = 0; index < runs.length; index++) {
    const { old, fresh, isSame } = runs[index]!;
    if (isSame || !hasWildcard || !old.includes('...')) {
      kept += isSame ? old : fresh;
      continue;
    }
    // The diff may pair what follows a wildcard with its first occurrence, inside what the wildcard stands for.
    while (runs[index + 2]?.old === '' && runs[index + 2]!.fresh.endsWith(runs[index + 1]!.fresh))
      runs.splice(index + 2, 1);
    kept += matchesWildcards(old, fresh) ? old : (aroundWildcard(old, fresh) ?? fresh);
  }
  return flags.has('NUMBER') || matchesText(`${kept}\n`, `${actual}\n`, flags) ? kept : actual;
}

/** `fresh` with as many tokens before and after a wildcard as `old` has. */
function aroundWildcard(old: string, fresh: string): string | undefined {
  const [before, after] = [tokensOf(old), tokensOf(fresh)];
  const [head, tail] = [before.indexOf('...'), before.length - 1 - before.lastIndexOf('...')];
  return head + tail < after.length
    ? [...after.slice(0, head), '...', ...after.slice(after.length - tail)].join('')
    : undefined;
}
