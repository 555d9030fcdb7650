import { reportFaults } from './fault-rule.js';
import type { Rule } from './rule.js';

export const continuation: Rule = {
  id: 'continuation',
  summary: 'Each statement starts with `>>>` and goes on with `...`.',
  defaultSeverity: 'error',
  needsRun: false,
  fixable: true,
  check: reportFaults({
    'missing-continuation': () => ({
      message: 'This line continues the statement, but without `...` it is read as output',
      repair: 'Insert `...`',
    }),
    'prompt-in-statement': () => ({
      message: 'This line continues the statement above, so its prompt is `...`, not `>>>`',
      repair: 'Write `...`',
    }),
    'second-statement': () => ({
      message: 'This line starts a new statement, so its prompt is `>>>`, not `...`',
      repair: 'Write `>>>`',
    }),
  }),
};
