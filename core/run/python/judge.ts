import type { Flags } from '../../compare/flags.js';
import { matchesException, matchesOutput, readTraceback, terminated } from '../../compare/python.js';
import type { Tolerance } from '../../compare/python-numbers.js';
import { matchesXdoctest } from '../../compare/xdoctest.js';
import { markBlankLines } from '../../compare/text.js';
import type { Failure, Prompt } from '../../model/index.js';
import type { Span } from '../../text/span.js';
import { brief, mismatch } from '../failures.js';
import type { Outcome } from '../language-runner.js';
import { floodPredicate } from '../limits.js';
import type { Raised, Ran } from './protocol.js';

export interface Rules {
  readonly flags: Flags;
  readonly tolerance: Tolerance | undefined;
  /** Under xdoctest, what each example has printed since the last one with expected output. Else undefined. */
  readonly unclaimed: readonly string[] | undefined;
}

const messageLength = 200;
const mayVary = /#[ \t]*may vary/i;

/** The failure of code that raised an exception which nobody expected. */
export function raisedFailure(span: Span, subject: string, { message, stack }: Raised): Failure {
  const detail = `${stack ? `Traceback (most recent call last):\n${stack}` : ''}${message}`.trimEnd();
  return { kind: 'error', span, message: `${subject} raised ${brief(message, messageLength)}`, detail };
}

/** Output as it would be written under the example. */
function asWritten(got: string, flags: Flags): string {
  // A tab in a docstring is read as spaces.
  const text = flags.has('NORMALIZE_WHITESPACE') ? got.replaceAll('\t', ' ') : got;
  return flags.has('DONT_ACCEPT_BLANKLINE') ? text.replace(/\n$/, '') : markBlankLines(text);
}

/** Gives the verdict of the runner on what an example did. */
export function judge(example: Prompt, ran: Ran, { flags, tolerance, unclaimed }: Rules): Outcome {
  const statement = example.source.spanOf();
  const failed = (failure: Failure, accept?: string): Outcome => ({
    example,
    flags,
    verdict: 'failed',
    failure,
    accept,
  });
  if (ran.flooded) return failed({ kind: 'error', span: statement, message: `The example ${floodPredicate}` });

  const want = terminated(example.want.text);
  const matches = (expected: string, got: string): boolean =>
    unclaimed ? matchesXdoctest(expected, got, flags) : matchesOutput(expected, got, flags, tolerance);
  const passed: Outcome = { example, flags, verdict: 'passed' };
  const stale = (head: string, expected: string, got: string): Outcome => {
    if (mayVary.test(want) || mayVary.test(example.source.text)) {
      return { example, flags, verdict: 'unchecked', reason: 'it is marked `# may vary`' };
    }
    const actual = asWritten(got, flags);
    const span = want === '' ? statement : example.want.spanOf();
    // A `testcode` without a `testoutput` has no place for output.
    const hasPlace = want !== '' || example.style === 'doctest';
    const accept = hasPlace && matches(terminated(actual), got) ? head + actual : undefined;
    return failed(mismatch(span, expected.replace(/\n$/, ''), actual), accept);
  };

  if (ran.error) {
    const { message, lastPart, comparesLastPart } = ran.error;
    const traceback = readTraceback(unclaimed ? want.slice(Math.max(0, want.search(/^Traceback \(/m))) : want);
    if (!traceback) return failed(raisedFailure(statement, 'The example', ran.error));
    const forms = comparesLastPart || unclaimed ? [message, lastPart] : [message];
    if (ran.accepted || forms.some((got) => matchesException(traceback.message, got, flags, matches))) return passed;
    return stale(traceback.head, traceback.message, message);
  }

  const printed = terminated(ran.printed);
  if (!unclaimed) return ran.accepted || matches(want, printed) ? passed : stale('', want, printed);
  if (want === '' || flags.has('IGNORE_WANT')) return passed;
  // xdoctest takes the value, or what was printed from any earlier example on.
  if (ran.value !== null && matches(want, ran.value)) return passed;
  let output = ran.printed;
  for (let index = unclaimed.length - 1; !matches(want, output); index--) {
    if (index < 0)
      return stale('', want, printed || terminated(ran.value === 'None' ? '' : (ran.value ?? '')) || output);
    output = unclaimed[index]! + output;
  }
  return passed;
}
