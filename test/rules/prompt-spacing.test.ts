import { test } from 'vitest';
import { check, text } from '../support/check.js';

test('a prompt without its space', () => {
  check(
    'a.py',
    text`
      def add(a, b):
          """
          >>>add(1, 2)
          ^^^ prompt-spacing
          3
          """
    `,
    {
      message: 'Missing space after `>>>`',
      fixed: text`
        def add(a, b):
            """
            >>> add(1, 2)
            3
            """
      `,
    },
  );
});

test('a continuation without its space', () => {
  check('a.rst', '>>> max(1,\n...2)\n^^^ prompt-spacing\n2\n', { fixed: '>>> max(1,\n... 2)\n2\n' });
});

test('in a doc comment', () => {
  check('a.ts', '/**\n * >>>add(1, 2)\n   ^^^ prompt-spacing\n * 3\n */\n', {
    fixed: '/**\n * >>> add(1, 2)\n * 3\n */\n',
  });
});

test('a non-breaking space is named and replaced', () => {
  check('a.rst', '>>>\u00a01 + 1\n^^^ prompt-spacing\n2\n', {
    message: 'A non-breaking space (U+00A0)',
    fixed: '>>> 1 + 1\n2\n',
  });
});

test('the space is only suggested if the code would still not parse', () => {
  check('a.py', '"""\n>>>add(1,, 2)\n^^^ prompt-spacing\n"""\n', { suggested: ['"""\n>>> add(1,, 2)\n"""\n'] });
});

test('a prompt of four', () => {
  check('a.py', '"""\n>>>> len("ab")\n^^^^ prompt-spacing\n2\n"""\n', { fixed: '"""\n>>> len("ab")\n2\n"""\n' });
});

test('a prompt of two, which would be output of an assignment', () => {
  check('a.rst', '>>> xs = [1]\n>> len(xs)\n^^ prompt-spacing\n1\n', { fixed: '>>> xs = [1]\n>>> len(xs)\n1\n' });
});

test('`>>` under an empty prompt is kept from `doctest` on purpose', () => {
  check('a.py', '"""\n>>>\n>> import plots\n>> plots.show()\n"""\n', { examples: 0 });
});

test('`>>` that may be what the code prints', () => {
  check('a.rst', '>>> print(quote("hello"))\n>> hello\n', { examples: 1 });
});

test('a row of `>` is no prompt', () => {
  check('a.rst', 'Title\n>>>>>\n\n>>>>\n', { examples: 0 });
});

test('a wildcard right under the code is not turned into code', () => {
  check('a.rst', '>>> report()  # doctest: +ELLIPSIS\n...all done, in 3 s\n^^^ prompt-spacing\n', {
    message: 'is read as a prompt',
  });
});

test('xdoctest reads such a wildcard as output', () => {
  check('a.rst', '>>> path()\n...setup.py, at last\n', {
    settings: { python: { runner: 'xdoctest', setup: '', teardown: '' } },
  });
});

test('a wildcard further down is output', () => {
  check('a.rst', '>>> report()  # doctest: +ELLIPSIS\nstart\n...done\n');
});

test('a bare prompt needs no space', () => {
  check('a.rst', '>>> def f():\n...     pass\n...\n>>>\n', { examples: 1 });
});

test('turning the rule off leaves no other finding in its place', () => {
  check('a.rst', '>>>1 + 1\n2\n', { settings: { rules: { 'prompt-spacing': 'off' } } });
});
