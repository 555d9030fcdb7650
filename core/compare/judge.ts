import { attempt } from '../attempt.js';
import type { Expectation } from './expectation.js';
import { plainTextsOf, whyUnchecked } from './mismatch-or-prose.js';
import { flagsOf, passed, textOf, unchecked, type Judgement, type Observation } from './observation.js';
import { matchesLoosely, matchesPrinted } from './printed.js';
import { proposal } from './proposal.js';
import { readingsOf, type Reading } from './readings.js';
import { inspected } from './render.js';
import { matchesValue } from './values.js';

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

  const subjects: unknown[] = [];
  if (printed.length === 1 && printed[0]!.logged) subjects.push(printed[0]!.logged.value);
  // What was printed is often put in quotes.
  else if (printed.length > 0 && kind !== 'prompt' && /^['"]/.test(text)) subjects.push(textOf(printed));
  if (result && !(logs === 'itself' && printed.length > 0 && result.value === undefined)) subjects.push(result.value);

  const read = readingsOf(expectation, observation);
  const { readings } = read;
  if (isOneOf(readings, result?.promise ? [...subjects, result.promise] : subjects)) return passed;
  // A string is often written between quotes as it is, with its backslashes not doubled.
  if (kind !== 'prompt' && /^(['"]).*\\.*\1$/.test(text) && subjects.includes(text.slice(1, -1))) return passed;
  if (isWhatIsShown(expectation, observation, readings, subjects)) return passed;
  if (isStateOfOperand(expectation, observation, readings)) return passed;
  const reason = whyUnchecked(expectation, observation, read, subjects);
  return reason === undefined ? proposal(expectation, observation, readings) : unchecked(reason);
}

const isOneOf = (readings: readonly Reading[], subjects: readonly unknown[]): boolean =>
  readings.some(({ value, leniency }) =>
    subjects.some((subject) => attempt(() => matchesValue(value, subject, leniency))),
  );

/** `list.push(3) // [1, 2, 3]` shows what became of the list. */
function isStateOfOperand(
  { operand }: Expectation,
  { result, evaluate }: Observation,
  readings: readonly Reading[],
): boolean {
  if (!operand) return false;
  const state = attempt(() => evaluate(operand.name));
  const isOfOtherKind = operand.isReceiver
    ? Array.isArray(result?.value) !== Array.isArray(state) || typeof result?.value !== 'object'
    : result?.value === undefined;
  return typeof state === 'object' && isOfOtherKind && isOneOf(readings, [state]);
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
  const heads = [
    withoutRemark(text),
    ...expectation.values.map(({ aside, span }) => (aside ? text.slice(0, span.end) : text)),
  ];
  if (heads.some((head) => head !== text && matchesPrinted(head, output, flags))) return true;
  return below.some((_, index) => matchesLoosely([text, ...below.slice(0, index + 1)].join('\n'), output, flags));
}

/** The ways in which Node shows a value: in full, and cut short as at its prompt. */
const nodePrints = (value: unknown): string[] => [...new Set([inspected(value), inspected(value, {})])];

const withoutRemark = (text: string): string => text.replace(/ \((?:<= )?[a-z]+ [^()]*\)$| \/\/ .*$/, '').trimEnd();

/** Whether the text is how a value prints. Text that is surely a value is compared so only with a `toString` of a class. */
function isWhatIsShown(
  expectation: Expectation,
  { result }: Observation,
  readings: readonly Reading[],
  subjects: readonly unknown[],
): boolean {
  const { text, kind } = expectation;
  const mayBeText = readings.every(({ doubtful, remark }) => doubtful || remark);
  const shown = [...subjects, result?.promise].flatMap((value) =>
    typeof value === 'object' && (mayBeText || kind !== 'prompt') ? plainTextsOf(value) : [],
  );
  if (mayBeText) {
    for (const value of subjects) shown.push(...nodePrints(value), ...(attempt(() => stringsOf(value)) ?? []));
    if (result?.promise) shown.push(...nodePrints(result.value).map((each) => `Promise { ${each} }`));
  }
  const wants = new Set([text]);
  if (kind !== 'prompt') {
    const plain = withoutRemark(text)
      .replace(/^`([^`]+)`$/, '$1')
      .replace(/(?<=\));$/, '');
    wants.add(plain);
    if (readings.length === 0) {
      // Text that is no value is as free as a `toString`: `Some(a)` may be `Option.Some("a")`, and `Some([1, 2])` may be `Some(1,2)`.
      shown.push(...shown.map((each) => each.replace(/^[A-Z]\w*\.(?=[A-Z]\w*\b)/, '')));
      shown.push(...shown.map((each) => each.replace(/(['"])(\p{L}[^'"]*)\1/gu, '$2')));
      if (/^\w+\(\[/.test(plain)) wants.add(plain.replace(/[[\]'"]/g, ''));
      if (/^(['"]).*\n[^]*\1$/.test(plain)) wants.add(plain.slice(1, -1));
    }
  }
  const flags = flagsOf(expectation);
  return [...wants].some((want) => shown.some((each) => matchesLoosely(want, each, flags)));
}

/** `String(value)`, also item by item in brackets. */
const stringsOf = (value: unknown): string[] => [
  String(value),
  ...(Array.isArray(value) ? [`[${value.map(String).join(', ')}]`] : []),
];
