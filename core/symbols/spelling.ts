import { editDistance } from '../text/nearest.js';

/** Each search reads every known name, so without a cap a file of unknown names would take quadratic time. */
const searchesPerFile = 200;

/** Finds what a name is a slip for, among the project's own names and those of the language. */
export type Speller = (name: string, own: () => Iterable<string>) => string | undefined;

/** A speller for one file. */
export function createSpeller(builtins: readonly string[]): Speller {
  let searches = 0;
  return (name, own) => {
    if (++searches > searchesPerFile) return undefined;
    // The language's names are never renamed, so only a slip of one key leads away from them.
    return likelyMeant(name, own()) ?? likelyMeant(name, builtins, 1);
  };
}

const sortedLetters = (word: string): string => [...word].sort().join('');
const withoutDigits = (word: string): string => word.replace(/\d/g, '');

/**
 * The known name that `name` is a slip for. A scope offers hundreds, so the likeness must be close.
 *
 * @example
 * likelyMeant('totla', ['total']) // => 'total'
 * likelyMeant('self', ['set']) // => undefined
 * likelyMeant('row2', ['row1']) // => undefined
 */
export function likelyMeant(
  name: string,
  known: Iterable<string>,
  allowed = name.length < 7 ? 1 : name.length < 12 ? 2 : 3,
): string | undefined {
  if (name.length < 3) return undefined;
  let best: string | undefined;
  let least = allowed + 1;
  for (const other of known) {
    if (Math.abs(other.length - name.length) >= least || (name.length < 5 && other[0] !== name[0])) continue;
    const distance = distanceOf(name, other);
    // Numbered names are siblings, not spellings of one another.
    if (distance < least && withoutDigits(other) !== withoutDigits(name)) [best, least] = [other, distance];
  }
  return best;
}

/** Case is free but for the first letter, which tells a class from a value. Two swapped letters are one slip. */
function distanceOf(name: string, other: string): number {
  const isCapital = (word: string): boolean => /^\p{Lu}/u.test(word);
  const edits = editDistance(name.toLowerCase(), other.toLowerCase());
  const slips = edits === 2 && sortedLetters(name) === sortedLetters(other) ? 1 : edits;
  return slips + (isCapital(name) === isCapital(other) ? 0 : 1);
}
