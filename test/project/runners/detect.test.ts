import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { detectPythonProject } from '../../../core/project/runners/detect.js';
import type { PythonRunner } from '../../../core/model/index.js';
import { defaultSettings } from '../../../core/model/settings.js';
import { makeProject } from '../../support/project.js';

function detect(files: Record<string, string>, name = 'pkg/m.py', runner?: PythonRunner) {
  const root = makeProject({ '.git/HEAD': '', ...files });
  return detectPythonProject(join(root, name), { ...defaultSettings, python: { ...defaultSettings.python, runner } });
}

const sphinx = { 'docs/conf.py': "extensions = [\n  'sphinx.ext.doctest',\n]" };
const pytest = { 'tox.ini': '[testenv]\ncommands = pytest --doctest-modules' };

test.for<[string, PythonRunner, Record<string, string>]>([
  ['m.py', 'doctest', {}],
  ['m.py', 'doctest', { 'pytest.ini': '[pytest]\n# addopts = --doctest-modules\naddopts = -p no:xdoctest' }],
  ['m.py', 'pytest', pytest],
  ['m.py', 'pytest', { 'pyproject.toml': 'doctest_optionflags = "NUMBER"' }],
  ['m.py', 'pytest', { '.github/workflows/ci.yml': 'run: pytest --doctest-modules' }],
  ['pkg/deep/m.py', 'pytest', { 'pkg/conftest.py': 'def f(doctest_namespace): pass' }],
  ['other/m.py', 'doctest', { 'pkg/conftest.py': 'def f(doctest_namespace): pass' }],
  ['inner/m.py', 'doctest', { ...pytest, 'inner/.git': '' }],
  ['pkg/m.py', 'doctestplus', { 'setup.cfg': 'doctest_plus = enabled', 'pkg/conftest.py': 'doctest_namespace' }],
  ['m.py', 'xdoctest', { 'pytest.ini': 'addopts = -p no:doctest --xdoctest' }],
  ['m.py', 'sphinx', sphinx],
  ['docs/a.rst', 'sphinx', { ...sphinx, ...pytest }],
  ['m.py', 'pytest', { ...sphinx, ...pytest }],
  ['README.md', 'doctest', sphinx],
  ['docs/a.rst', 'pytest', { ...sphinx, 'pytest.ini': "addopts = --doctest-glob='*.rst'" }],
  ['docs/a.rst', 'sphinx', { ...sphinx, 'pytest.ini': 'addopts = --doctest-glob=README.rst' }],
  ['docs/a.rst', 'doctest', { 'docs/conf.py': "extensions = []  # 'sphinx.ext.doctest'" }],
])('%s is for %s in %j', ([name, runner, files]) => {
  expect(detect(files, name).runner).toBe(runner);
});

test("accepts every runner's flags until one is set, and always the project's own", () => {
  const files = {
    'tests/test_docs.py': 'doctest.register_optionflag("FAR")',
    'pkg/m.py': "register_optionflag('NEAR')",
  };
  expect(detect(files).extraFlags).toEqual(
    expect.arrayContaining(['NUMBER', 'FLOAT_CMP', 'IGNORE_WANT', 'FAR', 'NEAR']),
  );
  expect(detect(files, 'pkg/m.py', 'pytest').extraFlags).toEqual([
    'NUMBER',
    'ALLOW_UNICODE',
    'ALLOW_BYTES',
    'FAR',
    'NEAR',
  ]);
});

test('knows when names may come from elsewhere', () => {
  const setup = { 'docs/conf.py': `${sphinx['docs/conf.py']}\ndoctest_global_setup = 'import os'` };
  expect(
    [detect({ 'conftest.py': 'doctest_namespace' }), detect(setup, 'docs/a.rst'), detect(sphinx)].map(
      (each) => each.suppliesNames,
    ),
  ).toEqual([true, true, true]);
  expect([detect(pytest), detect(sphinx, 'docs/a.rst')].map((each) => each.suppliesNames)).toEqual([false, false]);
});

test('reads a folder once, and again after a while', () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const root = makeProject({ '.git/HEAD': '' });
  const settings = { ...defaultSettings };
  const runner = () => detectPythonProject(join(root, 'm.py'), settings).runner;
  runner();
  writeFileSync(join(root, 'tox.ini'), pytest['tox.ini']);
  expect(runner()).toBe('doctest');
  vi.advanceTimersByTime(5000);
  expect(runner()).toBe('pytest');
});

