import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyse, createProjectLoader, lint } from '../../core/index.js';
import { defaultSettings } from '../../core/model/settings.js';
import { check, text } from '../support/check.js';
import { makeProject } from '../support/project.js';

const header = 'Traceback (most recent call last):';
const under = (line: string) => `${line}\n${'^'.repeat(line.length)} expected-output\n`;

test.each(['Traceback (most recent call last)', 'traceback (most recent call last):', 'Traceback:'])(
  'the header `%s`',
  (written) => {
    check('a.rst', `>>> 1 / 0\n${under(written)}ZeroDivisionError: division by zero\n`, {
      fixed: `>>> 1 / 0\n${header}\nZeroDivisionError: division by zero\n`,
    });
  },
);

test('both headers that `doctest` knows', () => {
  check('a.rst', `>>> f()\n${header}\n  ...\nKeyError: 1\n>>> f()\nTraceback (innermost last):\nKeyError: 1\n`);
});

test('code that prints may print any header', () => {
  check('a.rst', '>>> print(report)\nTraceback:\nKeyError: 1\n');
});

test('the header of an exception group', () => {
  check(
    'a.rst',
    text`
      >>> run()
      + Exception Group Traceback (most recent call last):
      ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ expected-output
      | ExceptionGroup: two (2 sub-exceptions)
    `,
  );
});

test('an exception that is indented like the stack', () => {
  check('a.rst', `>>> f()\n${header}\n  KeyError: 1\n  ^^^^^^^^^^^ expected-output\n`);
});

test.each(['<BLANK LINE>', '<blankline>', '<BLANKLNE>'])('`%s` for an empty line', (written) => {
  check('a.rst', `>>> show()\na\n${under(written)}b\n`, { fixed: '>>> show()\na\n<BLANKLINE>\nb\n' });
});

test('a marker that the code itself names is left alone', () => {
  check('a.rst', '>>> print("<blankline>")\n<blankline>\n');
});

test('a closing fence in a docstring, which `doctest` reads as output', () => {
  check('a.py', 'def f():\n    """\n    ```pycon\n    >>> f()\n    1\n    ```\n    ^^^ expected-output\n    """\n', {
    fixed: 'def f():\n    """\n    ```pycon\n    >>> f()\n    1\n\n    ```\n    """\n',
    settings: { python: { ...defaultSettings.python, runner: 'doctest' } },
  });
});

test('a closing fence is no fault in a project without a runner', () => {
  check('a.py', 'def f():\n    """\n    ```pycon\n    >>> f()\n    1\n    ```\n    """\n');
});

test.each([
  ['doctest_optionflags = ELLIPSIS', []],
  ['addopts = --doctest-modules', ['expected-output']],
])('a closing fence under pytest with `%s`', (line, rules) => {
  const source = 'def f():\n    """\n    ```pycon\n    >>> f()\n    1\n    ```\n    """\n';
  const path = join(makeProject({ 'pytest.ini': `[pytest]\n${line}\n`, 'a.py': source }), 'a.py');
  const analysis = analyse({ path, text: source }, createProjectLoader().load(path).project);
  expect(lint(analysis).map(({ rule }) => rule)).toEqual(rules);
});

test('an indented marker may be printed', () => {
  check('a.rst', '>>> report()\nGot:\n    <BLANKLINE>\n');
});

test('in Markdown the closing fence ends the output', () => {
  check('a.md', '```pycon\n>>> f()\n1\n```\n');
});

test('the output of a skipped example is not checked', () => {
  check('a.rst', '>>> f()  # doctest: +SKIP\nTraceback:\nKeyError: 1\n');
});
