import type { Analysis, Claim, Example, Passage, Result, Summary } from '../model/index.js';
import type { Span } from '../text/span.js';

/** What counts in an example: each of its claims, or else `undefined` for the whole. Set-up and clean-up do not. */
export function countedIn(example: Example): readonly (Claim | undefined)[] {
  if (example.kind === 'prompt')
    return example.style === 'testsetup' || example.style === 'testcleanup' ? [] : [undefined];
  const claims = example.claims();
  return claims.length > 0 ? claims : [undefined];
}

/** One span for each example that counts: a prompt with code, a claim, or a block without a claim. */
export function countedExamples(passage: Passage): Span[] {
  return passage.examples.flatMap((example) => countedIn(example).map((claim) => (claim ?? example).span));
}

export function summarise(analysis: Analysis, results: readonly Result[] = []): Summary {
  const examples = analysis.passages.reduce((count, passage) => count + countedExamples(passage).length, 0);
  const summary = { examples, passed: 0, failed: 0, skipped: 0, unchecked: 0 };
  for (const { verdict } of results) summary[verdict]++;
  return summary;
}
