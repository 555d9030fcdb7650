import { reportFaults } from './fault-rule.js';
import type { Rule } from './rule.js';

export const expectedOutput: Rule = {
  id: 'expected-output',
  summary: 'Expected output is written so that it can match.',
  defaultSeverity: 'warn',
  needsRun: false,
  fixable: true,
  check: reportFaults({
    'traceback-header': ({ meant }) => ({
      message: `An exception is expected only under the exact line \`${meant}\`, in the column of the prompt`,
      repair: 'Correct the header',
    }),
    'group-header': () => ({
      message:
        "`doctest` does not know an exception group's header. Write `Traceback (most recent call last):` and then the group's own line",
    }),
    'no-exception-line': () => ({
      message: 'An indented line is read as part of the stack. Start the exception in the column of `Traceback`',
    }),
    blankline: () => ({
      message: 'An empty line of output is written exactly `<BLANKLINE>`, in the column of the prompt',
      repair: 'Write `<BLANKLINE>`',
    }),
    'fence-in-output': () => ({
      message: '`doctest` reads this closing fence as expected output. Put a blank line above it',
      repair: 'Insert a blank line',
    }),
  }),
};
