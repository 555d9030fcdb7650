import { describe, expect, test } from 'vitest';
import { badOnes, failedInPytest, moduleOf, pythonProject, pythonWith, text } from './support.js';

const ini = (...lines: string[]) => `[pytest]\n${lines.join('\n')}\n`;
const conftest = text`
  import math, pytest

  collect_ignore = ['ignored.py']

  @pytest.fixture(autouse=True)
  def names(doctest_namespace, request, monkeypatch):
      if request.node.name.endswith('by_fixture'):
          pytest.skip('not today')
      doctest_namespace['m'] = math
      monkeypatch.setenv('FROM_FIXTURE', 'yes')
      yield
      with open('log', 'a') as log:
          log.write('.')

  @pytest.fixture
  def answer():
      return 42

  def pytest_collection_modifyitems(items):
      for item in items:
          if item.name.endswith('by_mark'):
              item.add_marker(pytest.mark.skip(reason='marked'))
          if item.name.endswith('xfail'):
              item.add_marker(pytest.mark.xfail)
`;

describe('pytest', () => {
  test('gives the verdicts of the real one', async (context) => {
    const docstrings = {
      namespace: '>>> m.floor(2.5)\n2',
      fixtures: '>>> getfixture("answer"), getfixture("tmp_path").is_dir()\n(42, True)',
      autouse: '>>> import os; os.environ["FROM_FIXTURE"]\n\'yes\'',
      inner: '>>> inner\n1',
      skipped_by_fixture: '>>> 1\n2',
      skipped_by_mark: '>>> 1\n2',
      expected_xfail: '>>> 1\n2',
      skipped_inside: '>>> import pytest; pytest.importorskip("absent_module")\n>>> 1\n2',
      number: '>>> 1 / 3\n0.33',
      literals: ">>> b'a', 'b'  # doctest: +ALLOW_BYTES +ALLOW_UNICODE\n('a', u'b')",
      bad_number: '>>> 1 / 3\n0.35',
      bad_bytes: ">>> b'a'\n'a'",
      bad_ellipsis: '>>> [1, 2]\n[...]',
      bad_warning: '>>> import warnings; warnings.warn("old")',
    };
    const { run, python, read } = pythonProject(pythonWith(context, 'pytest'), {
      'pytest.ini': ini(
        'addopts = --doctest-modules -v --maxfail=99',
        'doctest_optionflags = NUMBER',
        'filterwarnings = error',
      ),
      'conftest.py': conftest.replace("'a') as log", "'a', encoding='ascii') as log"),
      'pkg/__init__.py': '',
      'pkg/conftest.py':
        'import pytest\n@pytest.fixture(autouse=True)\ndef more(doctest_namespace): doctest_namespace["inner"] = 1\n',
      'pkg/m.py': moduleOf(docstrings),
      'ignored.py': moduleOf({ a: '>>> 1\n2' }),
    });
    expect((await run('pkg/m.py')).failing).toEqual(badOnes(docstrings));
    // The four docstrings up to the last mismatch run a second time.
    expect(read('log')).toHaveLength(Object.keys(docstrings).length - 3 + 4);
    expect(await run('ignored.py')).toMatchObject({
      verdicts: 'skipped',
      reasons: ['pytest is set to ignore this file'],
    });
    expect(failedInPytest(python('-m', 'pytest', '-rf').output)).toEqual(badOnes(docstrings));
  });

  test.for(['README.md', 'docs/a [1].rst'])('serves fixtures to %s', async (name, context) => {
    const { run } = pythonProject(pythonWith(context, 'pytest'), {
      'conftest.py': conftest,
      [name]: '```\n>>> m.e > 2\nTrue\n```\n',
    });
    expect((await run(name)).verdicts).toBe('passed');
  });

  test.for(['in [brackets]/a.txt', 'in [brackets]/not on disk/b.txt'])(
    'finds the conftest.py above %s',
    async (name, context) => {
      const files = {
        'pytest.ini': ini(),
        'conftest.py': 'doctest_namespace = 1',
        'first.txt': '>>> 1\n1\n',
        'in [brackets]/conftest.py': conftest,
        'in [brackets]/a.txt': '',
      };
      const { run } = pythonProject(pythonWith(context, 'pytest'), files);
      await run('first.txt');
      expect((await run(name, { content: '>>> m.e > 2\nTrue\n' })).verdicts).toBe('passed');
    },
  );

  test('is used for `getfixture` where nothing else shows it', async (context) => {
    const { run } = pythonProject(pythonWith(context, 'pytest'), {
      'a.txt': '>>> getfixture("tmp_path").is_dir()\nTrue\n',
    });
    expect((await run('a.txt')).verdicts).toBe('passed');
  });

  test('runs unsaved text that conftest.py imports', async (context) => {
    const version = (value: number) => moduleOf({ a: '>>> given\n1' }, `value = ${value}\n`);
    const { run } = pythonProject(pythonWith(context, 'pytest'), {
      'conftest.py':
        'import m, pytest\n@pytest.fixture(autouse=True)\ndef f(doctest_namespace): doctest_namespace["given"] = m.value\n',
      'm.py': version(1),
    });
    const actual = async (content?: string) => (await run('m.py', { content })).findings[0]?.actual;
    expect([await actual(), await actual(version(2)), await actual()]).toEqual([undefined, '2', undefined]);
  });

  test('a crash costs one docstring, and the next has its fixtures', async (context) => {
    const files = {
      'conftest.py': conftest,
      'm.py': moduleOf({ a: '>>> import os; os._exit(1)', b: '>>> m.e > 2\nTrue' }),
    };
    expect((await pythonProject(pythonWith(context, 'pytest'), files).run('m.py')).verdicts).toBe('failed passed');
  });

  test.for([
    ['conftest.py', '1 / 0\ndoctest_namespace = 1', "The project's set-up for pytest raised ZeroDivisionError"],
    [
      'conftest.py',
      'import pytest\n@pytest.fixture(autouse=True)\ndef f(doctest_namespace): 1 / 0',
      'A pytest fixture raised ZeroDivisionError',
    ],
  ])('reports once what is wrong in %s: %s', async ([name, content, message], context) => {
    const { run } = pythonProject(pythonWith(context, 'pytest'), {
      [name!]: content!,
      'm.py': moduleOf({ a: '>>> 1\n1', b: '>>> 1\n1' }),
    });
    for (let time = 0; time < 2; time++) {
      expect((await run('m.py')).findings.map((finding) => finding.message)).toEqual([
        expect.stringContaining(message!),
      ]);
    }
  });

  test('honours a skip of the whole module, and --doctest-ignore-import-errors', async (context) => {
    const { run } = pythonProject(pythonWith(context, 'pytest'), {
      'pytest.ini': ini('addopts = --doctest-modules --doctest-ignore-import-errors'),
      'a.py': moduleOf({ a: '>>> 1\n2' }, 'import pytest\npytest.importorskip("absent_module")\n'),
      'b.py': moduleOf({ a: '>>> 1\n2' }, 'import absent_module\n'),
    });
    expect([(await run('a.py')).verdicts, (await run('b.py')).verdicts]).toEqual(['skipped', 'skipped']);
  });

  test('is not led astray by options for other processes and reports', async (context) => {
    const { run, read } = pythonProject(pythonWith(context, 'pytest', 'xdist', 'pytest_cov'), {
      'pytest.ini': ini('addopts = --doctest-modules -n 2 --cov=. --cov-fail-under=100 --junitxml=report.xml -x --pdb'),
      'm.py': moduleOf({ a: '>>> 1\n2', b: '>>> 1\n1' }),
    });
    expect((await run('m.py')).verdicts).toBe('failed passed');
    expect(() => read('report.xml')).toThrow('ENOENT');
    expect(() => read('.coverage')).toThrow('ENOENT');
  });

  test('says why it does not start', async (context) => {
    const files = { 'pytest.ini': ini('addopts = --doctest-modules --no-such-option'), 'a.txt': '>>> 1\n1\n' };
    await expect(pythonProject(pythonWith(context, 'pytest'), files).run('a.txt')).rejects.toThrow(
      /does not start.*--no-such-option/s,
    );
  });

  test("asks a checker that conftest.py puts in place, about the project's own flag", async (context) => {
    const checker = text`
      import doctest
      LOWER = doctest.register_optionflag('LOWER')
      class Checker(doctest.OutputChecker):
          def check_output(self, want, got, flags):
              return super().check_output(want, got.lower() if flags & LOWER else got, flags)
      doctest.OutputChecker = Checker
    `;
    const content = ">>> 'A'  # doctest: +LOWER\n'a'\n>>> 'A'  # doctest: +LOWER\n'b'\n";
    const files = { 'conftest.py': checker, 'a.txt': content };
    const interpreter = pythonWith(context, 'pytest');
    expect((await pythonProject(interpreter, files, { python: { runner: 'pytest' } }).run('a.txt')).verdicts).toBe(
      'passed failed',
    );
    // No other runner loads that checker.
    expect((await pythonProject(interpreter, files).run('a.txt')).verdicts).toBe('unchecked unchecked');
  });
});

