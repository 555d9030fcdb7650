import type { Flags } from './flags.js';
import { emptyMarkers, matchesWildcards } from './text.js';

/** How far two floats may be apart under `FLOAT_CMP`. */
export interface Tolerance {
  readonly atol: number;
  readonly rtol: number;
}

const defaultTolerance: Tolerance = { atol: 1e-8, rtol: 1e-5 };

// The last choice passes over an integer in one step, which keeps the search linear.
const floatOrInteger = /([+-]?(?:\d*\.(\d+)|\d+\.|\d+(?=[eE][+-]?\d)))(?:[eE]([+-]?\d+))?|\d+/g;

/** `got` with each float that agrees with its counterpart in `want`, to the digits written there, spelt as there. */
export function withWrittenPrecision(want: string, got: string): string {
  const [wanted, found] = [want, got].map((text) => [...text.matchAll(floatOrInteger)].filter((match) => match[1]));
  if (wanted!.length !== found!.length) return got;
  let index = 0;
  return got.replace(floatOrInteger, (actual, mantissa: string | undefined) => {
    if (!mantissa) return actual;
    const [written, , fraction = '', exponent = '0'] = wanted![index++]!;
    const lastDigit = Number(`1e${Number(exponent) - fraction.length}`);
    const [a, b] = [Number(written), Number(actual)];
    return a === b || Math.abs(a - b) <= lastDigit ? written : actual;
  });
}

const separator = String.raw`\s*+,<=([`;
const literal = String.raw`[+-]?(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+|inf)|nan`;
/** A float that stands by itself. doctestplus leaves integers, and digits inside a word, to the comparison of text. */
const loneFloat = new RegExp(String.raw`(?<=^|[${separator}])(?:${literal})(?=[${separator}>j)\]}]|$)`, 'g');

const floatsIn = (text: string): number[] =>
  (text.match(loneFloat) ?? []).map((number) => Number(number.replace('inf', 'Infinity')));

/** The text with one mark for every float, and without the padding that lines floats up. */
function skeleton(text: string): string {
  const pieces = text.split(loneFloat);
  const unpadded = pieces.map((piece, index) => {
    const bare = piece.trimEnd();
    if (index === pieces.length - 1) return piece;
    return (index === 0 && bare === '') || /[*+,<=([]/.test(bare.slice(-1)) ? bare : piece.slice(0, bare.length + 1);
  });
  return unpadded.join('0.0');
}

/** The comparison of `FLOAT_CMP`: the text around the floats has to match, and the floats have to be close. */
export function matchesFloats(want: string, got: string, flags: Flags, tolerance = defaultTolerance): boolean {
  if (flags.has('DONT_ACCEPT_BLANKLINE')) return matchesClosely(want, got, flags, tolerance);
  // doctestplus drops a blank line that another follows. Output that is written in full passes too.
  const readings = new Set([got.replace(/^\s+?$/gm, ''), got.replace(/^[^\S\n]+$/gm, '')]);
  return [...readings].some((reading) => matchesClosely(emptyMarkers(want), reading, flags, tolerance));
}

function matchesClosely(want: string, got: string, flags: Flags, { atol, rtol }: Tolerance): boolean {
  if (flags.has('NORMALIZE_WHITESPACE'))
    [want, got] = [want.trim().replace(/\s+/g, ' '), got.trim().replace(/\s+/g, ' ')];
  const wildcards = flags.has('ELLIPSIS');
  if (wildcards ? !matchesWildcards(skeleton(want), skeleton(got)) : skeleton(want) !== skeleton(got)) return false;

  const actual = floatsIn(got);
  const isClose = (a: number, b: number): boolean =>
    Object.is(a, b) || (Number.isFinite(b) && Math.abs(a - b) <= atol + rtol * Math.abs(b));
  const standsAt = (run: readonly number[], at: number): boolean =>
    at >= 0 && at + run.length <= actual.length && run.every((number, index) => isClose(actual[at + index]!, number));

  const runs = want.split('...').map(floatsIn);
  if (!wildcards || runs.length === 1) return runs.flat().length === actual.length && standsAt(runs.flat(), 0);
  const [first, last] = [runs.shift()!, runs.pop()!];
  const end = actual.length - last.length;
  let position = first.length;
  for (const run of runs) {
    while (position <= end && !standsAt(run, position)) position++;
    position += run.length;
  }
  return position <= end && standsAt(first, 0) && standsAt(last, end);
}
