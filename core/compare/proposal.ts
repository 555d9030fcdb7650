// What happened, as the example would have to write it.
import { attempt } from '../attempt.js';
import type { Expectation } from './expectation.js';
import { isNearly, plainTextsOf } from './mismatch-or-prose.js';
import { failed, textOf, type Judgement, type Observation } from './observation.js';
import { ownText } from './patterns.js';
import type { Reading } from './readings.js';
import { inspected, isOpaque, render, styleOf } from './render.js';
import { revise } from './revise.js';
import { markBlankLines } from './text.js';
import { withoutStrings } from '../examples/claims/notation.js';

/** A claim of one line does not grow past this many. */
const maxGrowth = 24;

/** Spaces and marks that nobody could read back or type again. Emoji need their joiner. */
const unseen = /[\u00a0\u00ad\u2000-\u200c\u200e\u200f\u202a-\u202f\u2060-\u2069]/g;
const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** The failure of an example, with the text that would pass unless that would be worse than the stale one. */
export function proposal(expectation: Expectation, observation: Observation, readings: readonly Reading[]): Judgement {
  const actual = actualOf(expectation, observation, readings);
  const failure = failed(actual, whyWithheld(expectation, observation, actual));
  const isLiteral = observation.printed.length === 0 && /^[[{'"]/.test(actual);
  return isLiteral && failure.accept ? { ...failure, accept: actual.replace(unseen, escaped) } : failure;
}

function whyWithheld({ kind, text }: Expectation, { printed }: Observation, actual: string): string | undefined {
  const isValue =
    !textOf(printed).includes(actual) || printed.some(({ logged }) => Object(logged?.value) === logged?.value);
  const hollow = Array.from(
    withoutStrings(actual).matchAll(/\b(?!(?:Set|Map) )[A-Z][\w$]*(?: \[[\w$ ]+\])? \{\}/g),
    ([each]) => each,
  );
  const added = isValue && hollow.find((each) => !text.includes(each));
  if (added) return `\`${added}\` shows nothing of the value, and could never fail again`;
  const lines = actual.split('\n').length;
  if (kind === 'value' && !text.includes('\n') && lines > maxGrowth) return `its one line would become ${lines}`;
  return undefined;
}

/** A value in the place, and in the manner, of the one that is written. */
function written(value: unknown, expectation: Expectation, readings: readonly Reading[], promise?: unknown): string {
  const { text, quote, kind } = expectation;
  const reading = readings.find(({ remark }) => !remark);
  const { start, end } = reading?.span ?? { start: 0, end: text.length };
  const style = styleOf(text.slice(start, end), quote, kind === 'prompt');
  if (
    expectation.givesText &&
    kind !== 'prompt' &&
    typeof value === 'string' &&
    /^-?\d/.test(text) &&
    /^\S+$/.test(value)
  ) {
    return text.slice(0, start) + value + text.slice(end);
  }
  if (promise && /^Promise ?\{/.test(text)) return `Promise { ${render(value, style)} }`;
  if (reading && !(reading.doubtful && ownText(value) !== undefined)) {
    const revised = attempt(() => revise(text.slice(start, end), reading.value, value, style, reading.leniency));
    const isSameType = start === 0 || text.startsWith('`') || typeof value === typeof reading.value;
    const isRevised = revised !== undefined && revised !== text.slice(start, end);
    return (isSameType ? text.slice(0, start) : '') + (isRevised ? revised : render(value, style)) + text.slice(end);
  }
  const plain = plainTextsOf(value).filter((each) => /^\S(?:.*\S)?$/.test(each));
  const alike = plain.find((each) => !/^['"`]/.test(text) && isNearly(text, each));
  const showsFields = /^(?:[\w$]+ ?)?\{/.test(text) || text === '';
  return (
    alike ??
    (typeof value === 'object' &&
    (isOpaque(value) || !showsFields || Object.hasOwn(Object(value) as object, 'toString'))
      ? plain[0]
      : undefined) ??
    render(value, style)
  );
}

function actualOf(expectation: Expectation, { result, printed }: Observation, readings: readonly Reading[]): string {
  const { kind, logs, values, text } = expectation;
  const value = result?.value;
  const own = (): string => written(value, expectation, readings, result?.promise);
  if (printed.length === 0) {
    // Where text was to be printed, the object that the statement happens to give is of no interest.
    const isBeside = value === undefined || (typeof value === 'object' && values.length === 0 && !/[[{]/.test(text));
    const isSilent = kind === 'output' ? isBeside : value === undefined && kind === 'prompt' && text === '';
    return isSilent ? '' : own();
  }
  const logged = printed.length === 1 ? printed[0]!.logged : undefined;
  const isText = typeof logged?.value === 'string' && !/^['"]/.test(text);
  const wasValue = values.length > 0 || ownText(logged?.value) !== undefined;
  const aside = readings.find((each) => each.aside);
  const output =
    logged && wasValue && !isText
      ? written(logged.value, expectation, readings)
      : textOf(printed) + (aside && kind !== 'prompt' ? text.slice(aside.span.end) : '');
  if (kind !== 'prompt') return value === undefined || logs || kind === 'output' ? output : own();
  if (value === undefined) return markBlankLines(`${output}\n`) + (/\nundefined$/.test(text) ? '\nundefined' : '');
  return `${markBlankLines(`${textOf(printed)}\n`)}\n${inspected(value)}`;
}
