import type { Analysis, Result } from '../model.js';
import { applyEdits, compatibleEdits } from '../text/edits.js';
import type { Outcome } from './language-runner.js';
import type { Runner } from './runner.js';

export function withUpdates(
  _analysis: Analysis,
  results: Result[],
  _outcomes: readonly (Outcome | undefined)[],
): Result[] {
  return results;
}

export function updateDocument(
  _runner: Runner,
  analysis: Analysis,
  results: readonly Result[],
): Promise<{ text: string; updated: number }> {
  const fixes = results.flatMap(({ verdict, update }) => (verdict === 'failed' && update ? [update] : []));
  return Promise.resolve({ text: applyEdits(analysis.text, compatibleEdits(fixes)), updated: fixes.length });
}
