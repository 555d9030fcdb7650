import type { Flags } from './flags.js';
import type { Tolerance } from './python-numbers.js';
import { matchesText } from './text.js';

const real = String.raw`(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|(?:np\.)?(?:nan|inf))`;
const number = String.raw`([+-]?${real})(?:(j)|\s*([+-])\s*(${real})j)?(?![\w(])`;
const token = new RegExp(String.raw`\.\.\.|"[^"]*"|'[^']*'|${number}|[\w.]+[(=]?|--|[^\s,]`, 'gi');
/** What NumPy adds to a `repr` in some versions, and what does not take part in `allclose`. */
const extras = /,\s*(?:dtype=(?:'[^']*'|\w+)|shape=\([\d\s,]*\))/g;

type Item = string | readonly [re: number, im: number];

const toNumber = (text: string): number => Number(text.replace(/np\./, '').replace(/inf/i, 'Infinity'));

/** The numbers, strings and square brackets of a value. Undefined for text that is no value. */
function itemsOf(text: string): Item[] | undefined {
  const items: Item[] = [];
  for (const [word, first, isImaginary, sign, second] of text.replace(extras, '').matchAll(token)) {
    if (first)
      items.push(isImaginary ? [0, toNumber(first)] : [toNumber(first), second ? toNumber(sign! + second) : 0]);
    else if (/^(?:np\.)?(?:True|False)_?$/.test(word)) items.push([Number(word.includes('True')), 0]);
    else if (/^["']/.test(word)) items.push(`'${word.slice(1, -1)}`);
    else if (/^(?:[[\]{}:]|\.\.\.|--|None)$/.test(word)) items.push(word);
    // Constructors, the names of fields, and the brackets of tuples do not count.
    else if (!/[()=]$/.test(word)) return undefined;
  }
  return items;
}

/**
 * Whether output matches under the rules of scipy-doctest, which evaluates both texts and asks whether they are close.
 *
 * @example
 * matchesScipy('[ 0.333,  1.]\n', 'array([0.33333, 1.0])\n', new Set(), { atol: 1e-8, rtol: 1e-2 }) // => true
 */
export function matchesScipy(want: string, got: string, flags: Flags, { atol, rtol }: Tolerance): boolean {
  if (/at 0x[\da-f]+>/i.test(got) || matchesText(want, got, flags)) return true;
  const [wanted, found] = [want, got].map((text) => itemsOf(text.replace(/[ \t]+#[^"'\n]*$/gm, '')));
  if (!wanted?.length || wanted.length !== found?.length) return false;
  return wanted.every((a, index) => {
    const b = found[index]!;
    if (typeof a === 'string' || typeof b === 'string') return a === b;
    if (Object.is(a[0], b[0]) && Object.is(a[1], b[1])) return true;
    const distance = Math.hypot(a[0] - b[0], a[1] - b[1]);
    return Number.isFinite(distance) && distance <= atol + rtol * Math.hypot(...b);
  });
}
