import type { Flags } from './flags.js';

// `doctest` escapes all that is not ASCII before it compares, so only ASCII counts as white space.
/* eslint-disable no-control-regex */
const whitespace = /[ \t-\r\x1c-\x1f]+/;
const blankLine = /^[ \t\v\f\r\x1c-\x1f]*$/;
const markerLine = /^<BLANKLINE>[ \t\v\f\r\x1c-\x1f]*$/;
/* eslint-enable no-control-regex */

/**
 * Whether printed text matches under the rules of Python's `doctest`. Each text is empty or ends with a line end.
 *
 * @example
 * matchesText('[1, ...]\n', '[1, 2, 3]\n', new Set(['ELLIPSIS'])) // => true
 */
export function matchesText(want: string, got: string, flags: Flags): boolean {
  [want, got] = [escapeNonAscii(want), escapeNonAscii(got)];
  if (want === got) return true;
  if (!flags.has('DONT_ACCEPT_TRUE_FOR_1') && ['1\nTrue\n', '0\nFalse\n'].includes(want + got) && want.length === 2) {
    return true;
  }
  if (!flags.has('DONT_ACCEPT_BLANKLINE')) {
    want = emptyMarkers(want);
    got = got
      .split('\n')
      .map((line) => (blankLine.test(line) ? '' : line))
      .join('\n');
    if (want === got) return true;
  }
  if (flags.has('NORMALIZE_WHITESPACE')) [want, got] = [collapse(want), collapse(got)];
  return flags.has('ELLIPSIS') ? matchesWildcards(want, got) : want === got;
}

/** Whether `got` is `want` with any text, or none, in place of each `...`. It takes linear time. */
export function matchesWildcards(want: string, got: string): boolean {
  const [first = '', ...middle] = want.split('...');
  const last = middle.pop();
  if (last === undefined) return want === got;
  if (!got.startsWith(first) || !got.endsWith(last)) return false;
  let position = first.length;
  for (const piece of middle) {
    const found = got.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return position <= got.length - last.length;
}

/** Printed text as it is written under a prompt: blank lines marked, and no final line end. */
export function markBlankLines(got: string): string {
  if (got === '') return '';
  return got
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => (blankLine.test(line) ? '<BLANKLINE>' : line))
    .join('\n');
}

/** Expected text with each `<BLANKLINE>` turned into what it stands for. */
export function emptyMarkers(want: string): string {
  return want
    .split('\n')
    .map((line) => (markerLine.test(line) ? '' : line))
    .join('\n');
}

const collapse = (text: string): string => text.split(whitespace).filter(Boolean).join(' ');

function escapeNonAscii(text: string): string {
  return text.replace(/[^\0-\x7f]/gu, (character) => {
    const code = character.codePointAt(0)!;
    const [letter, width] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
    return `\\${letter}${code.toString(16).padStart(width, '0')}`;
  });
}
