import { types } from 'node:util';
import type { Expectation } from '../../core/compare/expectation.js';
import { describeThrown, isOfMissingCode, judgeThrow } from '../../core/compare/judge-throw.js';
import { judge } from '../../core/compare/judge.js';
import { passed, textOf, unchecked, type Judgement, type Observation } from '../../core/compare/observation.js';
import { attempt } from '../../core/attempt.js';
import type { Task } from '../../core/run/javascript/protocol.js';
import { UnknownMatcher } from './expect.js';
import { itemsShown } from './iterators.js';
import type { Written } from './output.js';
import type { Evaluate } from './registry.js';
import type { FileRun } from './file-run.js';
import { describe, isAssertionError } from './thrown.js';

/** Follows the claims of one task, or the one that a prompt makes. */
export interface Claims {
  readonly hasFailed: boolean;
  begin(this: void, index: number): void;
  /** Judges a statement that ran to its end, with its value if it has one. Rejects if that is a rejected promise. */
  observe(
    index: number,
    evaluate: Evaluate,
    values: readonly unknown[],
    mayWait: boolean,
  ): Promise<[value: unknown] | void>;
  /** Judges a statement that threw, or throws again if its claim expects nothing of the kind. */
  caught(this: void, index: number, error: unknown): void;
  /** Wraps the function that an assertion expects to throw, to see why it does. */
  watch(this: void, index: number, thrower: (...parts: unknown[]) => unknown): unknown;
  /** Whether an error has had its verdict, and only went on so that the example could handle it. */
  isJudged(error: unknown): boolean;
  /** Waits for claims in callbacks, as long as something may still call them. */
  settle(): Promise<void>;
  /** Sums up the claims that were reached more than once. After that, none is heard. */
  close(): void;
}

/** The longest wait, in milliseconds, for a callback or for late output. */
const maxWait = 3000;
/** Late output could only turn an unchecked claim into a passed one, which is not worth as long. */
const maxWaitForProse = 100;
/** How often a claim in a loop is judged. */
const maxHits = 200;
const now = performance.now.bind(performance);

const isPromise = (value: unknown): value is Promise<unknown> =>
  types.isPromise(value) ||
  attempt(() => ['then', 'catch'].every((key) => typeof (value as Record<string, unknown>)[key] === 'function')) ===
    true;

/** Whether the example's own code raised an error, and not code that it called. */
const isOwn = (error: unknown): boolean => 'task' in (describe(error).frames[0] ?? {});

/** Waiting lets timers fire that the next statement may count on, so words such as `logs` are no reason for it. */
const mayPrintLate = ({ kind, form, logs }: Expectation): boolean => (kind === 'output' && !form) || logs === 'inside';

interface State {
  /** Where its output starts in the record. */
  from: number;
  threw: boolean;
  /** The error by which a watched function showed that what it calls is gone. */
  missing?: unknown;
  readonly hits: Judgement[];
  readonly printed: Written[];
}

