import { attempt } from '../attempt.js';
import { isWhatIsShown, isWhatWasPrinted } from './as-text.js';
import type { Expectation } from './expectation.js';
import { whyUnchecked, withRemarksSetOff } from './mismatch-or-prose.js';
import { passed, textOf, unchecked, type Judgement, type Observation } from './observation.js';
import { proposal } from './proposal.js';
import { readingsOf, type Reading } from './readings.js';
import { inspected } from './render.js';
import { isPlainObject, matchesValue } from './values.js';

export { describeThrown } from './judge-throw.js';
export type { Judgement } from './observation.js';

/** The verdict on code that ran to its end. */
export function judge(expectation: Expectation, observation: Observation): Judgement {
  const { kind, text, error, logs } = expectation;
  const { result, printed } = observation;
  if (error?.required) {
    const failure = proposal(expectation, observation, []);
    if (kind === 'prompt') return failure;
    const message = `Expected ${error.name ?? 'an error'} to be thrown, but nothing was`;
    return { verdict: 'failed', actual: failure.actual, message, withheld: 'nothing was thrown' };
  }
  if (kind === 'throws') return unchecked('nothing was thrown, and it does not say when something is');
  if (text === '' && kind === 'prompt') {
    const { accept, withheld } = attempt(() => proposal(expectation, observation, [])) ?? {};
    return { verdict: 'passed', accept: withheld === undefined && accept ? accept : undefined };
  }
  if (!result && printed.length === 0) return unchecked('its statement has no value, and printed nothing');
  if (text === '') return proposal(expectation, observation, []);
  if (printed.length > 0 && isWhatWasPrinted(expectation, observation)) return passed;
  const labelled = printed.length === 1 && kind !== 'prompt' ? printed[0]!.labelled : undefined;
  if (
    labelled &&
    expectation.values.some(({ remark, doubtful }) => !remark && !doubtful) &&
    !text.includes(labelled.label.trim())
  ) {
    // The claim leaves the label out.
    const { value } = labelled;
    return judge(expectation, { ...observation, printed: [{ text: `${inspected(value)}\n`, logged: { value } }] });
  }

  const subjects: unknown[] = [];
  if (printed.length === 1 && printed[0]!.logged) subjects.push(printed[0]!.logged.value);
  // What was printed is often put in quotes.
  else if (printed.length > 0 && kind !== 'prompt' && /^['"]/.test(text)) subjects.push(textOf(printed));
  if (result && !(logs === 'itself' && printed.length > 0 && result.value === undefined)) subjects.push(result.value);

  const read = readingsOf(expectation, observation);
  const { readings } = read;
  if (isOneOf(readings, result?.promise ? [...subjects, result.promise] : subjects)) return passed;
  if (kind !== 'prompt' && isOneOf(readings, subjects.flatMap(valueOfStep))) return passed;
  if (isWhatIsShown(expectation, observation, readings, subjects)) return passed;
  if (isStateOfOperand(expectation, observation, readings)) return passed;
  const meant = withRemarksSetOff(expectation, readings, subjects[0]);
  const reason = whyUnchecked(expectation, observation, { ...read, readings: meant }, subjects);
  if (reason !== undefined) return unchecked(reason);
  const { operand } = expectation;
  const isOfTarget = operand?.role === 'target' && meant[0] && typeof meant[0].value !== 'object';
  const value = isOfTarget && { value: attempt(() => observation.evaluate(operand.name)) };
  return proposal(expectation, { ...observation, result: value || result }, meant);
}

/** `iterator.next() // 1` shows the value of the step. */
const valueOfStep = (step: unknown): unknown[] =>
  isPlainObject(step) &&
  Object.keys(step as object)
    .sort()
    .join() === 'done,value'
    ? [(step as IteratorResult<unknown, unknown>).value]
    : [];

const isOneOf = (readings: readonly Reading[], subjects: readonly unknown[]): boolean =>
  readings.some(({ value, leniency }) =>
    subjects.some((subject) => attempt(() => matchesValue(value, subject, leniency))),
  );

/** `list.push(3) // [1, 2, 3]` shows what became of the list, and `const [first] = f() // 1` what became of `first`. */
function isStateOfOperand(
  { operand }: Expectation,
  { result, evaluate }: Observation,
  readings: readonly Reading[],
): boolean {
  if (!operand) return false;
  const state = attempt(() => evaluate(operand.name));
  const returned = result?.value;
  const mayBeMeant = {
    target: true,
    receiver:
      typeof state === 'object' && (typeof returned !== 'object' || Array.isArray(returned) !== Array.isArray(state)),
    argument: typeof state === 'object' && returned === undefined,
  }[operand.role];
  return mayBeMeant && isOneOf(readings, [state]);
}
