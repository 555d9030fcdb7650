import { analyse } from '../examples/analyse.js';
import type { Analysis, Result } from '../model/index.js';
import { applyEdits, type Edit } from '../text/edits.js';
import { expectedEdit } from './expected-edit.js';
import type { Outcome } from './language-runner.js';
import { countedOf, keyOf, type Counted } from './results.js';

interface Proposal {
  /** The index of its example among all that the document counts. An update never changes it. */
  readonly index: number;
  readonly edits: readonly Edit[];
}

export const withEdits = ({ path, text, project }: Analysis, proposals: readonly Proposal[]): Analysis =>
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
