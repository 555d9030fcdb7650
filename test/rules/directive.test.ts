import { test } from 'vitest';
import { check, text } from '../support/check.js';

test('an unknown flag gets the nearest as a suggestion', () => {
  check(
    'a.rst',
    text`
      >>> f()  # doctest: +ELIPSIS
                          ^^^^^^^^ directive
    `,
    { message: 'Did you mean `+ELLIPSIS`?', suggested: ['>>> f()  # doctest: +ELLIPSIS\n'] },
  );
});

test('a flag that resembles none points to `customFlags`', () => {
  check('a.rst', '>>> f()  # doctest: +WINDOWS\n                    ^^^^^^^^ directive\n', { message: 'customFlags' });
  check('a.rst', '>>> f()  # doctest: +WINDOWS\n', { settings: { customFlags: ['WINDOWS'] } });
});

test.each([
  ['SKIP', '+SKIP'],
  ['+skip', '+SKIP'],
  ['-ellipsis', '-ELLIPSIS'],
  ['+ SKIP', '+SKIP'],
])('`%s` is fixed', (written, meant) => {
  check('a.rst', `>>> f()  # doctest: ${written}\n${' '.repeat(20)}${'^'.repeat(written.length)} directive\n`, {
    fixed: `>>> f()  # doctest: ${meant}\n`,
  });
});

test('in JavaScript', () => {
  check(
    'a.js',
    text`
      // >>> f()  // doctest: +number
                              ^^^^^^^ directive
      // 1.5
    `,
    { fixed: '// >>> f()  // doctest: +NUMBER\n// 1.5\n' },
  );
});

test('a comment after the flags', () => {
  check(
    'a.rst',
    text`
      >>> f()  # doctest: +SKIP  # slow
                                 ^^^^^^ directive
    `,
    { suggested: ['>>> f()  # slow  # doctest: +SKIP\n'] },
  );
});

test('a remark after the flags is one finding', () => {
  check(
    'a.rst',
    text`
      >>> f()  # doctest: +SKIP because it is slow
                                ^^^^^^^ directive
    `,
  );
});

test('a directive with no code', () => {
  check('a.rst', '>>> # doctest: +SKIP\n               ^^^^^ directive\n>>> f()\n', { message: 'no code' });
});

test('flags may be listed with commas or spaces, on any line of the code', () => {
  check('a.rst', '>>> f(1,  # doctest: +ELLIPSIS, -SKIP +FAIL_FAST\n... 2)\n... # doctest:+NORMALIZE_WHITESPACE\n');
});

test('text in a string is no directive', () => {
  check('a.rst', '>>> parse("# doctest: +NOTHING")\n');
});

test('a flag of another runner is unknown under `doctest`', () => {
  check('a.rst', '>>> f()  # doctest: +FLOAT_CMP\n                    ^^^^^^^^^^ directive\n', {
    settings: { python: { runner: 'doctest', setup: '', teardown: '' } },
  });
});

test("xdoctest's directives may stand alone, and take arguments", () => {
  check('a.py', '"""\n>>> # doctest: +REQUIRES(--show, module:numpy)\n>>> f()  # doctest: +SKIP(slow)\n"""\n', {
    settings: { python: { runner: 'xdoctest', setup: '', teardown: '' } },
  });
});
