import { analyse } from '../analyse.js';
import { lint } from '../lint.js';
import type { Analysis, Result } from '../model.js';
import { applyEdits, type Edit } from '../text/edits.js';
import { expectedEdit } from './expected-edit.js';
import type { Outcome } from './language-runner.js';
import { countedOf, keyOf, type Counted } from './results.js';
import type { Runner } from './runner.js';

interface Proposal {
  /** The index of its example among all that the document counts. An update never changes it. */
  readonly index: number;
  readonly edits: readonly Edit[];
}

const withEdits = ({ path, text, project }: Analysis, proposals: readonly Proposal[]): Analysis =>
  analyse(
    {
      path,
      text: applyEdits(
        text,
        proposals.flatMap(({ edits }) => edits),
      ),
    },
    project,
  );

const wantOf = ({ example, claim }: Counted): string =>
  (claim ?? (example.kind === 'prompt' ? example : undefined))?.want.text ?? '';

/** Gives a result its update, where its outcome accepts text that the file can hold and that reads back as written. */
export function withUpdates(
  analysis: Analysis,
  results: Result[],
  outcomes: readonly (Outcome | undefined)[],
): Result[] {
  if (outcomes.every((outcome) => outcome?.accept === undefined)) return results;
  const counted = countedOf(analysis);
  const indices = new Map(counted.map((each, index) => [keyOf(each), index]));
  const proposals = outcomes.flatMap((outcome, position) => {
    if (outcome?.accept === undefined) return [];
    const index = indices.get(keyOf(outcome))!;
    const edit = outcome.accept !== wantOf(counted[index]!) && expectedEdit(analysis, counted[index]!, outcome.accept);
    return edit ? [{ index, position, edits: [edit], accept: outcome.accept }] : [];
  });

  const updated = [...results];
  for (const { index, position, edits } of readingBack(analysis, counted, proposals)) {
    const title = wantOf(counted[index]!) === '' ? 'Fill in the output' : 'Update the expected output';
    updated[position] = { ...results[position]!, update: { title, edits } };
  }
  return updated;
}

/**
 * The proposals after which the document has the same examples, each expecting what it should. Output can look like a
 * prompt, a tag or the end of its passage. All are tried at once, and halved only if one of them does harm.
 */
function readingBack<Each extends Proposal & { readonly accept: string }>(
  analysis: Analysis,
  counted: readonly Counted[],
  proposals: readonly Each[],
): Each[] {
  if (proposals.length === 0) return [];
  const next = withEdits(analysis, proposals);
  const again = countedOf(next);
  const faults = ({ passages }: Analysis): number => passages.reduce((sum, each) => sum + each.faults.length, 0);

  const isIntact =
    next.whyNotRunnable() === analysis.whyNotRunnable() &&
    faults(next) <= faults(analysis) &&
    again.length === counted.length &&
    again.every((each, index) => {
      const { example } = counted[index]!;
      return (
        each.example.skip === example.skip &&
        (example.kind === 'block' || each.example.source.text === example.source.text)
      );
    });
  const plain = (text: string): string => text.replaceAll('*\\/', '*/').replace(/[ \t]+$/gm, '');
  if (isIntact) return proposals.filter(({ index, accept }) => plain(wantOf(again[index]!)) === plain(accept));
  if (proposals.length === 1) return [];
  const half = proposals.length >> 1;
  return [proposals.slice(0, half), proposals.slice(half)].flatMap((part) => readingBack(analysis, counted, part));
}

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
