import { reportFaults } from './fault-rule.js';
import type { Rule } from './rule.js';

export const indentation: Rule = {
  id: 'indentation',
  summary: 'The lines of an example line up with its first prompt.',
  defaultSeverity: 'error',
  needsRun: false,
  fixable: true,
  check: reportFaults({
    'misaligned-prompt': () => ({ message: '`...` is not in the column of its `>>>`', repair: 'Line up the prompts' }),
    'outdented-output': () => ({
      message: 'This line is read as output, but starts left of its prompt. Indent it, or put a blank line above it',
      repair: 'Indent it as output',
      alternative: 'End the example with a blank line',
    }),
    'indented-code': () => ({
      message: 'Python does not allow this extra indentation after the prompt',
      repair: 'Remove the extra indentation',
    }),
  }),
};
