import { reportFaults } from './fault-rule.js';
import type { Rule } from './rule.js';

export const syntax: Rule = {
  id: 'syntax',
  summary: 'The code of an example parses.',
  defaultSeverity: 'error',
  needsRun: false,
  fixable: false,
  check: reportFaults({
    unparsable: ({ subject = '' }) => ({ message: `Syntax error: ${subject.replace(/\s+/g, ' ').replace(/\.$/, '')}` }),
  }),
};
