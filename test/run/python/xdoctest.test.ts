import { expect, test } from 'vitest';
import { badOnes, failedInPytest, moduleOf, pythonProject, pythonWith } from './support.js';

const docstrings = {
  prompts: '>>> def f(x):\n>>>     y = x + 1\n>>>     return y\n>>> f(1)\n2',
  brackets: '>>> xs = [1,\n>>>       2]\n>>> xs\n[1, 2]',
  string: ">>> s = '''a\n    b'''\n>>> len(s.split())\n2",
  unclaimed: '>>> print("anything")\n>>> 1 + 1',
  together: '>>> print(1)\n>>> print(2)\n1\n2',
  last: '>>> print(1)\n>>> print(2)\n2',
  value: '>>> print("noise") or 5\n5',
  quotes: ">>> 'text'\ntext",
  loose: '>>> print([1, 2, 3], b"x")\n[1, ... ]   \'x\'',
  raises: '>>> raise KeyError(1)\nTraceback (most recent call last):\nKeyError: 1',
  skip_inline: '>>> 1 / 0  # xdoctest: +SKIP\n>>> 1\n1',
  skip_block: '>>> # xdoctest: +SKIP\n>>> 1 / 0\n>>> 1 / 0',
  skip_reason: '>>> # xdoc: +SKIP("slow")\n>>> 1 / 0',
  skip_plain: '>>> # doctest: +SKIP\n>>> 1 / 0',
  skip_ends: '>>> # xdoctest: +SKIP\n>>> 1 / 0\n>>> # xdoctest: -SKIP\n>>> 1\n1',
  bad_skip_ends: '>>> # xdoctest: +SKIP\n>>> 1\n>>> # xdoctest: -SKIP\n>>> 1\n2',
  requires: '>>> # xdoctest: +REQUIRES(module:absent_module)\n>>> 1 / 0',
  requires_plain: '>>> # doctest: +REQUIRES(--show)\n>>> 1 / 0',
  requires_env: '>>> # xdoctest: +REQUIRES(env:ABSENT_VARIABLE==1)\n>>> 1 / 0',
  bad_requires: '>>> # xdoctest: +REQUIRES(module:json, CPython)\n>>> 1 / 0',
  ignore_want: '>>> # xdoctest: +IGNORE_WANT\n>>> 1\n2',
  whitespace: '>>> [1, 2]  # xdoctest: +IGNORE_WHITESPACE\n[1,2]',
  disabled: '>>> # DISABLE_DOCTEST\n>>> 1 / 0',
  heading: 'Example:\n    >>> 1\n    1\n\nIgnore:\n    >>> 1 / 0',
  bad_heading: 'Args:\n    x: a thing\n\nExample:\n    >>> 1\n    2',
  bad_value: '>>> x = 1\n>>> x\n2',
  bad_printed: '>>> print(1)\n>>> print(2)\n3\n2',
  bad_ellipsis: '>>> [1]  # xdoctest: -ELLIPSIS\n[...]',
  bad_assert: '>>> assert 1 == 2',
};
const files = { 'pytest.ini': '[pytest]\naddopts = --xdoctest\n', 'm.py': moduleOf(docstrings) };

test('the real one fails the docstrings that are named bad', (context) => {
  const { python } = pythonProject(pythonWith(context, 'pytest', 'xdoctest'), files);
  expect(failedInPytest(python('-m', 'pytest', '-rf').output)).toEqual(badOnes(docstrings));
});

test('so do we, and report nothing else', async (context) => {
  const { failing, found } = await pythonProject(pythonWith(context), files).run('m.py');
  expect(failing).toEqual(badOnes(docstrings));
  expect(found.filter((finding) => !/^(?:stale-output|unexpected-error):/.test(finding))).toEqual([]);
});

test('in the style `google` it runs nothing outside an `Example:` section, and nor do we', async (context) => {
  const own = { loose: '>>> 1\n2', bad: 'Example:\n    >>> 1\n    2' };
  const { run, python } = pythonProject(pythonWith(context, 'pytest', 'xdoctest'), {
    'pytest.ini': '[pytest]\naddopts = --xdoctest --xdoctest-style=google\n',
    'm.py': moduleOf(own),
  });
  expect([(await run('m.py')).failing, failedInPytest(python('-m', 'pytest', '-rf').output)]).toEqual([
    ['bad'],
    ['bad'],
  ]);
});

test('what is not supported is skipped, with the reason', async (context) => {
  const content = moduleOf({ a: '>>> 1  # xdoctest: +NOVELTY\n2', b: '>>> given\n1' });
  const { run } = pythonProject(pythonWith(context), {
    'conftest.py': 'def f(xdoctest_namespace): pass',
    'm.py': content,
  });
  expect(await run('m.py')).toMatchObject({
    found: [],
    reasons: ['the directive `NOVELTY` is not supported', expect.stringContaining('`given` may come from a fixture')],
  });
});

test('a top-level await runs', async (context) => {
  const content = moduleOf({ a: '>>> import asyncio\n>>> await asyncio.sleep(0, 5)\n5' });
  expect((await pythonProject(pythonWith(context), { ...files, 'm.py': content }).run('m.py')).verdicts).toBe(
    'passed passed',
  );
});
