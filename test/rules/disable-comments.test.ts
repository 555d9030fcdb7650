import { expect, test } from 'vitest';
import { applyEdits, disableFix, lint } from '../../core/index.js';
import { analyseText, check, text } from '../support/check.js';

test('`disable` holds until `enable`', () => {
  check(
    'a.rst',
    text`
      .. doctest-lint-disable

      >>> f(,)

      .. doctest-lint-enable

      >>> g(,)
            ^ syntax
    `,
  );
});

test('with rule ids, only those are silenced, and their fixes too', () => {
  check(
    'a.py',
    '# doctest-lint-disable prompt-spacing, directive -- old\n"""\n>>>f()\n>>> g(,)\n      ^ syntax\n"""\n',
  );
});

test('one rule can be enabled again', () => {
  check('a.py', '# doctest-lint-disable\n# doctest-lint-enable syntax\n"""\n>>>f()\n>>> g(,)\n      ^ syntax\n"""\n');
});

test.each([
  ['a.js', '/**\n * doctest-lint-disable-next-line\n * >>> f(1 2)\n * >>> g(1 2)\n           ^ syntax\n */\n'],
  ['a.js', '/**\n * @example\n * // doctest-lint-disable-next-line syntax\n * const a = f(1 2)\n */\n'],
  ['a.py', '"""\n>>> # doctest-lint-disable-next-line\n>>> f(1,\n... ,)\n>>> g(,)\n      ^ syntax\n"""\n'],
  ['a.md', '<!-- doctest-lint-disable-next-line -->\n```js\nf();\nf(1 2)\n```\n'],
  ['a.mdx', '{/* doctest-lint-disable-next-line syntax */}\n\n```js\nf(1 2)\n```\n'],
])('`disable-next-line` in %s', (name, source) => check(name, source));

test('prose about the comment is no instruction', () => {
  check('a.md', 'Write `<!-- doctest-lint-disable -->` or doctest-lint-disable.\n\n```js\nf(1 2)\n    ^ syntax\n```\n');
});

test.each([
  ['a.py', 'def f():\n    """\n    >>> f()\n    1\n    >>> g(,)\n    """\n'],
  ['a.py', 'def f():\n    """>>> g(,)"""\n'],
  ['a.js', '/**\n * @example\n * const a = 1;\n * const b = f(1 2);\n */\n'],
  ['a.js', '// >>> f(1 2)\n// 3\n'],
  ['a.md', '> ```js\n> f(1 2)\n> ```\n'],
  ['a.md', '- ```js\n  > f(1 2)\n  3\n  ```\n'],
  ['a.rst', 'Text::\r\n\r\n   >>> g(,)\r\n'],
])('the inserted comment silences the finding and changes no example: %s %j', (name, source) => {
  const wants = (analysis) => analysis.passages.flatMap(({ examples }) => examples.map(({ want }) => want?.text));
  const before = analyseText(name, source);
  const after = analyseText(name, applyEdits(source, disableFix(before, lint(before)[0]!)!.edits));
  expect(lint(after)).toEqual([]);
  expect(wants(after)).toEqual(wants(before));
});
