import { reportsOf } from './run-reports.js';
import type { Rule } from './rule.js';

export const unexpectedError: Rule = {
  id: 'unexpected-error',
  summary: 'An example throws, hangs or crashes, or its module does not load.',
  defaultSeverity: 'warn',
  needsRun: true,
  fixable: false,
  check: (_analysis, results) => reportsOf(results, 'error'),
};
