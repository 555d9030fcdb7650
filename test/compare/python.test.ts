import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { matchesOutput, terminated } from '../../core/compare/python.js';
import { matchesXdoctest } from '../../core/compare/xdoctest.js';
import { doctestFlags, useOracle } from '../run/python/oracle.js';
import { property } from '../support/property.js';

const layout = [
  [' ', '  ', '\n', '\t', ' \n', ''],
  ['\n\n', '\n<BLANKLINE>\n', '\n \n', '\n<BLANKLINE> \n'],
  ['a', 'b', '...', '.', 'a, b'],
];
const odd = [
  ['1', 'True', '0', 'False'],
  ['é', '\\xe9', '\u00a0', '😀', '\\U0001f600', '\u2028'],
  ['\r', '\f', '\v', '\x1c', ' '],
];
const numbers = [
  ['0.33', '0.333333333', '0.3333334', '.33', '0.35', '3.3e-1', '0.34'],
  ['1.', '1.0', '1', '1e0', '1.00000001', '+1.0', '-1.0', '1E0'],
  ['0.0', '1e-9', '-0.0', 'nan', 'inf', '-inf', '1e999'],
  [', ', ',', '(', '[ ', ')', 'j', '=', '-', '*', '}', '<'],
];
const literals = [
  ["'x'", "u'x'", "b'x'", 'U"x"', "br'x'", "r'x'", "au'x'"],
  ['1L', '1', "'<i4'", "'i8'", "'|S9'", "'S9'"],
];

/** Two texts that are alike, piece by piece, so that about as many match as do not. */
function pairs(kinds: string[][]) {
  const piece = fc.constantFrom(...kinds).chain((kind) => {
    const one = fc.constantFrom(...kind);
    return fc.oneof(
      one.map((each) => [each, each]),
      fc.tuple(one, one),
      fc.tuple(fc.constantFrom(kind[0]!, '...'), one),
    );
  });
  return fc
    .array(piece, { maxLength: 6 })
    .map((pieces) => [0, 1].map((side) => terminated(pieces.map((each) => each[side]).join(''))) as [string, string]);
}

const cases = (kinds: string[][], flags: string[]) => fc.tuple(pairs(kinds), fc.subarray(flags));
const textFlags = ['ELLIPSIS', 'NORMALIZE_WHITESPACE', 'DONT_ACCEPT_BLANKLINE'];

describe('doctest', () => {
  const { ask } = useOracle();
  property(
    'compares as it does, under every flag',
    cases([...layout, ...odd], doctestFlags),
    async ([[want, got], flags]) => {
      expect(matchesOutput(want, got, new Set(flags))).toBe(await ask('compare', 'doctest', want, got, flags));
    },
    3000,
  );
});

describe('pytest', () => {
  const { ask } = useOracle('pytest');
  const finite = numbers.map((kind) => kind.filter((each) => each !== '1e999'));
  property(
    'compares as it does',
    cases([...layout, ...finite, ...literals], [...textFlags, 'NUMBER', 'ALLOW_UNICODE', 'ALLOW_BYTES']).filter(
      // pytest itself raises on such an exponent.
      ([[want]]) => !/e[+-]?\d{3}/i.test(want),
    ),
    async ([[want, got], flags]) => {
      expect(matchesOutput(want, got, new Set(flags))).toBe(await ask('compare', 'pytest', want, got, flags));
    },
    2000,
  );
});

describe('doctestplus', () => {
  // Without NumPy, it takes every number to be close to infinity.
  const { ask } = useOracle('pytest_doctestplus', 'numpy');
  property(
    'compares as it does, and passes what doctest passes too',
    cases([...layout, ...numbers, ...literals], [...textFlags, 'FLOAT_CMP', 'FIX']),
    async ([[want, got], flags]) => {
      const asWritten = await ask('compare', 'doctestplus', want, got, flags);
      if (asWritten === null) return;
      const theirs =
        asWritten ||
        (await ask(
          'compare',
          'doctestplus',
          want,
          got,
          flags.filter((flag) => flag !== 'FLOAT_CMP'),
        )) ||
        (await ask('compare', 'doctest', want, got, flags));
      // Under FLOAT_CMP it also rejects the right number of blank lines, which we do not.
      if (!theirs && flags.includes('FLOAT_CMP') && /(?:^|\n)[ \t]*\n/.test(got)) return;
      expect(matchesOutput(want, got, new Set(flags))).toBe(theirs);
    },
    2000,
  );
});

describe('xdoctest', () => {
  const { ask } = useOracle('xdoctest');
  property(
    'compares as it does',
    cases(
      [...layout, literals[0]!, ["'", '"', '', '\x1b[1m']],
      [...textFlags, 'IGNORE_WHITESPACE', 'NORMALIZE_REPR'],
    ).filter(([[want]]) => want !== ''),
    async ([[want, got], flags]) => {
      const ours = matchesXdoctest(want, got, new Set(flags));
      // Inside quotes, xdoctest looks for the wildcards in the wrong text.
      if (
        ours &&
        flags.includes('NORMALIZE_REPR') &&
        /^\s*[ub]?['"].*\.\.\./is.test(want.replaceAll('<BLANKLINE>', '').replaceAll('\x1b[1m', ''))
      )
        return;
      expect(ours).toBe(await ask('compare', 'xdoctest', want, got, flags));
    },
    2000,
  );
});

test('a dot before a wildcard of xdoctest is text', () => {
  expect(['. x', 'x .'].map((got) => matchesXdoctest('. ...', got, new Set(['ELLIPSIS'])))).toEqual([true, false]);
});

test('the letter inside a literal with a prefix is no prefix', () => {
  expect(["b''\n", "b'b'\n"].map((got) => matchesOutput("b'b'\n", got, new Set(['ALLOW_BYTES'])))).toEqual([
    false,
    true,
  ]);
});

test('FLOAT_CMP takes several blank lines written in full, or as one', () => {
  const wants = ['1.0\n<BLANKLINE>\n<BLANKLINE>\nx\n', '1.0\n<BLANKLINE>\nx\n', '1.0\nx\n'];
  expect(wants.map((want) => matchesOutput(want, '1.00\n\n\nx\n', new Set(['FLOAT_CMP'])))).toEqual([
    true,
    true,
    false,
  ]);
});

test('FLOAT_CMP joins blank lines in pairs, as doctestplus does', () => {
  expect(matchesOutput(', \n\n', ', \n\n \n', new Set(['FLOAT_CMP']))).toBe(true);
});

test.for(['1', ' ', '1.', '\n', '.'])('the longest output of %j is compared without a hang', (unit) => {
  const got = `x${unit.repeat(1_000_000 / unit.length)}x\n`;
  const flags = new Set(['NUMBER', 'FLOAT_CMP', 'FIX', 'ELLIPSIS', 'NORMALIZE_REPR']);
  expect([matchesOutput('1.0 ... y\n', got, flags), matchesXdoctest('1.0 ... y\n', got, flags)]).toEqual([
    false,
    false,
  ]);
});
