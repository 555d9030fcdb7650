import type { Flags } from './flags.js';
import { matchesFloats, withWrittenPrecision, type Tolerance } from './python-numbers.js';
import { matchesText } from './text.js';

/** Expected output that shows an exception, cut where its message starts. */
export interface Traceback {
  /** The header and the stack, which are not compared. It ends with a line end. */
  readonly head: string;
  readonly message: string;
}

/** Text without blank lines around it, and without spaces at the ends of its lines. */
export const trimmed = (text: string): string => text.replace(/[ \t]+$/gm, '').replace(/^\n+|\n+$/g, '');

/** Text as `doctest` compares it: empty, or ending with a line end. */
export const terminated = (text: string): string => (text === '' || text.endsWith('\n') ? text : `${text}\n`);

/**
 * The exception that expected output shows, if it shows one.
 *
 * @example
 * readTraceback('Traceback (most recent call last):\n  ...\nKeyError: 1\n')?.message // => 'KeyError: 1\n'
 */
export function readTraceback(want: string): Traceback | undefined {
  if (!/^Traceback \((?:most recent call last|innermost last)\):[^\S\n]*\n/.test(want)) return undefined;
  const start = want.search(/\n[\p{L}\p{N}_]/u) + 1;
  return start > 0 ? { head: want.slice(0, start), message: want.slice(start) } : undefined;
}

/** The name of the exception in a message, without its module. */
export const exceptionName = (message: string): string => /^[^:\n]*/.exec(message)![0].split('.').at(-1)!;

export const withoutPrefix = (text: string, letter: 'u' | 'b'): string =>
  text.replace(letter === 'u' ? /([^\p{L}\p{N}_]|^)u(r?['"])/giu : /([^\p{L}\p{N}_]|^)b(r?['"])/giu, '$1$2');

/** What doctestplus overlooks under `FIX`: the marks of Python 2, and the byte order and width of NumPy's types. */
const withoutPlatform = (text: string): string =>
  withoutPrefix(text, 'u')
    .replace(/(['"])[|<>](?=[biufcSaUV]\d+['"])/g, '$1')
    .replace(/(['"][iu])[48](?=['"])/g, '$1')
    .replace(/(?<=\d)L/g, '');

/**
 * Whether output matches under the flags of `doctest`, pytest and doctestplus. Each text is `terminated`.
 *
 * @example
 * matchesOutput('3.14\n', '3.14159\n', new Set(['NUMBER'])) // => true
 */
export function matchesOutput(want: string, got: string, flags: Flags, tolerance?: Tolerance): boolean {
  if (flags.has('IGNORE_OUTPUT') || flags.has('IGNORE_OUTPUT_3') || matchesText(want, got, flags)) return true;
  let texts = [want, got];
  if (flags.has('FIX')) texts = texts.map(withoutPlatform);
  if (flags.has('ALLOW_UNICODE')) texts = texts.map((text) => withoutPrefix(text, 'u'));
  if (flags.has('ALLOW_BYTES')) texts = texts.map((text) => withoutPrefix(text, 'b'));
  [want, got] = texts as [string, string];
  if (flags.has('FLOAT_CMP') && matchesFloats(want, got, flags, tolerance)) return true;
  return matchesText(want, flags.has('NUMBER') ? withWrittenPrecision(want, got) : got, flags);
}

/** Whether the message of an exception matches, with `matches` as the runner's comparison of text. */
export function matchesException(
  want: string,
  got: string,
  flags: Flags,
  matches: (want: string, got: string) => boolean,
): boolean {
  return (
    matches(want, got) || (flags.has('IGNORE_EXCEPTION_DETAIL') && matches(exceptionName(want), exceptionName(got)))
  );
}
