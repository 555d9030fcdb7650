import type { Flags } from '../../compare/flags.js';
import { keepWildcards } from '../../compare/keep-wildcards.js';
import { exceptionName, matchesException, readTraceback, terminated } from '../../compare/python.js';
import { markBlankLines } from '../../compare/text.js';
import type { Failure, Prompt } from '../../model/index.js';
import type { Span } from '../../text/span.js';
import { brief, mismatch } from '../failures.js';
import type { Outcome } from '../language-runner.js';
import { floodPredicate } from '../limits.js';
import type { Raised, Ran } from './protocol.js';

export interface Rules {
  readonly flags: Flags;
  /** The runner's comparison of two `terminated` texts. */
  matches(this: void, want: string, got: string, flags: Flags): boolean;
  /** Whether `matches` only stands in for a checker, whose answer holds if the child has asked it. */
  readonly isStandIn: boolean;
  /** Under xdoctest, what each example has printed since the last one with expected output. Else undefined. */
  readonly unclaimed: readonly string[] | undefined;
}

export type Proposal = Pick<Outcome, 'accept' | 'withheld'>;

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

/**
 * What to write in place of `want`. The update itself keeps the wildcards that still hold.
 * @param matches whether some expected text matches what happened, under some flags
 */
export function propose(
  want: string,
  actual: string,
  flags: Flags,
  matches: (want: string, flags: Flags) => boolean,
): Proposal {
  if (!flags.has('ELLIPSIS') && want.includes('...') && matches(want, new Set([...flags, 'ELLIPSIS'])))
    return { withheld: 'it is right if `...` is a wildcard. Add `# doctest: +ELLIPSIS`' };
  if (/ at 0x[\da-f]{6,}\b/i.test(keepWildcards(want, actual, flags).replaceAll('0x0123456789ab', '')))
    return { withheld: 'it shows an address, which varies. Write `0x...` under `ELLIPSIS`' };
  const below = want.split('\n').slice(actual.split('\n').length);
  const isSentence = (line: string): boolean => /^\s*\p{Lu}.* .*[.:]$/u.test(line);
  if (below.some(isSentence) && matches(want.slice(0, -below.join('\n').length - 1), flags))
    return { withheld: 'its result is right, and the lines under it read as prose. Put a blank line above them' };
  return matches(actual, flags) ? { accept: actual } : { withheld: 'its result cannot be written so that it matches' };
}

/** Why an exception must not be written in place of the expected one, if it must not. */
export function breakage(expected: string, { message, isDefect }: Raised): string | undefined {
  if (!isDefect) return undefined;
  const name = exceptionName(message);
  const wordsOf = (text: string): string[] => text.slice(text.indexOf(':') + 1).match(/\w+/g) ?? [];
  const [before, after] = [wordsOf(expected), wordsOf(message)];
  const subjects = message.match(/'[\w.]+'/g)?.slice(-1) ?? [];
  // Python rewords its own messages from version to version.
  const isReworded =
    name === exceptionName(expected) &&
    (name === 'TypeError' ||
      subjects.every((each) => expected.includes(each.slice(1, -1))) ||
      /Did you mean/.test(message)) &&
    2 * before.filter((word) => after.includes(word)).length > before.length;
  return isReworded ? undefined : `the ${name} shows that the example is broken, and is not the error that it is about`;
}

/** Gives the verdict of the runner on what a prompt did. */
export function judge(example: Prompt, ran: Ran, rules: Rules): Outcome {
  const { flags, unclaimed } = rules;
  const statement = example.source.spanOf();
  const failed = (failure: Failure, rest?: Proposal & { readonly fill?: string | undefined }): Outcome => ({
    example,
    flags,
    verdict: 'failed',
    failure,
    ...rest,
  });
  if (ran.flooded) return failed({ kind: 'error', span: statement, message: `The example ${floodPredicate}` });

  const want = terminated(example.want.text);
  const matches = (expected: string, got: string): boolean => rules.matches(expected, got, flags);
  const isAccepted = (isMatch: () => boolean): boolean =>
    ran.accepted === true || (!(rules.isStandIn && ran.accepted === false) && isMatch());
  const passed: Outcome = { example, flags, verdict: 'passed' };
  const stale = (head: string, expected: string, got: string): Outcome => {
    if (mayVary.test(want) || mayVary.test(example.source.text)) {
      return { example, flags, verdict: 'unchecked', reason: 'it is marked `# may vary`' };
    }
    const [written, actual] = [expected.replace(/\n$/, ''), asWritten(got, flags)];
    const failure = mismatch(want === '' ? statement : example.want.spanOf(), written, actual);
    // A `testcode` without a `testoutput` has no place for output.
    if (want === '' && example.style !== 'doctest')
      return failed(failure, { withheld: 'it has no `testoutput` to write to' });
    const broken = ran.error && breakage(expected, ran.error);
    if (broken) return failed(failure, { withheld: broken });
    const holds = (text: string, under: Flags): boolean => rules.matches(terminated(text), got, under);
    const { accept, withheld } = propose(written, actual, flags, holds);
    return failed(failure, { accept: accept === undefined ? undefined : head + accept, withheld });
  };

  if (ran.error) {
    const { message, lastPart, comparesLastPart } = ran.error;
    const traceback = readTraceback(unclaimed ? want.slice(Math.max(0, want.search(/^Traceback \(/m))) : want);
    if (!traceback) {
      const isFillable = want === '' && example.style === 'doctest';
      const fill = isFillable ? `Traceback (most recent call last):\n  ...\n${asWritten(message, flags)}` : undefined;
      return failed(raisedFailure(statement, 'The example', ran.error), { fill });
    }
    const forms = comparesLastPart || unclaimed ? [message, lastPart] : [message];
    if (ran.accepted || forms.some((got) => matchesException(traceback.message, got, flags, matches))) return passed;
    return stale(traceback.head, traceback.message, message);
  }

  const printed = terminated(ran.printed);
  if (!unclaimed) return isAccepted(() => matches(want, printed)) ? passed : stale('', want, printed);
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
