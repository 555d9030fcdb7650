import type { Analysis, Result } from '../model/index.js';
import { lint } from '../rules/lint.js';
import { applyEdits } from '../text/edits.js';
import { countedOf, keyOf } from './results.js';
import type { Runner } from './runner.js';
import { withEdits } from './updates.js';

/**
 * The text with the updates of the failed `results` applied. It is run again first, and an update after which its
 * example does not pass, such as one of a random number, is left out.
 */
export async function updateDocument(
  runner: Runner,
  analysis: Analysis,
  results: readonly Result[],
): Promise<{ text: string; updated: number }> {
  const stale = reportedAsStale(analysis, results);
  if (stale.length === 0) return { text: analysis.text, updated: 0 };
  const indices = new Map(countedOf(analysis).map((each, index) => [keyOf(each).span.start, index]));
  const proposals = stale.map(({ span, update }) => ({ index: indices.get(span.start)!, edits: update!.edits }));

  // What was not run before must not run now.
  const passages = [...new Set(results.map(({ passage }) => passage))];
  const picked = results.length === indices.size ? [undefined] : passages;
  const next = withEdits(analysis, proposals);
  const rerun = (await Promise.all(picked.map((passage) => runner.run(next, { passage })))).flat();
  const passing = new Set(rerun.filter(({ verdict }) => verdict === 'passed').map(({ span }) => span.start));
  const counted = countedOf(next);
  const kept = proposals.filter(({ index }) => counted[index] && passing.has(keyOf(counted[index]).span.start));
  return {
    text: applyEdits(
      analysis.text,
      kept.flatMap(({ edits }) => edits),
    ),
    updated: kept.length,
  };
}

/** The failed results with an update, but for those whose finding the user has silenced: that text is to stay. */
function reportedAsStale(analysis: Analysis, results: readonly Result[]): Result[] {
  const failed = results
    .filter(({ verdict, update }) => verdict === 'failed' && update)
    // A failure that `REPORT_ONLY_FIRST_FAILURE` keeps quiet is stale all the same.
    .map((result) => ({
      ...result,
      failure: result.failure ?? { kind: 'mismatch' as const, span: result.span, message: '' },
    }));
  const reported = new Set(failed.length > 0 ? lint(analysis, failed).map(({ update }) => update) : []);
  return failed.filter(({ update }) => reported.has(update));
}
