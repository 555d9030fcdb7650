// A claim that does not match is stale only if it was meant as the result. This weighs that by what the run saw.
import { attempt } from '../attempt.js';
import { withoutStrings } from '../examples/claims/notation.js';
import { leadsOn } from '../examples/claims/written-value.js';
import { editDistance } from '../text/nearest.js';
import type { Expectation } from './expectation.js';
import { textOf, type Observation } from './observation.js';
import { ownText, Shown, WrittenDate } from './patterns.js';
import { lastDigitOf } from './printed.js';
import type { Reading, Readings } from './readings.js';
import { inspected } from './render.js';
import { isPlainObject, matchesValue } from './values.js';

/** The texts without quotes that would be right for a value. */
export function plainTextsOf(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  const text = ownText(value);
  if (text === undefined) return [];
  const { constructor, type } = value as { constructor?: { name?: string }; type?: unknown };
  const names = [constructor?.name, type].filter((name) => typeof name === 'string' && /^[A-Z]\w+$/.test(name));
  return [text, ...names.map((name) => `${String(name)} ${text}`)];
}

const maxCompared = 2000;

/**
 * Whether text without quotes is so like what happened that it can only be an attempt at it.
 *
 * @example
 * isNearly('green-fish', 'green_fish') // => true
 * isNearly('4 kg', '35 kg') // => true
 * isNearly('the slug', 'green-fish') // => false
 */
export function isNearly(text: string, actual: string): boolean {
  if (text.length > maxCompared || actual.length > maxCompared || actual === '') return false;
  const [shape, other] = [text, actual].map((each) => each.replace(/-?\d+(?:\.\d+)?/g, '0'));
  if (shape === other) return true;
  const longest = Math.max(text.length, actual.length);
  // Words around the very result are a remark on it.
  if (longest < 5 || (text.includes(actual) && /\s/.test(text.replace(actual, '')))) return false;
  return editDistance(text.toLowerCase(), actual.toLowerCase()) <= longest * 0.3;
}

/** Whether a name that does not resolve is one that the value shows too, and so no shorthand. */
function isShown(name: string, subject: unknown): boolean {
  if (Array.isArray(subject) && subject.includes(name)) return true;
  const texts = [inspected(subject), attempt(() => String(subject)) ?? ''].map(withoutStrings);
  return texts.some((text) =>
    text.split(/(?<![\w$])(?=[\w$])/).some((word) => word.startsWith(`${name}(`) || word.startsWith(`${name} (`)),
  );
}

/** An object of a class of its own, of which a plain value may be one aspect. */
const isInstance = (value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  !isPlainObject(value) &&
  !Array.isArray(value) &&
  ownText(value) === undefined;

function whyValueIsExcused(
  { form, operand, text }: Expectation,
  reading: Reading,
  subject: unknown,
): string | undefined {
  const { value, leniency, aside, span } = reading;
  if (aside) {
    const fractions = text.slice(span.start, span.end).match(/\d+\.\d+/g) ?? [];
    const precisions = new Map(fractions.map((digits) => [Number(digits), lastDigitOf(digits)]));
    if (attempt(() => matchesValue(value, subject, { ...leniency, precisions, anyOrder: true }))) {
      return 'it differs only in order or rounding, which its remark may allow';
    }
  }
  if (
    typeof (Object(subject) as { next?: unknown }).next === 'function' &&
    (Array.isArray(value) || value instanceof Shown)
  ) {
    return 'it shows the items of an iterator, which reading would use up';
  }
  const isPlain = Object(value) !== value || Array.isArray(value);
  if ((aside || form) && isPlain && isInstance(subject)) return 'it shows a plain value for an instance of a class';
  if (
    value instanceof WrittenDate &&
    Object(subject) === subject &&
    !(subject instanceof Date) &&
    !Array.isArray(subject)
  ) {
    return 'it shows a date for an object that is no `Date`';
  }
  if (operand?.role === 'receiver' && subject === undefined)
    return `the call returns nothing, so it may speak of \`${operand.name}\``;
  return undefined;
}

/**
 * After an arrow, words that go straight on from a value of the right type are a remark too. That is not so for a unit,
 * a condition, or words that lead to another value.
 */
export function withRemarksSetOff(
  { form, text }: Expectation,
  readings: readonly Reading[],
  subject: unknown,
): Reading[] {
  return readings.map((reading) => {
    const { remark, doubtful, value, span } = reading;
    const words = text.slice(span.end);
    const isAlike = typeof value === typeof subject && Array.isArray(value) === Array.isArray(subject);
    const isPhrase = (typeof value === 'number' && /^ \S+$/.test(words)) || leadsOn(words);
    const isSetOff = remark && !doubtful && !form && isAlike && words.startsWith(' ') && !isPhrase;
    return isSetOff ? { ...reading, remark: false, aside: true } : reading;
  });
}

/** Why a claim that does not match is left unchecked. Undefined if it fails. */
export function whyUnchecked(
  expectation: Expectation,
  { printed }: Observation,
  { readings, unknownName }: Readings,
  subjects: readonly unknown[],
): string | undefined {
  const { kind, form, firm, text, values } = expectation;
  if (kind === 'prompt' || (kind === 'output' && form === undefined)) return undefined;
  if (kind === 'output' && printed.length === 0) return 'nothing was printed while its statement ran';
  const reading = readings.find(({ remark }) => !remark);
  if (reading) return subjects.length > 0 ? whyValueIsExcused(expectation, reading, subjects[0]) : undefined;

  if (unknownName !== undefined && /[[{(]/.test(text) && !subjects.some((subject) => isShown(unknownName, subject))) {
    return `\`${unknownName}\` in it is shorthand or a type, since nothing defines it`;
  }
  if (unknownName !== undefined && /^[[{]|^[\w$.]+ ?\(/.test(text)) return undefined;
  const actuals = [...subjects.flatMap(plainTextsOf), textOf(printed)];
  if (actuals.some((actual) => isNearly(text, actual))) return undefined;
  if (values.some(({ remark, doubtful }) => remark && !doubtful)) return 'its value is part of a phrase';
  return firm ? undefined : 'its text is prose, not a value';
}
