import { types } from 'node:util';
import type { Expectation } from './expectation.js';
import type { ExpectedError } from './expected-error.js';
import type { Flags } from './flags.js';
import { matchesLoosely, matchesPrinted } from './printed.js';
import { inspected, render } from './render.js';
import { markBlankLines } from './text.js';
import { anything, matchesValue } from './values.js';
import { attempt } from '../attempt.js';

/** One write to the output. */
export interface Printed {
  readonly text: string;
  /** The argument of a `console.log` that had just one. */
  readonly logged?: { readonly value: unknown } | undefined;
}

/** What a statement or a prompt did. */
export interface Observation {
  /** Absent for a statement that has no value. A promise has been awaited, and is kept in `promise`. */
  readonly result?: { readonly value: unknown; readonly promise?: unknown } | undefined;
  readonly printed: readonly Printed[];
  /** Evaluates code where the statement stands. */
  evaluate(this: void, code: string): unknown;
}

export interface Judgement {
  readonly verdict: 'passed' | 'failed' | 'unchecked';
  readonly reason?: string | undefined;
  readonly actual?: string | undefined;
  readonly accept?: string | undefined;
  /** In place of "expected … but got …". */
  readonly message?: string | undefined;
  /** A name in the expected text that does not resolve. */
  readonly unknownName?: string | undefined;
}

export const passed: Judgement = { verdict: 'passed' };
export const unchecked = (reason: string): Judgement => ({ verdict: 'unchecked', reason });

/** Longer text is no use as documentation, and is not offered as an update. */
const maxShown = 100_000;

export const textOf = (printed: readonly Printed[]): string =>
  printed
    .map(({ text }) => text)
    .join('')
    .replace(/\r\n/g, '\n')
    .replace(/\n$/, '');

const flagsOf = ({ flags, wildcards }: Expectation): Flags => new Set(wildcards ? [...flags, 'ELLIPSIS'] : flags);

