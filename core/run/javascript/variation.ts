import type { Example, Passage } from '../../model/index.js';

const assumesDate = /\/\/.*\b(?:if|assuming|suppose|given)(?: that)? (?:today|now|the current (?:date|time)) is\b/i;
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

/** Why a claim that does not hold is nevertheless what its author means, if the text around it says so. */
export function variesBecause(
  passage: Passage,
  example: Example,
  expected: string,
  actual: string,
): string | undefined {
  if (assumesDate.test(example.source.text)) return 'it assumes another date than today';
  const isOneOutcome = speaksOfChance.test(proseOf(passage)) && shapeOf(expected) === shapeOf(actual);
  return isOneOutcome ? 'its text says that the result is left to chance' : undefined;
}
