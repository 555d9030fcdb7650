import type { MappedText } from '../text/mapped-text.js';
import { replaceMapped } from '../text/split.js';
import type { Reading } from './reading.js';

/** A star and a slash, kept apart so that they do not end the comment around them. */
const escapedEnd = /\*(?:[\\ \u200b\u200d]\/|&#(?:47|x2[fF]);)/g;

/**
 * Code in a block comment has to escape the end of a comment of its own, but the same characters may be meant as
 * written, in a regular expression. So they are unescaped only where the code does not parse otherwise: first those
 * that end an inner comment, then all.
 */
export function closeInnerComments(
  { excerpt }: Reading,
  source: MappedText,
  parses: (code: string) => boolean,
): MappedText {
  if (excerpt.kind !== 'block-comment' || source.text.search(escapedEnd) < 0 || parses(source.text)) return source;
  let searched = 0;
  const closed = replaceMapped(source, escapedEnd, ({ 0: written, index }) => {
    const isOpen = source.text.slice(searched, index + 1).includes('/*');
    searched = index + written.length;
    return isOpen ? '*/' : written;
  });
  if (parses(closed.text)) return closed;
  const all = replaceMapped(source, escapedEnd, () => '*/');
  return parses(all.text) ? all : closed;
}