describe('where pytest is not installed', () => {
  function bare(context: Parameters<typeof pythonWith>[0], files: Record<string, string>) {
    const maker = pythonProject(pythonWith(context), {});
    expect(maker.python('-m', 'venv', '--without-pip', 'bare').status).toBe(0);
    return pythonProject(`${maker.cwd}/bare`, files);
  }

  test.for([
    ['pytest.ini', ini('doctest_optionflags =', '  NUMBER', '  NORMALIZE_WHITESPACE', 'other = ELLIPSIS')],
    [
      'pyproject.toml',
      '[tool.pytest.ini_options]\ndoctest_optionflags = [\n "NUMBER", # ELLIPSIS\n "NORMALIZE_WHITESPACE"]\n',
    ],
  ])('its flags are read from %s', async ([name, content], context) => {
    const { run } = bare(context, { [name!]: content!, 'test.txt': '>>> 1 / 3, 1\n(0.33,   1)\n>>> [1]\n[...]\n' });
    expect((await run('test.txt')).verdicts).toBe('passed failed');
  });

  test('examples that need its fixtures do not run', async (context) => {
    const { run } = bare(context, { 'conftest.py': conftest, 'a.txt': '>>> m.e\n' });
    await expect(run('a.txt')).rejects.toThrow(/fixtures of pytest.*python\.interpreter/);
  });
});

