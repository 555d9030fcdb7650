import type { Passage } from '../../model.js';

const speaksOfChance = /\brandom|\bshuffl|\bunique (?:\w+ )?id|\buuid/i;

/** What is said outside the examples: the prose of a comment, or the heading above a fence. */
function proseOf({ kind, name, content, examples }: Passage): string {
  if (kind === 'code-block') return name;
  return content.text.slice(0, content.fromFile(examples[0]!.span.start));
}

/** A printed value with its strings and numbers taken out. */
const shapeOf = (text: string): string =>
  text
    .replace(/(['"`])((?:\\.|(?!\1)[^\\])*)\1(\s*:)?/g, (_, _quote, key: string, colon?: string) =>
      colon ? `${key}:` : '""',
    )
    .replace(/-?\b\d[\d.e+-]*/g, '0')
    .replace(/\s|;\s*$/g, '');

/**
 * Whether a claim shows one of the values that a function may return: its passage speaks of chance, and the value
 * differs only in its strings and numbers.
 */
export const isOneOutcome = (passage: Passage, expected: string, actual: string): boolean =>
  speaksOfChance.test(proseOf(passage)) && shapeOf(expected) === shapeOf(actual);
