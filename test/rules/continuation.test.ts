import { expect, test } from 'vitest';
import { analyseText, check, text } from '../support/check.js';

test('lines without `...` that stand under the code', () => {
  check(
    'a.rst',
    text`
      >>> total = sum([1,
                       2,
                       ^^ continuation
                       3])
      >>> total
      6
    `,
    {
      fixed: text`
        >>> total = sum([1,
        ...              2,
        ...              3])
        >>> total
        6
      `,
    },
  );
});

test('the output under the lost lines stays output', () => {
  check('a.rst', '>>> max(1,\n2)\n^^ continuation\n2\n', { fixed: '>>> max(1,\n... 2)\n2\n' });
});

test('`>>>` on the body of a statement', () => {
  check('a.rst', '>>> for n in (1, 2):\n>>>     print(n)\n^^^ continuation\n1\n2\n', {
    fixed: '>>> for n in (1, 2):\n...     print(n)\n1\n2\n',
  });
});

test('`>>>` on a further clause', () => {
  check('a.rst', '>>> if x:\n...     f()\n>>> else:\n^^^ continuation\n...     g()\n', {
    fixed: '>>> if x:\n...     f()\n... else:\n...     g()\n',
  });
});

test('`>>>` after a decorator', () => {
  check('a.rst', '>>> @cache\n>>> def f():\n^^^ continuation\n...     pass\n', {
    fixed: '>>> @cache\n... def f():\n...     pass\n',
  });
});

test('two Python statements under one prompt', () => {
  check('a.rst', '>>> x = 1\n... y = 2\n^^^ continuation\n', { fixed: '>>> x = 1\n>>> y = 2\n' });
});

test('a word after `...` may be output, so its prompt is only suggested', () => {
  check('a.rst', '>>> run()\n... done\n^^^ continuation\n', { suggested: ['>>> run()\n>>> done\n'] });
});

test('statements joined by `;` are one', () => {
  check('a.rst', '>>> x = 1; y = 2\n');
});

test('JavaScript takes several statements under one prompt', () => {
  check('a.js', '/**\n * >>> const x = 1;\n * ... x + 1\n * 2\n */\n', { examples: 1 });
});

test('JavaScript without `...`', () => {
  check('a.js', '/**\n * >>> max(1,\n *     2)\n       ^^ continuation\n * 2\n */\n', {
    fixed: '/**\n * >>> max(1,\n * ... 2)\n * 2\n */\n',
  });
});

test('with the rule off, the example is read as it was meant', () => {
  const source = '>>> for n in (1, 2):\n>>>     print(n)\n1\n2\n';
  const settings = { rules: { continuation: 'off' } } as const;
  check('a.rst', source, { settings });
  expect(analyseText('a.rst', source, settings).passages[0]!.examples).toMatchObject([
    { source: { text: 'for n in (1, 2):\n    print(n)' }, want: { text: '1\n2' }, skip: undefined },
  ]);
});

test('xdoctest writes `>>>` on every line', () => {
  check('a.py', '"""\n>>> for n in (1, 2):\n>>>     print(n)\n"""\n', {
    settings: { python: { runner: 'xdoctest', setup: '', teardown: '' } },
  });
});
