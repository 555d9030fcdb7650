import { test } from 'vitest';
import { check } from '../support/check.js';

test('continuations out of line are one finding', () => {
  check('a.rst', '  >>> max(1,\n   ... 2,\n   ^^^ indentation\n ... 3)\n  3\n', {
    fixed: '  >>> max(1,\n  ... 2,\n  ... 3)\n  3\n',
  });
});

test('the prompt moves if all else stands together', () => {
  check('a.rst', '   >>> max(1,\n  ... 2)\n  ^^^ indentation\n  2\n', { fixed: '  >>> max(1,\n  ... 2)\n  2\n' });
});

test('the margin of a doc comment is kept', () => {
  check('a.js', '/**\n * >>> max(1,\n *   ... 2)\n     ^^^ indentation\n * 2\n */\n', {
    fixed: '/**\n * >>> max(1,\n * ... 2)\n * 2\n */\n',
  });
});

test('output left of its prompt may be prose, so there are two suggestions and no fix', () => {
  check('a.rst', '  >>> 1 + 1\n2\n^ indentation\n', { suggested: ['  >>> 1 + 1\n  2\n', '  >>> 1 + 1\n\n2\n'] });
});

test('extra indentation after a Python prompt', () => {
  check('a.rst', '>>>   x = 1\n    ^^ indentation\n', { fixed: '>>> x = 1\n' });
});

test('a whole statement is moved left together', () => {
  check('a.rst', '>>>   if x:\n    ^^ indentation\n...       pass\n...   else:\n...       pass\n', {
    fixed: '>>> if x:\n...     pass\n... else:\n...     pass\n',
  });
});

test('the lines of a string are not moved', () => {
  check('a.rst', ">>>  s = '''a\n    ^ indentation\n...  b'''\n", { fixed: ">>> s = '''a\n...  b'''\n" });
});

test('JavaScript may be indented after its prompt', () => {
  check('a.js', '/**\n * >>>   1 + 1\n * 2\n */\n', { examples: 1 });
});

test('output may stand right of its prompt', () => {
  check('a.rst', '>>> print(table)\n   a  b\n0  1  2\n');
});

test('a tab and eight spaces are the same column', () => {
  check('a.py', 'def f():\n\t"""\n\t>>> max(1,\n        ... 2)\n\t2\n\t"""\n', { examples: 1 });
});

test('the quotes that close a docstring are not output', () => {
  check('a.py', 'def f():\n    """\n        >>> f()\n        1\n    """\n', { examples: 1 });
});

test('extra indentation is a fault of its own after a blank line, also below a broken example', () => {
  check('a.rst', '>>> f(,)\n      ^ syntax\n\n>>>   x = 1\n    ^^ indentation\n', { fixed: '>>> f(,)\n\n>>> x = 1\n' });
});
