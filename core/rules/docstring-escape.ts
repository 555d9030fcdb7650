import { reportFaults } from './fault-rule.js';
import type { Rule } from './rule.js';

export const docstringEscape: Rule = {
  id: 'docstring-escape',
  summary: 'A backslash in a docstring reaches its example as it was written.',
  defaultSeverity: 'warn',
  needsRun: false,
  fixable: true,
  check: reportFaults({
    escape: ({ subject }) => ({
      message: `Python decodes \`${subject}\` before the example is read, which breaks it. Make the docstring raw, or double the backslash`,
      repair: 'Make the docstring raw',
      alternative: 'Double the backslash',
    }),
  }),
};
