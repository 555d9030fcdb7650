import type { FileReport } from './file-report.js';

const counters = [
  ...['files', 'examples', 'passed', 'failed', 'skipped', 'unchecked', 'errors', 'warnings'],
  // Findings that `--fix` or `--update` would mend.
  ...['fixable', 'updatable'],
  ...['fixed', 'updated', 'rewrittenFiles'],
] as const;

export type Totals = Record<(typeof counters)[number], number>;

export const noTotals = (): Totals => Object.fromEntries(counters.map((name) => [name, 0])) as Totals;

/** Counts one checked file. It has no report if it could not hold an example. */
export function addToTotals(totals: Totals, report: FileReport | undefined): void {
  totals.files++;
  if (!report) return;
  for (const key of ['examples', 'passed', 'failed', 'skipped', 'unchecked'] as const)
    totals[key] += report.summary[key];
  for (const { severity, fix, update } of report.findings) {
    totals[severity === 'error' ? 'errors' : 'warnings']++;
    if (fix) totals.fixable++;
    if (update) totals.updatable++;
  }
  totals.fixed += report.fixed;
  totals.updated += report.updated;
  if (report.fixed + report.updated > 0) totals.rewrittenFiles++;
}
