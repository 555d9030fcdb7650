import { expect, test } from 'vitest';
import { analyse } from '../../core/index.js';
import { analyseText, check, projectOf, text } from '../support/check.js';

const examplesIn = (source: string) => analyseText('a.rst', source).passages.flatMap(({ examples }) => examples);

test('a code block gives its language to the prompts in it', () => {
  expect(examplesIn('.. code-block:: js\n\n   >>> const a = 1\n\n>>> a = 1\n')).toMatchObject([
    { language: 'javascript', broken: false },
    { language: 'python' },
  ]);
});

test.each(['code-block:: console', 'code-block:: text', 'parsed-literal::'])('`%s` holds no example', (directive) => {
  check('a.rst', `.. ${directive}\n\n   >>>f(,\n`, { examples: 0 });
});

test("Sphinx's directives", () => {
  const source = text`
    .. testsetup:: a

       import os

    .. testcode:: a

       print(1)
       print(2)

    .. testoutput:: a
       :options: +ELLIPSIS

       1
       ...
  `;
  expect(examplesIn(source)).toMatchObject([
    { style: 'testsetup', source: { text: 'import os' } },
    { style: 'testcode', source: { text: 'print(1)\nprint(2)' }, want: { text: '1\n...' }, flags: { ELLIPSIS: true } },
  ]);
});

test('the body of `testcode` is checked', () => {
  check('a.rst', '.. testcode::\n\n   f(,)\n     ^ syntax\n');
});

test.each([
  '.. doctest::\n   :options: +SKIP\n\n   >>> f(,)\n',
  '.. doctest::\n   :pyversion: < 3\n\n   >>> print "a"\n',
  '.. doctest-skip::\n\n   >>> f(,)\n',
  '.. doctest-skip-all\n\n>>> f(,)\n',
  '.. skip: next\n\n>>> f(,)\n',
])('a skip mark: %j', (source) => check('a.rst', source, { examples: 1 }));

test('a .txt file that was found by walking counts only if an example in it parses', () => {
  const passages = (source: string, walked: boolean) =>
    analyse({ path: '/mail.txt', text: source }, projectOf('mail.txt'), { walked }).passages.length;
  const mail = '>>> Shall we meet on Monday?\n>> Yes\n\n>>> Thanks\n>> Welcome\n';
  expect([passages(mail, true), passages(mail, false), passages('>>> 1 + 1\n2\n', true)]).toEqual([0, 1, 1]);
});

test('a condition on the environment does not excuse a syntax error, but one on the version does', () => {
  check('a.rst', '.. doctest::\n   :skipif: pd is None\n\n   >>> f(,)\n         ^ syntax\n');
  check('a.rst', '.. doctest::\n   :skipif: sys.version_info >= (3,)\n\n   >>> print "a"\n');
});

test('set-up may be written with prompts, as doctestplus has it', () => {
  check('a.rst', '.. testsetup::\n\n   >>> x = 1\n', { examples: 1 });
});
