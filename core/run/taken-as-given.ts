import type { Analysis } from '../model/index.js';
import { wordsOf } from '../symbols/scopes.js';

/** A name that this many comments or docstrings of a file lack is their convention, and one finding tells of it. */
const convention = 5;

const usesOf = new WeakMap<Analysis, Map<string, number>>();

export function isTakenAsGiven(analysis: Analysis, name: string): boolean {
  let uses = usesOf.get(analysis);
  if (!uses) {
    usesOf.set(analysis, (uses = new Map<string, number>()));
    for (const { examples } of analysis.passages)
      for (const word of new Set(examples.flatMap(({ source }) => wordsOf(source.text))))
        uses.set(word, (uses.get(word) ?? 0) + 1);
  }
  return (uses.get(name) ?? 0) >= convention;
}
