import type { Flags } from './flags.js';
import { emptyMarkers, matchesText, matchesWildcards } from './text.js';

/** Whether `got`, rounded or cut off at the digit `unit`, is `want`. */
export function isNear(want: number, got: number, unit: number): boolean {
  const beyond = (got - want) * (want < 0 ? -1 : 1);
  return (
    Math.abs(beyond) <= unit * 0.500001 ||
    (beyond > 0 && Math.abs(got) < Number((Math.abs(want) + unit).toPrecision(15)))
  );
}

/**
 * @example
 * lastDigitOf('3.14') // => 0.01
 * lastDigitOf('1.5e3') // => 100
 */
export function lastDigitOf(number: string): number {
  const [, fraction = '', exponent = '0'] = /(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(number)!;
  return Number(`1e${Number(exponent) - fraction.length}`);
}

const numbers = /-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/gi;

/** `got`, with each number that agrees to the digits of its counterpart written as in `want`. */
function withDigitsOf(want: string, got: string): string {
  const written = want.match(numbers) ?? [];
  let index = 0;
  return got.replace(numbers, (number) => {
    const other = written[index++];
    return other && /[.e]/i.test(other) && isNear(Number(other), Number(number), lastDigitOf(other)) ? other : number;
  });
}

/** A block comment cannot hold its own end, so there it is written with a backslash. */
const unescaped = (text: string): string => text.replaceAll('*\\/', '*/');

/** Whether printed text is what is expected, under the flags. Neither has a final line end. */
export function matchesPrinted(want: string, got: string, flags: Flags): boolean {
  // A comment cannot be trusted to keep the spaces at the end of a line.
  const tidy = (text: string): string => `${unescaped(text).replace(/(?<![ \t])[ \t]+$/gm, '')}\n`;
  const lenient = new Set([...flags, 'DONT_ACCEPT_TRUE_FOR_1']);
  return matchesText(tidy(want), tidy(flags.has('NUMBER') ? withDigitsOf(want, got) : got), lenient);
}

/**
 * Whether two texts agree, spacing and kind of quotes aside.
 *
 * @example
 * matchesLoosely('Box {"a":1}', 'Box { a: 1 }', new Set()) // => true
 */
export function matchesLoosely(want: string, got: string, flags: Flags): boolean {
  const expected = squeezed(flags.has('DONT_ACCEPT_BLANKLINE') ? want : emptyMarkers(want));
  const actual = squeezed(flags.has('NUMBER') ? withDigitsOf(want, got) : got);
  if (expected === actual) return true;
  // Words between two ellipses, as in `...stack trace...`, only say what was left out.
  const pattern = expected.replaceAll('…', '...').replace(/\.{3}(?:stack ?trace|more(?: [a-z]+)?|etc)\.{3}/gi, '...');
  return flags.has('ELLIPSIS') && matchesWildcards(pattern, actual);
}

function squeezed(text: string): string {
  return unescaped(text)
    .replace(/\\?["'`]/g, "'")
    .replace(/\s+/g, ' ')
    .replace(/(?<![\p{L}\p{N}_$]) | (?![\p{L}\p{N}_$])/gu, '')
    .replace(/([{,])'([\w$]+)':/g, '$1$2:')
    .replace(/,(?=[\]}])/g, '');
}