/** The verdict on code that ran to its end. */
export function judge(expectation: Expectation, observation: Observation): Judgement {
  const { kind, text, error, logs } = expectation;
  const { result, printed } = observation;
  if (error?.required) {
    const actual = actualOf(expectation, observation);
    if (kind === 'prompt') return failed(actual);
    return { verdict: 'failed', actual, message: `Expected ${error.name ?? 'an error'} to be thrown, but nothing was` };
  }
  if (kind === 'throws') return unchecked('nothing was thrown, and it does not say when something is');
  if (text === '') {
    const accept = attempt(() => actualOf(expectation, observation));
    return { verdict: 'passed', accept: accept && accept.length <= maxShown ? accept : undefined };
  }
  if (printed.length > 0 && isWhatWasPrinted(expectation, observation)) return passed;

  const subjects: unknown[] = [];
  if (printed.length === 1 && printed[0]!.logged) subjects.push(printed[0]!.logged.value);
  // What was printed is often put in quotes.
  else if (printed.length > 0 && kind !== 'prompt' && /^['"]/.test(text)) subjects.push(textOf(printed));
  if (result && !(logs === 'itself' && printed.length > 0 && result.value === undefined)) subjects.push(result.value);
  if (!result && printed.length === 0) return unchecked('its statement has no value, and printed nothing');

  const { matched, readings, unknownName } = compareValues(expectation, observation, subjects);
  if (matched) return passed;
  if (
    readings.every(({ doubtful, remark }) => doubtful || remark) &&
    isWhatNodePrints(expectation, observation, subjects)
  ) {
    return passed;
  }
  const hasRemark = expectation.values.some(({ remark }) => remark) && !readings.some(({ remark }) => !remark);
  const isResult = kind === 'prompt' || kind === 'output' || (!hasRemark && (readings.length > 0 || expectation.firm));
  if (isResult) return { ...failed(actualOf(expectation, observation)), unknownName };
  return unchecked(
    readings.length > 0 ? 'the value differs, but a remark follows it' : 'its text is prose, not a value',
  );
}

function failed(actual: string): Judgement {
  if (actual.length > maxShown) return { verdict: 'failed', actual: `${actual.slice(0, maxShown)}…` };
  return { verdict: 'failed', actual, accept: actual };
}

function isWhatWasPrinted(expectation: Expectation, { result, printed }: Observation): boolean {
  const { kind, text, below } = expectation;
  const flags = flagsOf(expectation);
  const output = textOf(printed);
  if (matchesPrinted(text, output, flags)) return true;
  if (kind === 'prompt') {
    // Node prints the value after the output, even `undefined`.
    const [head, lines] = [output.split('\n').length, text.split('\n')];
    const tail = lines.slice(head).join('\n');
    const shown = nodePrints(result?.value);
    if (shown.some((each) => matchesPrinted(text, `${output}\n${each}`, flags))) return true;
    return (
      matchesPrinted(lines.slice(0, head).join('\n'), output, flags) &&
      tail !== '' &&
      shown.some((each) => matchesLoosely(tail, each, flags))
    );
  }
  // A single value is compared as one. Other output may be wrapped anew in a comment.
  const isLoose = printed.length > 1 || !printed[0]!.logged || expectation.values.length === 0;
  if (isLoose && matchesLoosely(text, output, flags)) return true;
  const withoutRemark = text.replace(/ \((?:<= )?[a-z]+ [^()]*\)$/, '');
  if (withoutRemark !== text && matchesPrinted(withoutRemark, output, flags)) return true;
  return below.some((_, index) => matchesLoosely([text, ...below.slice(0, index + 1)].join('\n'), output, flags));
}

function compareValues(
  { values, wildcards }: Expectation,
  { evaluate, result }: Observation,
  subjects: readonly unknown[],
): { matched: boolean; readings: Expectation['values']; unknownName: string | undefined } {
  let matched = false;
  let unknownName: string | undefined;
  const readings = values.filter(({ code, precisions }) => {
    let value: unknown;
    try {
      value = (evaluate(`($any) => (${code}\n)`) as (any: symbol) => unknown)(anything);
    } catch (error) {
      if (error instanceof ReferenceError && /^[[{]|\(/.test(code)) unknownName = /^\S+/.exec(error.message)?.[0];
      return false;
    }
    const leniency = { wildcards, precisions: new Map(precisions) };
    const all = result?.promise ? [...subjects, result.promise] : subjects;
    matched ||= all.some((subject) => attempt(() => matchesValue(value, subject, leniency)));
    return true;
  });
  return { matched, readings, unknownName };
}

/** The ways in which Node shows a value: in full, and cut short as at its prompt. */
const nodePrints = (value: unknown): string[] => [...new Set([inspected(value), inspected(value, {})])];

/** `String(value)`, also item by item in brackets. Docs leave out the time zone of a date, which is the reader's own. */
function stringsOf(value: unknown): string[] {
  const local = (item: unknown): string => (types.isDate(item) ? String(item).replace(/ GMT.*/, '') : String(item));
  return [String(value), Array.isArray(value) ? `[${value.map(local).join(', ')}]` : local(value)];
}

function isWhatNodePrints(expectation: Expectation, { result }: Observation, subjects: readonly unknown[]): boolean {
  const shown = subjects.flatMap((value) => [...nodePrints(value), ...(attempt(() => stringsOf(value)) ?? [])]);
  if (result?.promise) shown.push(...nodePrints(result.value).map((each) => `Promise { ${each} }`));
  return shown.some((each) => matchesLoosely(expectation.text, each, flagsOf(expectation)));
}

/** What happened, as the example would have to write it. */
function actualOf(expectation: Expectation, { result, printed }: Observation): string {
  const { kind, logs, values } = expectation;
  const value = result?.value;
  if (printed.length === 0) {
    // Where text was to be printed, the object that the statement happens to give is of no interest.
    const isBeside =
      value === undefined || (typeof value === 'object' && values.length === 0 && !/[[{]/.test(expectation.text));
    const isSilent = kind === 'output' ? isBeside : value === undefined && kind === 'prompt' && expectation.text === '';
    return isSilent ? '' : render(value, expectation);
  }
  const logged = printed.length === 1 ? printed[0]!.logged : undefined;
  const wasLiteral = typeof logged?.value === 'string' ? /^['"]/.test(expectation.text) : values.length > 0;
  const output = logged && wasLiteral ? render(logged.value, expectation) : textOf(printed);
  if (kind !== 'prompt') return value === undefined || logs || kind === 'output' ? output : render(value, expectation);
  if (value === undefined)
    return markBlankLines(`${output}\n`) + (/\nundefined$/.test(expectation.text) ? '\nundefined' : '');
  return `${markBlankLines(`${textOf(printed)}\n`)}\n${inspected(value)}`;
}

/** An error's name and message, or any other value that was thrown. */
export function describeThrown(thrown: unknown): string {
  if (!(thrown instanceof Error) && !types.isNativeError(thrown)) return inspected(thrown, {});
  return attempt(() => (thrown.message ? `${nameOf(thrown)}: ${thrown.message}` : nameOf(thrown))) ?? 'Error';
}

/** A subclass often forgets to set `name`. */
const nameOf = ({ name, constructor }: Error): string => (name === 'Error' && constructor?.name) || String(name);

/** The verdict on code that threw. Undefined if its example did not expect a throw at all. */
export function judgeThrow(expectation: Expectation, thrown: unknown): Judgement | undefined {
  const { error, kind } = expectation;
  if (!error) return undefined;
  if (attempt(() => isExpectedError(expectation, error, thrown))) return passed;
  // An example that lacks one of its names never got as far as the error that it shows.
  if (thrown instanceof ReferenceError) return undefined;
  if (error.remark) return unchecked('another error was thrown, but a remark follows the expected one');
  const described = describeThrown(thrown);
  const isNameOnly = error.message === undefined && thrown instanceof Error;
  const written = isNameOnly ? nameOf(thrown) : kind === 'prompt' ? markBlankLines(`${described}\n`) : described;
  return { ...failed(error.lead + written), actual: error.lead + described.slice(0, maxShown) };
}

function isExpectedError(expectation: Expectation, { name, message }: ExpectedError, thrown: unknown): boolean {
  const flags = flagsOf(expectation);
  const fields = Object(thrown) as Partial<Error>;
  if (name === undefined && message === undefined) return !(thrown instanceof ReferenceError);
  if (name !== undefined) {
    const names = [fields.name];
    for (let type: unknown = fields.constructor; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
      names.push(type.name);
    }
    // `throws Error` is true of a TypeError, but a transcript shows the very name.
    const isGeneral = expectation.kind !== 'prompt' && !(thrown instanceof ReferenceError);
    if (!names.slice(0, isGeneral ? undefined : 2).includes(name.replace(/.*\./, ''))) return false;
  }
  if (message === undefined || flags.has('IGNORE_EXCEPTION_DETAIL')) return true;
  const actual = String(fields.message ?? thrown);
  const wants = [message, message.replace(/^(['"`])([^]*)\1$/, '$2'), message.replace(/ \{\n[^]*\}$/, '')];
  const more = expectation.below.map((_, index) => [message, ...expectation.below.slice(0, index + 1)].join('\n'));
  return [...wants, ...more].some((want) =>
    [actual, inspected(thrown, {})].some((got) => matchesLoosely(want, got, flags)),
  );
}
