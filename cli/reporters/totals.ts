import type { Finding, RuleId } from '../../core/index.js';
import type { FileReport } from './file-report.js';

const counters = [
  ...['files', 'examples', 'passed', 'failed', 'skipped', 'unchecked', 'errors', 'warnings'],
  ...['notUnderstood', 'baselined'],
  // Findings that `--fix` or `--update` would remove.
  ...['fixable', 'updatable'],
  ...['fixed', 'updated', 'rewrittenFiles'],
] as const;

export interface Totals extends Record<(typeof counters)[number], number> {
  readonly byRule: Map<RuleId, { count: number; fixable: number }>;
}

export const noTotals = (): Totals =>
  ({ ...Object.fromEntries(counters.map((name) => [name, 0])), byRule: new Map() }) as Totals;

export function addFinding(totals: Totals, { rule, severity, fix, update }: Finding): void {
  totals[severity === 'error' ? 'errors' : 'warnings']++;
  if (fix) totals.fixable++;
  if (update) totals.updatable++;
  const { count, fixable } = totals.byRule.get(rule) ?? { count: 0, fixable: 0 };
  totals.byRule.set(rule, { count: count + 1, fixable: fixable + (fix ? 1 : 0) });
}

/** Counts one checked file. It has no report if it could not hold an example. */
export function addToTotals(totals: Totals, report: FileReport | undefined): void {
  totals.files++;
  if (!report) return;
  for (const key of ['examples', 'passed', 'failed', 'skipped', 'unchecked'] as const)
    totals[key] += report.summary[key];
  for (const finding of report.findings) addFinding(totals, finding);
  for (const key of ['notUnderstood', 'baselined', 'fixed', 'updated'] as const) totals[key] += report[key];
  if (report.fixed + report.updated > 0) totals.rewrittenFiles++;
}
