import { describe, expect, test } from 'vitest';
import { pretty } from '../../../cli/reporters/pretty.js';
import { indexLines, type Finding } from '../../../core/index.js';
import { faulty, inProject, mended } from '../run-cli.js';

/** The report on a finding that stands between « and » in `marked`, in a terminal of 50 columns. */
function show(marked: string, finding: Partial<Finding> = {}) {
  const text = marked.replace(/[«»]/g, '');
  const span = { start: marked.indexOf('«'), end: marked.indexOf('»') - 1 };
  let written = '\n';
  const write = (data: unknown) => void (written += data);
  const output = { isTerminal: false, columns: 50, paint: (plain: string) => plain, write, onFailure() {} };
  pretty({ output, verbose: false }).file({
    file: 'a.py',
    text,
    lines: () => indexLines(text),
    findings: [{ rule: 'syntax', severity: 'error', message: 'Oops', span, ...finding }],
    examples: () => [],
    summary: { examples: 1, passed: 0, failed: 0, skipped: 0, unchecked: 0 },
    fixed: 0,
    updated: 0,
  });
  return written.trimEnd();
}

test('a finding stands in its context, over the change that mends it', () => {
  const fix = { title: 'Insert a space', edits: [{ start: 21, end: 21, text: ' ' }] };
  expect(show(`${'\r\n'.repeat(6)}a\r\nb\r\n«>>>»1\r\n1\r\nc`, { fix })).toBe(`
error[syntax]: Oops
  --> a.py:9:1
   |
 7 | a
 8 | b
 9 | >>>1
   | ^^^
10 | 1
   |
help: Insert a space (--fix)
 9 - >>>1
 9 + >>> 1`);
});

test('carets line up after tabs, wide characters and controls', () => {
  expect(show('\uFEFF\t日😀e\u0301\x1b\u202E «語»')).toContain(`
1 |     日😀e\u0301␛<U+202E> 語
  |                    ^^
`);
});

test('an empty span at the end of the file has a caret', () => {
  expect(show('f(«»')).toContain('\n1 | f(\n  |   ^\n');
});

test('a long line is cut around the finding', () => {
  expect(show(`short\n${'a'.repeat(5000)}«X»${'b'.repeat(5000)}`)).toContain(`
1 | short
2 | …${'a'.repeat(21)}X${'b'.repeat(21)}…
  |  ${' '.repeat(21)}^
`);
});

test('a long span is cut in the middle, and its margins have no carets', () => {
  expect(show(` * «one\n * two\n\n${' * more\n'.repeat(20)} * end»`)).toContain(`
 1 |  * one
   |    ^^^
 2 |  * two
   |    ^^^
 3 |
 4 |  * more
   |    ^^^^
...
24 |  * end
   |    ^^^
`);
});

test('expected and actual are shown unless the message or a diff already has them', () => {
  const stale = { rule: 'stale-output', expected: '1\n2', actual: '' } as const;
  expect(show('«1»', stale)).toContain('\n  = expected: 1\n              2\n  = actual:   nothing');
  expect(show('«1»', { ...stale, detail: '-1\n-2' })).toMatch(/\|\n {2}= -1\n {4}-2$/);
  expect(show('«1»', { ...stale, expected: '1', message: 'Expected `1`' })).toMatch(/\|$/);
});

describe('the command', () => {
  test('closes with what was found and what to do', () => {
    expect(inProject({ 'a.rst': faulty }).cli().stdout).toMatch(
      /\n\nChecked 1 example in 1 file: 1 error.\n--fix fixes 1 finding.\n$/,
    );
    expect(inProject({ 'a.rst': mended }).cli().stdout).toBe(
      'Checked 1 example in 1 file: no findings.\nNo example was executed; --run also checks their results.\n',
    );
  });

  test.each([
    [{}, false],
    [{ FORCE_COLOR: '1' }, true],
    [{ FORCE_COLOR: '1', NO_COLOR: '1' }, false],
  ])('into a pipe, under %j, has colour: %s', (env, coloured) => {
    expect(inProject({ 'a.rst': faulty }, env).cli().stdout.includes('\x1b[31m')).toBe(coloured);
  });
});
