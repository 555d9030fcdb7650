import { expect, test } from 'vitest';
import { presentationOf } from '../../cli/reporters/explanation.js';
import { diffOf } from '../../core/compare/diff.js';
import { mismatch } from '../../core/run/failures.js';

const failureOf = (expected: string, actual: string) => mismatch({ start: 0, end: 0 }, expected, actual);

function shown(expected: string, actual: string): string {
  const detail = diffOf(expected, actual, new Set());
  const finding = { ...failureOf(expected, actual), detail, rule: 'stale-output', severity: 'warn' } as const;
  const { headline, sections } = presentationOf(finding);
  return [headline, ...sections.map(({ text }) => text)].join('\n');
}

const headline = 'The result differs from the expected one';

test.each([
  ['3', '2', 'Expected `3`, but got `2`'],
  ['[1, 22, 3]', '[1, 25, 3]', `${headline}\n[1, 22, 3]\n     ^\n[1, 25, 3]\n     ^`],
  ["'日本 a'", "'日本 b'", `${headline}\n'日本 a'\n      ^\n'日本 b'\n      ^`],
  ['<A 0x...> 1', '<A 0x7f> 2', `${headline}\n<A 0x...> 1\n          ^\n<A 0x7f> 2\n         ^`],
  [
    'a\nb one\nc',
    'a\nb ore\nc',
    `${headline}\n--- expected\n+++ actual\n@@ -1,3 +1,3 @@\n a\n-b one\n?   ^\n+b ore\n?   ^\n c`,
  ],
])('%j against %j shows each value once', (expected, actual, report) => {
  expect(shown(expected, actual)).toBe(report);
});

test.each([
  ['a b', 'a\tb', 'white space: a tab where a space is expected'],
  ['a b', 'a  b', 'white space: a space too many'],
  ['a\nb', 'ab', 'white space: a line break is missing'],
  ['ab', 'a\u200bb', 'invisible characters: U+200B too many'],
  ['caf\u00e9', 'cafe\u0301', 'Unicode normalisation: decomposed (NFD) where composed (NFC) is expected'],
])('the difference between %j and %j is named', (expected, actual, name) => {
  expect(failureOf(expected, actual).message).toContain(`They differ only in ${name}`);
  expect(shown(expected, actual)).toContain(`only in ${name}`);
});

test('long values are quoted where they differ', () => {
  const [start, kept] = ['x'.repeat(200), 'x'.repeat(20)];
  expect(failureOf(`${start}1`, `${start}2`).message).toBe(`Expected \`…${kept}1\`, but got \`…${kept}2\``);
});