/** @param record what the task prints */
export function followClaims({ activity, plan, send }: FileRun, task: Task, record: readonly Written[]): Claims {
  const isPending = activity.watchPending();
  const states = task.checks.map((): State => ({ from: 0, threw: false, hits: [], printed: [] }));
  const judgedErrors = new Set<unknown>();
  /** Where the output starts that no claim has spoken of. */
  let unclaimed = 0;
  let isClosed = false;

  function hit(index: number, judgement: Judgement): void {
    if (states[index]!.hits.push(judgement) === 1 && !isClosed)
      send({ type: 'judged', task: task.id, check: index, judgement });
    unclaimed = record.length;
  }

  /** Warnings go to the standard error, and count only for a statement that writes there itself. */
  const printedSince = (from: number, { logs }: Expectation): Written[] =>
    record.slice(from).filter(({ isError }) => logs || !isError);

  async function waitUntil(isDone: () => boolean, limit = maxWait): Promise<void> {
    const deadline = now() + Math.min(limit, plan.timeout / 2);
    do await activity.pause(1);
    while (!isDone() && isPending() && now() < deadline);
  }

  function judgeOutput(expectation: Expectation, from: number, observation: Omit<Observation, 'printed'>): Judgement {
    const printed = printedSince(from, expectation);
    const own = judge(expectation, { ...observation, printed });
    if (own.verdict === 'passed' || expectation.kind !== 'output') return own;
    // `Output:` may sum up several statements, warnings included.
    const all = record.slice(Math.min(from, unclaimed));
    if (all.length === printed.length) return own;
    const wide = judge(expectation, { ...observation, printed: all });
    const isLonger = expectation.text.split('\n').length > textOf(printed).split('\n').length;
    return wide.verdict === 'passed' || printed.length === 0 || isLonger ? wide : own;
  }

  function caught(index: number, error: unknown): void {
    const expectation = task.checks[index]!;
    let judgement = expectation.error && judgeThrow(expectation, error, isOwn(error));
    if (error instanceof UnknownMatcher) judgement = unchecked(error.message);
    else if (expectation.kind === 'assertion' && isAssertionError(error)) {
      judgement = {
        verdict: 'failed',
        actual: describeThrown(error)
          .replace(/^AssertionError: /, '')
          .trim(),
      };
    }
    if (!judgement) throw error;
    states[index]!.threw = true;
    judgedErrors.add(error);
    hit(index, judgement);
  }

  /** The verdict on an assertion that did not throw. */
  function judgeAssertion({ from, missing }: State): Judgement {
    if (missing) return { verdict: 'failed', actual: `what it calls is missing (${describeThrown(missing)})` };
    const complaint = record.slice(from).find(({ isAssertion }) => isAssertion);
    if (!complaint) return passed;
    return {
      verdict: 'failed',
      actual: complaint.text.replace(/^Assertion failed:?/, '').trim() || 'its condition is false',
    };
  }

  function watch(index: number, thrower: (...parts: unknown[]) => unknown): unknown {
    function note(error: unknown): never {
      if (isOfMissingCode(error, isOwn(error), task.checks[index]!.methods)) states[index]!.missing = error;
      throw error;
    }
    return (...parts: unknown[]) => {
      try {
        const value = thrower(...parts);
        return types.isPromise(value) ? value.catch(note) : value;
      } catch (error) {
        return note(error);
      }
    };
  }

  return {
    get hasFailed() {
      return states.some(({ hits }) => hits[0]?.verdict === 'failed');
    },
    begin: (index) => void Object.assign(states[index]!, { from: record.length, threw: false }),
    async observe(index, evaluate, values, mayWait) {
      const [expectation, state] = [task.checks[index]!, states[index]!];
      const { from } = state;
      if (state.threw || isClosed || (state.hits.length >= maxHits && expectation.kind !== 'assertion'))
        return undefined;
      let result: Observation['result'] = values.length > 0 ? { value: values[0] } : undefined;
      if (isPromise(values[0])) {
        if (/^Promise\s*\{\s*<pending>/.test(expectation.text)) return hit(index, passed);
        try {
          result = { value: await values[0], promise: values[0] };
        } catch (error) {
          return caught(index, error);
        }
      }
      if (expectation.kind === 'assertion') return hit(index, judgeAssertion(state));

      if (result && mayWait && expectation.isDropped)
        result = { ...result, value: itemsShown(result.value, expectation.text) };
      let judgement = judgeOutput(expectation, from, { result, evaluate });
      if (judgement.verdict !== 'passed' && mayWait && mayPrintLate(expectation)) {
        let seen = record.length;
        await waitUntil(
          () => {
            if (seen < (seen = record.length)) judgement = judgeOutput(expectation, from, { result, evaluate });
            return judgement.verdict === 'passed';
          },
          judgement.verdict === 'failed' ? maxWait : maxWaitForProse,
        );
      }
      const isCutShort = expectation.kind === 'output' && !expectation.form && mayWait && isPending();
      if (judgement.verdict === 'failed' && isCutShort)
        judgement = unchecked('it was still running when the wait ended');
      state.printed.push(...printedSince(from, expectation).slice(0, maxHits));
      hit(index, judgement);
      return [result?.value];
    },
    caught,
    watch,
    isJudged: (error) => judgedErrors.has(error),
    async settle() {
      const isComplete = (): boolean => states.every(({ hits }) => hits.length > 0);
      await (isComplete() ? activity.pause() : waitUntil(isComplete));
    },
    close() {
      isClosed = true;
      states.forEach(({ hits, printed }, check) => {
        if (hits.length > 1)
          send({ type: 'judged', task: task.id, check, judgement: sumUp(task.checks[check]!, hits, printed) });
      });
    },
  };
}

/** A claim in a loop or a callback may speak of one turn, or list what all of them print. An assertion speaks of each. */
function sumUp(expectation: Expectation, hits: readonly Judgement[], printed: readonly Written[]): Judgement {
  if (expectation.kind === 'assertion')
    return (
      hits.find(({ verdict }) => verdict === 'failed') ?? hits.find(({ verdict }) => verdict !== 'passed') ?? passed
    );
  if (hits.some(({ verdict }) => verdict === 'passed')) return passed;
  if (printed.length > 0 && judge({ ...expectation, values: [] }, { printed, evaluate() {} }).verdict === 'passed')
    return passed;
  return hits.every(({ actual }) => actual === hits[0]!.actual)
    ? hits[0]!
    : unchecked('it was reached several times, with different results');
}
