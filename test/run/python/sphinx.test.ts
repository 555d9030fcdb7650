import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { moduleOf, pythonProject, pythonWith, text } from './support.js';

const conf = text`
  import os, sys
  sys.path.insert(0, os.path.abspath('../lib'))
  extensions = ['sphinx.ext.autodoc', 'sphinx.ext.doctest']
  doctest_global_setup = 'import math, helper\nabsent = None'
`;
const page = text`
  Title
  =====

  >>> early, math.floor(2.5), helper.k
  (1, 2, 3)

  >>> list(range(9))
  [0, ..., 8]

  >>> int('x')
  Traceback (most recent call last):
  ValueError: other words

  >>> 'bad 1' != ''
  1

  .. testsetup::

     early = 1

  .. testsetup:: *

     shared = []

  .. doctest:: one, two

     >>> shared.append(1); shared
     [1]
     >>> 'early' in globals()
     False

  .. doctest::
     :options: +NORMALIZE_WHITESPACE, -ELLIPSIS

     >>> 1, 2
     (1,   2)
     >>> 'bad 2'
     '...'

  .. doctest::
     :skipif: absent is None

     >>> absent.call()

  .. doctest::
     :skipif: absent is not None
     :pyversion: >= 3.1

     >>> 'bad 3'

  .. doctest::
     :pyversion: < 3.1

     >>> 1
     2

  .. testcode::

     'not shown'
     print('a\n\nb')

  .. testoutput::

     a

     b

  .. testcode::

     raise KeyError(1)

  .. testoutput::

     Traceback (most recent call last):
     KeyError: 1

  .. testcode::

     print('bad 4')

  .. testcleanup:: one

     open('cleaned', 'w').close()

  Only shown::

     >>> 1
     2

  .. code-block:: pycon

     >>> 1
     2
`;
const files = { 'pyproject.toml': '', 'lib/helper.py': 'k = 3', 'docs/conf.py': conf, 'docs/index.rst': page };
const sphinx = ['-m', 'sphinx', '-b', 'doctest', 'docs', 'out'];

test('gives the verdicts of the real one', async (context) => {
  const { run, python, read } = pythonProject(pythonWith(context, 'sphinx'), files);
  const { findings, verdicts } = await run('docs/index.rst');
  const ours = findings.map(({ span }) =>
    page
      .slice(0, span.end)
      .match(/bad \d/g)!
      .at(-1),
  );
  expect(read('cleaned')).toBe('');
  expect(ours).toEqual(['bad 1', 'bad 2', 'bad 3', 'bad 4']);
  expect(verdicts.match(/skipped/g)).toHaveLength(4);
  const theirs = python(...sphinx).output.match(/^Failed example:\n.*/gm)!;
  expect(theirs.map((failure) => /bad \d/.exec(failure)?.[0])).toEqual(ours);
});

test('an update of `testoutput` passes the real one', async (context) => {
  const before = '.. testcode::\n\n   print("a\\n\\nb")\n\n.. testoutput::\n\n   old\n';
  const { update, python, cwd } = pythonProject(pythonWith(context, 'sphinx'), { ...files, 'docs/index.rst': before });
  const after = await update('docs/index.rst');
  expect(after).toBe(before.replace('old', 'a\n\n   b'));
  writeFileSync(join(cwd, 'docs/index.rst'), after);
  expect(python(...sphinx).status).toBe(0);
});

test('a docstring may use the names of the page that includes it, and no others', async (context) => {
  const green = moduleOf({ a: '>>> from_page, math.floor(1.5)\n(1, 1)', b: 'Only shown::\n\n    >>> 1\n    2\n' });
  const index = '.. testsetup::\n\n   from_page = 1\n\n.. automodule:: m\n   :members:\n';
  const { run, python } = pythonProject(pythonWith(context, 'sphinx'), {
    ...files,
    'docs/index.rst': index,
    'lib/m.py': green,
  });
  expect(python(...sphinx).status).toBe(0);
  expect(await run('lib/m.py')).toMatchObject({ found: [], verdicts: 'passed skipped' });
  expect((await run('lib/m.py', { content: moduleOf({ a: '>>> renamed()' }) })).verdicts).toBe('failed');
});

test.for([
  ['import doctest\ndoctest_default_flags = doctest.NORMALIZE_WHITESPACE', 'passed failed'],
  ['doctest_test_doctest_blocks = ""', 'skipped skipped'],
  ['import absent_theme\ndoctest_global_setup = "1 / 0"', 'failed skipped'],
])('follows conf.py without Sphinx: %s', async ([setting, verdicts], context) => {
  const own = { 'docs/conf.py': `${conf}${setting}\n`, 'docs/a.rst': '>>> 1, 2\n(1,  2)\n>>> [1]\n[...]\n' };
  expect((await pythonProject(pythonWith(context), { ...files, ...own }).run('docs/a.rst')).verdicts).toBe(verdicts);
});

test.for([
  ['1 / 0', 'unexpected-error:3'],
  ['print("loud")', 'stale-output:3'],
])('a `testsetup` of %s is reported, and its group alone is skipped', async ([code, finding], context) => {
  const content = `.. testsetup::\n\n   ${code}\n\n>>> 1\n2\n>>> 1\n2\n\n.. doctest:: other\n\n   >>> 1\n   1\n`;
  const result = await pythonProject(pythonWith(context), { 'a.rst': content }).run('a.rst');
  expect(result).toMatchObject({ found: [finding], verdicts: 'failed skipped passed' });
});

test('in MyST, directives run and fences are only shown', async (context) => {
  const content = [
    '{testsetup}\nx = 1',
    '{testcode}\nprint(x)',
    '{testoutput}\n1',
    'pycon\n>>> x\n2',
    '{eval-rst}\n>>> x\n1',
  ]
    .map((block) => `\`\`\`${block}\n\`\`\`\n`)
    .join('\n');
  const { run } = pythonProject(pythonWith(context), {
    ...files,
    'docs/a.md': content,
    'README.md': '```pycon\n>>> 1\n1\n```\n',
  });
  expect([(await run('docs/a.md')).verdicts, (await run('README.md')).verdicts]).toEqual([
    'passed skipped passed',
    'passed',
  ]);
});

test('other runners leave `testcode` alone', async (context) => {
  const own = { 'a.rst': '.. testcode::\n\n   print(1)\n' };
  const { run } = pythonProject(pythonWith(context), own, { python: { runner: 'doctest' } });
  expect((await run('a.rst')).reasons).toEqual(['only Sphinx runs this directive']);
});
