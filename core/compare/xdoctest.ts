import { stripVTControlCharacters } from 'node:util';
import type { Flags } from './flags.js';
import { withoutPrefix } from './python.js';
import { matchesWildcards } from './text.js';

/** Takes away what xdoctest never compares, and then what the flags say. */
function normalise(text: string, flags: Flags): string {
  const visible = withoutPrefix(withoutPrefix(stripVTControlCharacters(text), 'u'), 'b')
    .trimEnd()
    .split('\n')
    // A terminal shows only what follows the last carriage return.
    .map((line) => line.trimEnd().split('\r').at(-1))
    .join('\n');
  if (flags.has('IGNORE_WHITESPACE')) return visible.replace(/\s+/g, '');
  return flags.has('NORMALIZE_WHITESPACE') ? visible.trim().replace(/\s+/g, ' ') : visible;
}

const unquoted = (text: string): string => (/^(['"])(?:[^]*\1)?$/.test(text) ? text.slice(1, -1) : text);

/** A dot that comes to stand next to a wildcard must not be read as its start. */
const withoutDots = (text: string): string => text.replaceAll('.', '\ue000');

/** A wildcard takes the white space around it along. */
const tightened = (want: string): string =>
  want
    .split('...')
    .map((piece, index, { length }) =>
      index === 0 ? piece.trimEnd() : index < length - 1 ? piece.trim() : piece.trimStart(),
    )
    .map(withoutDots)
    .join('...');

/**
 * Whether output matches under the rules of xdoctest.
 *
 * @example
 * matchesXdoctest('text\n', "'text'", new Set(['NORMALIZE_REPR'])) // => true
 */
export function matchesXdoctest(want: string, got: string, flags: Flags): boolean {
  if (want === got) return true;
  if (!flags.has('DONT_ACCEPT_BLANKLINE')) want = want.replaceAll('<BLANKLINE>', '');
  [want, got] = [normalise(want, flags), normalise(got, flags)];
  const matches = (a: string, b: string): boolean =>
    a === b || (flags.has('ELLIPSIS') && a.includes('...') && matchesWildcards(tightened(a), withoutDots(b)));
  return (
    matches(want, got) ||
    (flags.has('NORMALIZE_REPR') && (matches(want, unquoted(got)) || matches(unquoted(want), got)))
  );
}
