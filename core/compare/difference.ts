// Where two lines differ, and what it is if the eye cannot tell.
import { lazy } from '../installation.js';
import type { Span } from '../text/span.js';
import { matchesWildcards } from './text.js';

const library = lazy<typeof import('diff')>('diff');

/** The offset of the first difference, which never splits a character. */
export function firstDifference(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at > 0 && /[\ud800-\udbff]/.test(a[at - 1]!) ? at - 1 : at;
}

/**
 * The stretches of each line that the other lacks. Undefined if they share too little for that to help.
 *
 * @example
 * differingSpans('[1, 2, 3]', '[1, 5, 3]') // => [[{ start: 4, end: 5 }], [{ start: 4, end: 5 }]]
 */
export function differingSpans(expected: string, actual: string): [Span[], Span[]] | undefined {
  const tokensOf = (text: string): string[] => text.match(/[\p{L}\p{M}\p{N}_]+|[^]/gu) ?? [];
  const changes = library().diffArrays(tokensOf(expected), tokensOf(actual), { maxEditLength: 200 });
  if (!changes) return undefined;
  const spans: [Span[], Span[]] = [[], []];
  const at = [0, 0];
  let marked = 0;
  for (let index = 0; index < changes.length; index++) {
    const { added, removed, value } = changes[index]!;
    const text = value.join('');
    const replacement = removed && changes[index + 1]?.added ? changes[++index]!.value.join('') : '';
    const sides = added ? ['', text] : removed ? [text, replacement] : [text, text];
    // Words are paired first, so that letters which they share by chance are not, and then cut down to what differs.
    const head = firstDifference(sides[0]!, sides[1]!);
    const tail = firstDifference(
      ...(sides.map((side) => [...side.slice(head)].reverse().join('')) as [string, string]),
    );
    const isWildcard = text.includes('...') && !added && matchesWildcards(sides[0]!, sides[1]!);
    sides.forEach((side, which) => {
      const span = { start: at[which]! + head, end: at[which]! + side.length - tail };
      if (span.end > span.start && !isWildcard) marked += spans[which]![spans[which]!.push(span) - 1]!.end - span.start;
      at[which]! += side.length;
    });
  }
  return marked <= (expected.length + actual.length) * 0.75 ? spans : undefined;
}

const names: Record<string, string> = {
  ' ': 'a space',
  '\t': 'a tab',
  '\n': 'a line break',
  '\r': 'a carriage return',
  '\u00a0': 'a no-break space (U+00A0)',
};
const unseen = /[\s\p{Cc}\p{Default_Ignorable_Code_Point}]/gu;

const codeOf = (character: string): string =>
  `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;

function formOf(text: string): string {
  return text === text.normalize('NFC')
    ? 'composed (NFC)'
    : text === text.normalize('NFD')
      ? 'decomposed (NFD)'
      : 'mixed';
}

/**
 * Names a difference that cannot be seen. It completes "they differ only in".
 *
 * @example
 * invisibleDifference('a b', 'a\tb') // => 'white space: a tab where a space is expected'
 * invisibleDifference('a', 'b') // => undefined
 */
export function invisibleDifference(expected: string, actual: string): string | undefined {
  if (expected === actual) return undefined;
  if (expected.normalize() === actual.normalize()) {
    return `Unicode normalisation: ${formOf(actual)} where ${formOf(expected)} is expected`;
  }
  if (expected.replace(unseen, '').normalize() !== actual.replace(unseen, '').normalize()) return undefined;
  const [before, after] = [expected.normalize(), actual.normalize()];
  const at = firstDifference(before, after);
  const [want, got] = [before, after].map(
    (text) => new RegExp(`^${unseen.source}`, 'u').exec(text.slice(at, at + 2))?.[0],
  );
  const nameOf = (character: string): string => names[character] ?? codeOf(character);
  const what =
    want && got
      ? `${nameOf(got)} where ${nameOf(want)} is expected`
      : got
        ? `${nameOf(got)} too many`
        : `${nameOf(want!)} is missing`;
  return `${/^\s*$/.test((want ?? '') + (got ?? '')) ? 'white space' : 'invisible characters'}: ${what}`;
}
