import { diffOf } from '../compare/diff.js';
import type { Analysis, Claim, Example, Result } from '../model/index.js';
import { countedIn } from '../examples/summary.js';
import { brief } from './failures.js';
import type { Outcome } from './language-runner.js';

/** One counted example: a prompt, a claim, or a block without a claim. */
export interface Counted {
  readonly passage: number;
  readonly example: Example;
  readonly claim?: Claim | undefined;
}

export const keyOf = ({ example, claim }: Omit<Counted, 'passage'>): Example | Claim => claim ?? example;

export function countedOf(analysis: Analysis): Counted[] {
  return analysis.passages.flatMap(({ examples }, passage) =>
    examples.flatMap((example) => countedIn(example).map((claim) => ({ passage, example, claim }))),
  );
}

export function resultOf(analysis: Analysis, counted: Counted, outcome: Outcome | undefined): Result {
  const { withheld, reached, values } = outcome ?? {};
  const base = { passage: counted.passage, span: keyOf(counted).span, withheld, reached, values };
  if (!outcome) {
    return {
      ...base,
      verdict: 'skipped',
      reason: counted.example.skip ?? analysis.whyNotRunnable() ?? 'it was not reached',
    };
  }
  const { verdict, reason, failure, flags = new Set() } = outcome;
  if (failure?.actual && failure.expected === '' && counted.claim && counted.claim.kind !== 'throws') {
    return {
      ...base,
      verdict,
      failure: { ...failure, message: `The claim is empty, and the result is \`${brief(failure.actual)}\`` },
    };
  }
  if (failure?.expected === undefined || failure.actual === undefined || failure.detail) {
    return { ...base, verdict, reason, failure };
  }
  return { ...base, verdict, failure: { ...failure, detail: diffOf(failure.expected, failure.actual, flags) } };
}

/** Under `REPORT_ONLY_FIRST_FAILURE`, an example that fails after another of its scope has nothing to report. */
export function withoutLaterFailures(
  analysis: Analysis,
  results: readonly Result[],
  outcomes: readonly (Outcome | undefined)[],
): Result[] {
  const isOneScope = analysis.host === 'markdown' || analysis.host === 'text';
  const failedScopes = new Set<number>();
  return results.map((result, index) => {
    if (!result.failure) return result;
    const scope = isOneScope ? 0 : result.passage;
    const isQuiet = failedScopes.has(scope) && outcomes[index]?.flags?.has('REPORT_ONLY_FIRST_FAILURE');
    failedScopes.add(scope);
    return isQuiet ? { ...result, failure: undefined } : result;
  });
}
