import type { Analysis, Passage, Result, Summary } from './model.js';
import type { Span } from './text/span.js';

/** One span for each example that counts: a prompt with code, a claim, or a block without a claim. */
export function countedExamples(passage: Passage): Span[] {
  return passage.examples.flatMap((example) => {
    if (example.kind === 'prompt')
      return example.style === 'testsetup' || example.style === 'testcleanup' ? [] : [example.span];
    return example.claims().length > 0 ? example.claims().map((claim) => claim.span) : [example.span];
  });
}

export function summarise(analysis: Analysis, results: readonly Result[] = []): Summary {
  const examples = analysis.passages.reduce((count, passage) => count + countedExamples(passage).length, 0);
  const summary = { examples, passed: 0, failed: 0, skipped: 0, unchecked: 0 };
  for (const { verdict } of results) summary[verdict]++;
  return summary;
}
