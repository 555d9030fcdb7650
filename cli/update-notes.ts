import { indexLines, lint, type Analysis, type Result } from '../core/index.js';
import { displayPath } from './display-path.js';
import type { Messages } from './messages.js';

function placer({ path, text }: Analysis): (result: Result) => string {
  const lines = indexLines(text);
  return ({ span }) => `${displayPath(path)}:${lines.positionAt(span.start).line}`;
}

/** Says what `updated`, the text that is about to be written, holds of this machine. */
export function warnOfUpdates(
  analysis: Analysis,
  results: readonly Result[],
  updated: string,
  messages: Messages,
): void {
  if (updated === analysis.text) return;
  const placeOf = placer(analysis);
  for (const result of results) {
    const isKept = result.verdict === 'failed' && result.update?.edits.every(({ text }) => updated.includes(text));
    if (result.caution && isKept) messages.warning(`${placeOf(result)}: The new text holds ${result.caution}.`);
  }
}

/** Says why each result that still differs was left as it is. */
export function explainLeft(analysis: Analysis, results: readonly Result[], messages: Messages): void {
  const placeOf = placer(analysis);
  const reported = new Set(lint(analysis, results).map(({ update }) => update));
  for (const result of results) {
    const isRefuted = result.verdict === 'failed' && result.update && reported.has(result.update) && !messages.troubled;
    const cause = result.withheld ?? (isRefuted ? 'its new output did not hold on a second run' : undefined);
    if (cause) messages.note(`${placeOf(result)}: Not updated, because ${cause}.`);
  }
}
