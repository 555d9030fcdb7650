import { reportsOf } from './run-reports.js';
import type { Rule } from './rule.js';

export const staleOutput: Rule = {
  id: 'stale-output',
  summary: 'An example gives a result other than the one written, or one of its assertions fails.',
  defaultSeverity: 'warn',
  needsRun: true,
  fixable: false,
  check: (_analysis, results) => reportsOf(results, 'mismatch'),
};
