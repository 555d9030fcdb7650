import type { Flags } from '../compare/flags.js';
import { keepWildcards } from '../compare/keep-wildcards.js';
import { analyse } from '../examples/analyse.js';
import { startsLikeValue } from '../examples/claims/bare-values.js';
import { findComments } from '../hosts/javascript/comments.js';
import type { Analysis, Result } from '../model/index.js';
import { applyEdits, type Edit } from '../text/edits.js';
import { expectedEdit } from './expected-edit.js';
import type { Outcome } from './language-runner.js';
import { countedOf, keyOf, type Counted } from './results.js';
import { cautionOf, whyHarmful } from './update-safety.js';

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

/** Gives a result its update, where its outcome accepts text that does no harm, and that reads back as written. */
export function withUpdates(
  analysis: Analysis,
  results: Result[],
  outcomes: readonly (Outcome | undefined)[],
): Result[] {
  if (outcomes.every((outcome) => (outcome?.accept ?? outcome?.fill) === undefined)) return results;
  const counted = countedOf(analysis);
  const indices = new Map(counted.map((each, index) => [keyOf(each), index]));
  const updated = [...results];
  const withhold = (position: number, withheld: string): void => {
    const result = results[position]!;
    if (result.verdict === 'failed' && outcomes[position]!.accept !== undefined)
      updated[position] = { ...result, withheld };
  };

  const proposals = outcomes.flatMap((outcome, position) => {
    const text = outcome?.accept ?? outcome?.fill;
    if (!outcome || text === undefined) return [];
    const index = indices.get(keyOf(outcome))!;
    const want = wantOf(counted[index]!);
    const harm = outcome.accept === undefined ? undefined : whyHarmful(want, text);
    const accept = keepWildcards(want, text, flagsOf(outcome));
    const edit = harm === undefined && accept !== want && expectedEdit(analysis, counted[index]!, accept);
    // This holds unless the update reads back.
    withhold(
      position,
      harm ?? (accept === '' ? 'it printed nothing' : 'its result cannot be written there so that it reads back'),
    );
    return edit ? [{ index, position, edits: [edit], accept }] : [];
  });
  for (const { index, position, edits, accept } of readingBack(analysis, counted, proposals)) {
    const fix = { title: wantOf(counted[index]!) === '' ? 'Fill in the output' : 'Update the expected output', edits };
    const offer = outcomes[position]!.accept === undefined ? { fill: fix } : { update: fix };
    updated[position] = { ...results[position]!, ...offer, caution: cautionOf(accept, analysis.text) };
  }
  return updated;
}

/** In a JavaScript claim `...` needs no flag. Its value has been revised part by part, so only output is left to do. */
function flagsOf({ flags = new Set(), claim, example }: Outcome): Flags {
  if (!claim || example.language === 'python') return flags;
  return claim.kind === 'value' && startsLikeValue(claim.want.text) ? new Set() : new Set([...flags, 'ELLIPSIS']);
}

const parses = ({ host, path, text }: Analysis): boolean => host !== 'javascript' || findComments(path, text).parses;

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
    (parses(next) || !parses(analysis)) &&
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
