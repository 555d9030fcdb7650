import {
  indexLines,
  lint,
  nothingVerified,
  summarise,
  type Analysis,
  type Fix,
  type Result,
  type RuleId,
  type Severity,
  type Summary,
} from '../core/index.js';

/** Lines and columns start at 1, and columns count UTF-16 units. The offsets of edits are indices into the text. */
export interface Finding {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly message: string;
  readonly expected?: string | undefined;
  readonly actual?: string | undefined;
  /** A diff or a stack. */
  readonly detail?: string | undefined;
  /** The same for the findings in several files that have one cause, such as a missing build step. */
  readonly cause?: string | undefined;
  /** Safe to apply without asking. */
  readonly fix?: Fix | undefined;
  /** Each needs a person's choice. */
  readonly suggestions: readonly Fix[];
  /** Writes the actual output over the stale one. */
  readonly update?: Fix | undefined;
}

export interface Report {
  readonly findings: readonly Finding[];
  readonly summary: Summary;
}

/** @param results absent if there was no run */
export function reportOf(analysis: Analysis, results?: readonly Result[]): Report {
  const lines = indexLines(analysis.text);
  const summary = summarise(analysis, results);
  const found = lint(analysis, results);
  const isUnverified =
    results && summary.passed + summary.failed === 0 && !found.some(({ rule }) => rule === 'unchecked');
  const unverified = isUnverified && nothingVerified(analysis.project.settings, { start: 0, end: 0 });
  const findings = (unverified ? [unverified, ...found] : found).map(({ span, suggestions = [], ...rest }): Finding => {
    const end = lines.positionAt(span.end);
    return { ...lines.positionAt(span.start), endLine: end.line, endColumn: end.column, ...rest, suggestions };
  });
  return { findings, summary };
}
