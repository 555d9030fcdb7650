import { reportFaults } from './fault-rule.js';
import type { Rule } from './rule.js';

export const directive: Rule = {
  id: 'directive',
  summary: 'A `doctest:` comment names known flags, each with its sign.',
  defaultSeverity: 'error',
  needsRun: false,
  fixable: true,
  check: reportFaults({
    'unknown-flag': ({ subject, meant }) => ({
      message: `Unknown flag \`${subject}\`. ${meant ? `Did you mean \`${meant}\`?` : 'If the project defines it, list it in `customFlags`'}`,
      repair: `Write \`${meant}\``,
    }),
    'unsigned-flag': ({ meant }) => ({
      message: `A flag needs \`+\` or \`-\` right before it: \`${meant}\``,
      repair: `Write \`${meant}\``,
    }),
    'miscased-flag': ({ meant }) => ({
      message: `Flags are written in capitals: \`${meant}\``,
      repair: `Write \`${meant}\``,
    }),
    'comment-after-directive': () => ({
      message: 'A comment after a directive is read as more flags. Put it before the directive',
      repair: 'Move the comment before the directive',
    }),
    'fence-word': ({ subject, meant }) => ({
      message: `\`${subject}\` is no fence word. Did you mean \`${meant}\`? If it is your own, list it in \`skipWords\``,
      repair: `Write \`${meant}\``,
    }),
    'directive-without-code': () => ({
      message: 'This directive has no code to apply to. Put it at the end of the line of code',
    }),
  }),
};
