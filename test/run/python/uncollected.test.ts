// Pages that the project's runner leaves out are held to what a reader needs, and collected ones to the runner.
import { describe, expect, test } from 'vitest';
import { pythonProject, pythonWith } from './support.js';

const leftOut = { 'pytest.ini': '[pytest]\naddopts = --doctest-modules\ndoctest_optionflags = ELLIPSIS\n' };
const collected = { Makefile: 'test:\n\tpython -m doctest a.rst\n' };
const opening = '>>> import json, os, subprocess, sys, time\n';
const header = 'Traceback (most recent call last):\n  ...\n';
const ask = 'subprocess.check_output([sys.executable, "-c", "print(2)"], text=True).strip()';

describe.for<[string, [string, string][]]>([
  [
    'passed',
    [
      ['1 + 1', '2  # as ever'],
      ['"a" * 2', '"aa"'],
      ['{"a": [1, 2]}', "{'a': [\n    1,\n    2]}"],
      ['[{"a": (1, 2), "b": "x, y"}]', '[{ "b": "x, y",\n   "a": (1,2,), }]'],
      ['print("\\na  \\n")', 'a'],
      ['int("x")', "ValueError: invalid literal for int() with base 10: 'x'"],
      ['int("x")', `${header}ValueError`],
      ['int("x")  # raises ValueError', ''],
      ['int("x")', "<...>\nValueError: invalid literal for int() with base 10: 'x'"],
      ['json.loads("")', `${header}JSONDecodeError: Expecting value: line 1 column 1 (char 0)`],
    ],
  ],
  [
    'unchecked',
    [
      ['1 + 1', ''],
      ['print("a\\n\\nb")', 'a'],
      ['os.getcwd()', "'/home/me'"],
      ['time.time()', '1.5'],
      [ask, "'1'"],
      [`answer = ${ask}\n>>> int(answer)`, '1'],
    ],
  ],
])('a prompt that `doctest` fails is %s there', ([verdict, cases]) => {
  const page = opening + cases.map(([code, want]) => `\n>>> ${code}\n${want}\n`).join('');
  const failures = (verdicts: string) => verdicts.split(' ').filter((each) => each === 'failed').length;

  test('and fails where it is collected', async (context) => {
    const [left, held] = [leftOut, collected].map((files) =>
      pythonProject(pythonWith(context), { ...files, 'a.rst': page }),
    );
    const verdicts = (await left!.run('a.rst')).verdicts.split(' ');
    const others = page.match(/^>>>/gm)!.length - cases.length;
    expect(verdicts.sort()).toEqual([...cases.map(() => verdict), ...Array<string>(others).fill('passed')].sort());
    expect(failures((await held!.run('a.rst')).verdicts)).toBe(cases.length);
    expect(await left!.update('a.rst')).toBe(page);
  });
});

test('a wrong result fails in each of those forms', async (context) => {
  const cases = [
    ['1 + 1', '3  # as ever'],
    ['{"a": [1, 2]}', "{'a': [\n    1,\n    3]}"],
    ['{"a": [1, 2]}', "{'a': [2, 1]}"],
    ['{"a": 1, "b": 2}', "{'b': 1, 'a': 2}"],
    ['[(1,), "x  y"]', "[(1), 'x  y']"],
    ['[(1,), "x  y"]', "[(1,), 'x y']"],
    ['["1"]', '[1]'],
    ['print("a  b\\nc")', 'a b\nc'],
    ['print("a\\n\\nb")', 'b'],
    ['int("x")', 'ValueError: too long'],
    ['int("x")', `${header}KeyError`],
    ['int("x")  # raises KeyError', ''],
    ['int("1")', 'ValueError'],
    ['len("below a program")', '1'],
  ];
  const page = `${opening}>>> answer = ${ask}\n${cases.map(([code, want]) => `\n>>> ${code}\n${want}\n`).join('')}`;
  const { verdicts } = await pythonProject(pythonWith(context), { ...leftOut, 'a.rst': page }).run('a.rst');
  expect(verdicts).toBe(`passed passed${' failed'.repeat(cases.length)}`);
});

