import { types } from 'node:util';
import { attempt } from '../attempt.js';
import type { Expectation } from './expectation.js';
import type { ExpectedError } from './expected-error.js';
import { failed, flagsOf, maxShown, passed, unchecked, type Judgement } from './observation.js';
import { matchesLoosely } from './printed.js';
import { inspected } from './render.js';
import { markBlankLines } from './text.js';

/** An error's name and message, or any other value that was thrown. */
export function describeThrown(thrown: unknown): string {
  if (!(thrown instanceof Error) && !types.isNativeError(thrown)) return inspected(thrown, {});
  return attempt(() => (thrown.message ? `${nameOf(thrown)}: ${thrown.message}` : nameOf(thrown))) ?? 'Error';
}

/** A subclass often forgets to set `name`. */
const nameOf = ({ name, constructor }: Error): string => (name === 'Error' && constructor?.name) || String(name);

const notCallable = / is not a (?:function|constructor)\b/;
const noReceiver = /^Cannot read properties of (?:undefined|null) \(reading '(.+)'\)/;

/**
 * Whether an error says that what the example calls is not there, so that it never got as far as the error it shows.
 *
 * @param isOwn whether the example's own code raised it, and not code that it called
 */
export function isOfMissingCode(thrown: unknown, isOwn: boolean, methods: readonly string[]): boolean {
  if (thrown instanceof ReferenceError) return isOwn || / is not defined$/.test(thrown.message);
  if (!isOwn || !(thrown instanceof TypeError)) return false;
  // In `f(1)(2)`, what is no function is a result.
  const isOfResult = thrown.message.includes('(...) is not a ');
  return (
    (notCallable.test(thrown.message) && !isOfResult) || methods.includes(noReceiver.exec(thrown.message)?.[1] ?? '')
  );
}

/** The verdict on code that threw. Undefined if its example did not expect that at all. */
export function judgeThrow(expectation: Expectation, thrown: unknown, isOwn: boolean): Judgement | undefined {
  const { error, kind, methods } = expectation;
  if (!error) return undefined;
  const isExpected = attempt(() => isExpectedError(expectation, error, thrown));
  const isSpelledOut =
    thrown instanceof ReferenceError ? error.name === 'ReferenceError' : /[^\s.…]/.test(error.message ?? '');
  if (isOfMissingCode(thrown, isOwn, methods) && !(isExpected && isSpelledOut)) return undefined;
  if (isExpected) return passed;
  if (error.isString) return undefined;
  if (error.remark && !error.required)
    return unchecked('another error was thrown, but a remark follows the expected one');
  const described = describeThrown(thrown);
  const isNameOnly = error.message === undefined && thrown instanceof Error;
  const written = isNameOnly ? nameOf(thrown) : kind === 'prompt' ? markBlankLines(`${described}\n`) : described;
  const isAccident =
    thrown instanceof TypeError && !isOwn && (notCallable.test(thrown.message) || noReceiver.test(thrown.message));
  return {
    ...failed(
      error.lead + written + error.tail,
      isAccident ? 'the error that it got looks like a crash, and not like one that is meant' : undefined,
    ),
    actual: error.lead + described.slice(0, maxShown),
  };
}

function isExpectedError(expectation: Expectation, { name, message }: ExpectedError, thrown: unknown): boolean {
  const flags = flagsOf(expectation);
  const fields = Object(thrown) as Partial<Error>;
  if (name !== undefined) {
    const names = [fields.name];
    for (let type: unknown = fields.constructor; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
      names.push(type.name);
    }
    // `throws Error` is true of a TypeError, but a transcript shows the very name.
    const known = expectation.kind === 'prompt' ? names.slice(0, 2) : names;
    if (!known.includes(name) && !known.includes(name.replace(/.*\./, ''))) return false;
  }
  if (message === undefined || flags.has('IGNORE_EXCEPTION_DETAIL')) return true;
  const actual = String(fields.message ?? thrown);
  const wants = [message, message.replace(/^(['"`])([^]*)\1$/, '$2'), message.replace(/ \{\n[^]*\}$/, '')];
  const more = expectation.below.map((_, index) => [message, ...expectation.below.slice(0, index + 1)].join('\n'));
  // A claim may leave off the last lines of a message.
  const lines = expectation.kind === 'prompt' ? [] : actual.split('\n', 50);
  const gots = [actual, inspected(thrown, {}), ...lines.map((_, index) => lines.slice(0, index + 1).join('\n'))];
  // Or give the name in its place.
  if (lines.length > 0 && message === fields.name) return true;
  // Or all but its gist, as in a test.
  if (lines.length > 0 && wants.some((want) => /\w \w/.test(want) && actual.includes(want))) return true;
  return [...wants, ...more].some((want) => gots.some((got) => matchesLoosely(want, got, flags)));
}
