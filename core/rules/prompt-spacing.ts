import { reportFaults } from './fault-rule.js';
import type { Rule } from './rule.js';

function spaceName(character: string): string {
  const code = `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\u00a0\u2007\u202f]/.test(character) ? `A non-breaking space (${code})` : `The invisible character ${code}`;
}

export const promptSpacing: Rule = {
  id: 'prompt-spacing',
  summary: 'A prompt is `>>>` or `...`, followed by a space.',
  defaultSeverity: 'error',
  needsRun: false,
  fixable: true,
  check: reportFaults({
    'no-space': ({ subject }) => ({ message: `Missing space after \`${subject}\``, repair: 'Insert a space' }),
    'odd-space': ({ subject = '' }) => ({
      message: `${spaceName(subject)} follows the prompt, where only a plain space will do`,
      repair: 'Replace it with a space',
    }),
    'prompt-length': ({ subject }) => ({ message: `A prompt is \`>>>\`, not \`${subject}\``, repair: 'Write `>>>`' }),
    'wildcard-after-source': () => ({
      message:
        'Right under the code, `...` is read as a prompt. If it is output, start the line with some of the real text',
    }),
  }),
};