test("a library's missing file is excused only where the example gives it a path that is not there", async (context) => {
  const files = {
    ...leftOut,
    'lib.py': 'def load(folder=None):\n    raise FileNotFoundError("no catalogue")\n',
    'here/too/a': '',
    'a.rst': '>>> import lib\n>>> lib.load("path/to/mine/")\n>>> lib.load("here/too")\n>>> lib.load()\n',
  };
  const { verdicts } = await pythonProject(pythonWith(context), files).run('a.rst');
  expect(verdicts).toBe('passed unchecked failed failed');
});

test.for<[Record<string, string>, string]>([
  [{ 'pyproject.toml': '', 'tests/test_a.py': '' }, 'unchecked unchecked failed'],
  [{ 'pyproject.toml': '' }, 'failed failed failed'],
  [{ 'tests/test_a.py': '' }, 'failed failed failed'],
])('ordinary tests leave a page out too, but no docstring: %j', async ([files, verdicts], context) => {
  const prompts = '>>> table.size\n1\n>>> len("ab")\n>>> 1\n2\n';
  const { run } = pythonProject(pythonWith(context), {
    ...files,
    'docs/a.rst': prompts,
    'm.py': `"""\n${prompts}"""\n`,
  });
  expect([(await run('docs/a.rst')).verdicts, (await run('m.py')).verdicts]).toEqual([
    verdicts,
    'failed failed failed',
  ]);
});

test('beside ordinary tests, a claim fails for a function that its page lacks, and a prompt does not', async (context) => {
  const files = {
    'pyproject.toml': '',
    'tests/test_a.py': '',
    'a.rst': '>>> from math import *\n>>> triple(1)\n3\n>>> table.size\n1\n',
    'b.md': '```python\nfrom math import *\ntriple(1)  # => 3\n```\n',
  };
  const { run } = pythonProject(pythonWith(context), files);
  expect([(await run('a.rst')).verdicts, (await run('b.md')).verdicts]).toEqual([
    'passed unchecked unchecked',
    'failed',
  ]);
});

test('an editor can still fill in the output that a prompt does not show', async (context) => {
  const { runner, open } = pythonProject(pythonWith(context), { ...leftOut, 'a.rst': '>>> 1 + 1\n' });
  const [result] = await runner.run(open('a.rst'));
  expect(result!.fill!.edits.map(({ text }) => text.trim())).toEqual(['2']);
});

test('an example may count on one that is marked `+SKIP`', async (context) => {
  const page = '>>> xs = []\n>>> xs.append(1)  # doctest: +SKIP\n>>> xs\n[1]\n';
  const { run } = pythonProject(pythonWith(context), { ...leftOut, 'a.rst': page });
  expect((await run('a.rst')).verdicts).toBe('passed skipped unchecked');
});

test('an example that does not finish is unchecked', async (context) => {
  const files = { ...leftOut, 'a.rst': '>>> while True: pass\n' };
  const { verdicts, reasons } = await pythonProject(pythonWith(context), files, { timeout: 2000 }).run('a.rst');
  expect([verdicts, reasons]).toEqual(['unchecked', [expect.stringContaining('did not finish')]]);
});

test.for([
  ['pkg/sample.txt', 'skipped'],
  ['tests/fixtures/a.rst', 'skipped'],
  ['pkg/README.rst', 'failed'],
  ['docs/examples/a.rst', 'failed'],
])('%s, which may be the data of a test, is %s', async ([name, verdict], context) => {
  const { run } = pythonProject(pythonWith(context), { ...leftOut, 'pkg/__init__.py': '', [name!]: '>>> 1\n2\n' });
  expect((await run(name!)).verdicts).toBe(verdict);
});

test.for<[string, Record<string, string>]>([
  ['unchecked', {}],
  ['unchecked', { 'docs/Makefile': 'doctest:\n\t$(SPHINXBUILD) -b doctest . out\n' }],
  ['failed', { 'tox.ini': '[testenv]\ncommands = sphinx-build -b doctest docs out\n' }],
  ['failed', { Makefile: 'check:\n\tmake -C docs doctest\n' }],
  ['failed', { 'docs/b.rst': '.. testsetup::\n\n   pass\n' }],
])("with Sphinx's extension on, a missing name is %s beside %j", async ([verdict, files], context) => {
  const { run } = pythonProject(pythonWith(context), {
    ...files,
    'docs/conf.py': "extensions = ['sphinx.ext.doctest']\n",
    'docs/a.rst': '>>> table\n1\n>>> 1\n2\n',
  });
  expect((await run('docs/a.rst')).verdicts).toBe(`${verdict} failed`);
});