const sybil =
  "\npytest_collect_file = Sybil(parsers=[DocTestParser(), PythonCodeBlockParser()], patterns=['*.rst'], excludes=['old/*']).pytest()";
const examples = "DOCS = ROOT / 'docs'\n@mark('ex', find_examples(str(DOCS)))\ndef test(ex, e): e.run(ex)";

test.for<[string, PythonRunner | undefined, PythonRunner | undefined, Record<string, string>]>([
  ['m.py', undefined, undefined, {}],
  [
    'docs/b/a.rst',
    'pytest',
    undefined,
    { ...sphinx, 'pyproject.toml': 'addopts = [\n  "--doctest-glob=docs/*.rst",\n]' },
  ],
  [
    'a.rst',
    undefined,
    undefined,
    { 'tests/test_docs.py': "def test():\n    Sybil([DocTestParser()], path='..', pattern='*.rst')" },
  ],
  ['m.py', 'doctest', undefined, { 'm.py': 'doctest.testmod()' }],
  ['README.md', 'doctest', undefined, { Makefile: 'python -m doctest README.md' }],
  ['docs/README.md', undefined, undefined, { Makefile: 'python -m doctest README.md' }],
  ['README.rst', 'doctest', undefined, { 'ci/deep/check.py': "doctest.testfile('../../README.rst')" }],
  ['README.rst', undefined, undefined, pytest],
  ['README.rst', 'pytest', undefined, { 'tox.ini': 'commands = pytest --doctest-modules README.rst' }],
  ['a.rst', undefined, undefined, { 'pytest.ini': 'addopts = --doctest-glob=*.rst\ntestpaths = docs', 'docs/b': '' }],
  ['m.py', undefined, undefined, { 'pytest.ini': 'addopts = --doctest-glob=*.rst' }],
  ['dev/m.py', undefined, undefined, { 'pytest.ini': 'addopts = --xdoctest\ntestpaths = pkg', 'pkg/b': '' }],
  ['dev/m.py', undefined, undefined, { 'pytest.ini': 'doctest_plus = enabled\ntestpaths = pkg', 'pkg/b': '' }],
  ['pkg/m.py', 'doctestplus', undefined, { 'pytest.ini': 'doctest_plus = enabled\ntestpaths = pkg', 'pkg/b': '' }],
  ['docs/a.rst', 'sybil', 'sybil', { ...sphinx, 'conftest.py': sybil }],
  ['old/a.rst', undefined, undefined, { 'conftest.py': sybil }],
  ['pkg/a.txt', 'unittest', undefined, { 'pkg/deep/suite.py': "doctest.DocFileSuite('../a.txt')" }],
  ['pkg/b.txt', undefined, undefined, { 'pkg/deep/suite.py': "doctest.DocFileSuite('../a.txt')" }],
  ['docs/a.md', undefined, 'pytest-examples', { 'tests/test_x.py': examples, 'docs/b': '' }],
  ['README.md', undefined, undefined, { 'tests/test_x.py': examples, 'docs/b': '' }],
  ['m.py', 'pytest', 'pytest-markdown-docs', { 'pytest.ini': 'addopts = --doctest-modules --markdown-docs' }],
])('the prompts of %s are for %s, and its blocks for %s, in %j', ([name, prompts, blocks, files]) => {
  const { testing, collected } = detect(files, name);
  expect([testing.prompts()?.name, testing.blocks()?.name, collected]).toEqual([
    prompts,
    blocks,
    prompts !== undefined,
  ]);
});

test('finds a flag that any file of the repository registers, but for those of a virtualenv', () => {
  const files = {
    'a/b/c/run.py': 'register_optionflag("FAR")',
    'env/pyvenv.cfg': '',
    'env/x.py': 'register_optionflag("NO")',
  };
  expect(detect(files).registeredFlags).toEqual(['FAR']);
});

test.for<[string, boolean]>([
  ['', false],
  ['requires-python = ">=3.9"', true],
  ['requires-python = ">=3.13, <4"', false],
  ['python = "^3.10"', true],
])('%j declares a Python before 3.13: %s', ([setting, answer]) => {
  expect(detect({ 'pyproject.toml': setting }).supportsBefore313).toBe(answer);
});
