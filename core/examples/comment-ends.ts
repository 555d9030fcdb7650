import type { MappedText } from '../text/mapped-text.js';
import { replaceMapped } from '../text/split.js';
import type { Reading } from './faults.js';

/**
 * Code in a block comment has to escape the end of a comment of its own, but the same characters may be meant as
 * written, in a regular expression. So they end an inner comment only where the code does not parse otherwise.
 */
export function closeInnerComments(
  { excerpt }: Reading,
  source: MappedText,
  parses: (code: string) => boolean,
): MappedText {
  if (excerpt.kind !== 'block-comment' || !/\*[\\ \u200b\u200d]\//.test(source.text) || parses(source.text))
    return source;
  let searched = 0;
  return replaceMapped(source, /\*[\\ \u200b\u200d]\//g, ({ 0: written, index }) => {
    const isOpen = source.text.slice(searched, index + 1).includes('/*');
    searched = index + written.length;
    return isOpen ? '*/' : written;
  });
}
