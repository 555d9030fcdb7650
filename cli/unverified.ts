import { indexLines, nothingVerified } from '../core/index.js';
import { displayPath } from './display-path.js';
import type { FileReport } from './reporters/file-report.js';
import type { Target } from './targets.js';

/**
 * A report with the one finding of a run that verified nothing, if the settings of `target` ask for it. Every format
 * needs a place, so it stands on the first example of `first`, or else at the start of the target.
 */
export function unverifiedReport(target: Target, first: FileReport | undefined): FileReport | undefined {
  const finding = nothingVerified(target.project.settings, first?.examples()[0]?.span ?? { start: 0, end: 0 });
  if (!finding) return undefined;
  const text = first?.text ?? '';
  const lines = indexLines(text);
  return {
    file: displayPath(target.path),
    text,
    lines: () => lines,
    findings: [finding],
    examples: () => [],
    summary: { examples: 0, passed: 0, failed: 0, skipped: 0, unchecked: 0 },
    ...{ notUnderstood: 0, baselined: 0, fixed: 0, updated: 0 },
  };
}
