import type { Fault } from '../model/index.js';
import { reportFaults } from './fault-rule.js';
import type { Rule } from './rule.js';

const parserSays = ({ subject = '' }: Fault): string => subject.replace(/\s+/g, ' ').replace(/\.$/, '');

export const syntax: Rule = {
  id: 'syntax',
  summary: 'The code of an example parses.',
  defaultSeverity: 'error',
  needsRun: false,
  fixable: false,
  check: reportFaults({
    unparsable: (fault) => ({ message: `Syntax error: ${parserSays(fault)}` }),
    typo: ({ subject, meant }) => ({ message: subject!, repair: meant! }),
    'open-fence': () => ({ message: 'The block above has no closing fence, so it runs on into this one' }),
    'unreadable-claim': (fault) => ({
      message: `This block makes a claim, which cannot be checked because of a syntax error: ${parserSays(fault)}`,
    }),
    'not-understood': (fault) => ({
      message: `This block was not understood: ${parserSays(fault)}. If it is only a sketch, give it a skip mark`,
    }),
  }),
};