describe('doctestplus', () => {
  const docstrings = {
    defaults: '>>> [1, 2], 3\n([...],\n  3)',
    floats: '>>> 1 / 3, 1e-9  # doctest: +FLOAT_CMP\n(0.3333, 0.0)',
    bad_floats: '>>> 1 / 3  # doctest: +FLOAT_CMP\n0.33',
    bad_exact: '>>> 1 / 3\n0.3333333',
    output: '>>> 1  # doctest: +IGNORE_OUTPUT\n2',
    bad_raising: '>>> 1 / 0  # doctest: +IGNORE_OUTPUT\n2',
    old: ">>> 'a', 1\n(u'a', 1L)",
    quiet: '>>> import warnings; warnings.warn("old")  # doctest: +IGNORE_WARNINGS',
    shown: '>>> import warnings; warnings.warn("old")  # doctest: +SHOW_WARNINGS\nUserWarning: old',
    remote: '>>> 1  # doctest: +REMOTE_DATA\n2',
    listed_one: '>>> 1\n2',
    lacking: '>>> 1\n2',
    bad_having: '>>> 1\n2',
  };
  const opening = `__doctest_skip__ = ['listed_*']\n__doctest_requires__ = {('lacking',): ['absent_module'], 'bad_having': ['json']}\n`;
  const page = text`
    .. testsetup::

       >>> x = 1

    .. doctest-skip::

       >>> 1
       2

    .. doctest-requires:: json, absent_module

       >>> 1
       2

    .. doctest-requires:: json

       >>> x
       1

    .. doctest-remote-data::

       >>> 1
       2

    .. doctest-skip-all

    >>> 1
    2
  `;
  const files = {
    'setup.cfg':
      '[tool:pytest]\ndoctest_plus = enabled\ndoctest_plus_rtol = 1e-3\naddopts = --doctest-rst\ndoctest_norecursedirs = */extern\nfilterwarnings = error::UserWarning\n',
    'm.py': moduleOf(docstrings, opening),
    'extern/n.py': moduleOf({ a: '>>> 1\n2' }),
    'page.rst': page,
  };

  test('the real one fails the docstrings that are named bad', (context) => {
    const { python } = pythonProject(pythonWith(context, 'pytest_doctestplus'), files);
    expect(failedInPytest(python('-m', 'pytest', '-rf').output)).toEqual(badOnes(docstrings));
  });

  test.for(['pytest_doctestplus', 'pytest'])('so do we, with %s', async (module, context) => {
    const { run } = pythonProject(pythonWith(context, module), files);
    expect((await run('m.py')).failing).toEqual(badOnes(docstrings));
    expect((await run('extern/n.py')).verdicts).toBe('skipped');
    expect(await run('page.rst')).toMatchObject({
      found: [],
      verdicts: 'passed skipped skipped passed skipped skipped',
    });
  });
});
