import { languageOfLabel } from '../languages/labels.js';
import type { Language } from '../model/index.js';
import type { Marks } from './excerpt.js';

export interface Info {
  /** Undefined if the block has no label. */
  readonly language: Language | 'foreign' | undefined;
  readonly label: string | undefined;
  readonly marks: Marks;
}

const skipWords = new Set(['ignore', 'skip', 'notest', 'compile_fail', 'skip-type-checking', 'example-bad']);
const noRunWords = new Set(['no_run', 'no-run']);
export const fenceWords: readonly string[] = [...skipWords, ...noRunWords];

/** The label and the bare words after a fence, without titles and other attributes. */
export const wordsOfInfo = (info: string): string[] =>
  info
    .replace(/[\w-]+=(?:"[^"]*"|'[^']*'|\{[^}]*\}|[^\s}]*)|"[^"]*"|\[[^\]]*\]/g, ' ')
    .split(/[\s,{}]+/)
    .map((word) => word.replace(/^\./, ''))
    .filter((word) => word !== '' && !word.startsWith('#'));

/**
 * Reads the text after a fence: its label, and the words that keep the block from being checked or run.
 *
 * @example
 * readInfo('ts title="skip.ts" {1,3}').language // => 'typescript'
 * readInfo('{.python .skip}').marks.skip // => 'its fence is marked `skip`'
 */
export function readInfo(info: string): Info {
  const words = wordsOfInfo(info);
  const skip = words.find((word) => skipWords.has(word));
  const noRun = words.find((word) => noRunWords.has(word));
  const label = words.find((word) => word !== skip && word !== noRun)?.replace(/[:=].*/, '');
  return {
    language: label === undefined ? undefined : (languageOfLabel(label) ?? 'foreign'),
    label,
    marks: {
      info,
      skip: skip && `its fence is marked \`${skip}\``,
      noRun: noRun && `its fence is marked \`${noRun}\``,
    },
  };
}
