// Each runner that gives examples a context. A docstring or page with `bad` in its name is one that has to fail.
import { describe, expect, test, type TestContext } from 'vitest';
import { badOnes, failedInPytest, moduleOf, pythonProject, pythonWith, pythonWithRecent, text } from './support.js';

const fence = (info: string, code: string) => `\`\`\`${info}\n${code}\n\`\`\`\n\n`;
/** An interpreter with nothing but the standard library. */
function bare(context: TestContext) {
  const maker = pythonProject(pythonWith(context), {});
  maker.python('-m', 'venv', '--without-pip', 'bare');
  return `${maker.cwd}/bare`;
}

describe('Sybil', () => {
  const conftest = text`
    from doctest import ELLIPSIS
    from sybil import Sybil
    from sybil.parsers.capture import parse_captures
    from sybil.parsers.codeblock import PythonCodeBlockParser
    from sybil.parsers.doctest import DocTestParser
    from sybil.parsers.skip import skip

    pytest_collect_file = Sybil(
        parsers=[DocTestParser(optionflags=ELLIPSIS), PythonCodeBlockParser(), parse_captures, skip],
        patterns=['*.rst'],
        setup=lambda names: names.update(given=2),
        fixtures=['tmp_path'],
    ).pytest()
  `;
  const page = text`
    .. invisible-code-block: python

        rate = 3

    .. code-block:: python

        def scaled(n):
            return n * rate

    >>> scaled(given)
    6
    >>> [_, _]
    [6, ...]
    >>> (tmp_path / 'new').mkdir()
    >>> (tmp_path / 'new').mkdir()

    Some text::

        kept as it is

    .. -> captured

    >>> captured
    'kept as it is\n'

    .. skip: next if(given == 1)

    >>> rate = 4

    >>> scaled(1)
    3

    .. code-block:: python

        scaled()
  `;
  const files = { 'pytest.ini': '[pytest]\naddopts = -p no:doctest\n', 'conftest.py': conftest, 'a.rst': page };

  test('gives the verdicts of the real one, and an update that it passes', async (context) => {
    const { run, python, update } = pythonProject(pythonWith(context, 'pytest', 'sybil'), files);
    const { found } = await run('a.rst');
    expect(found.filter((each) => !each.startsWith('unknown-api'))).toEqual(['stale-output:31', 'unexpected-error:35']);
    expect(python('-m', 'pytest', '-rf').output.match(/(?<=^FAILED a.rst::line:)\d+/gm)).toEqual(['30', '33']);
    expect(await update('a.rst')).toBe(page.replace('scaled(1)\n3', 'scaled(1)\n4'));
  });

  test('is imitated where it is not installed, and what its set-up gives is unchecked', async (context) => {
    const content = `${page.slice(0, page.indexOf('>>>'))}>>> scaled(given)\n6\n>>> scaled(1)\n4\n`;
    const { verdicts, reasons } = await pythonProject(bare(context), files).run('a.rst', { content });
    expect(verdicts).toBe('passed passed unchecked failed');
    expect(reasons).toEqual(['nothing here defines `given`, and Sybil is not installed']);
  });
});

describe('a suite of unittest', () => {
  const harness = text`
    import doctest, pkg.m

    class Lower(doctest.OutputChecker):
        def check_output(self, want, got, flags):
            return super().check_output(want, got.lower(), flags)

    def prepare(test):
        test.globs['prepared'] = 1

    def load_tests(loader, tests, pattern):
        tests.addTest(doctest.DocTestSuite(pkg.m, extraglobs={'extra': 2}, optionflags=doctest.ELLIPSIS))
        tests.addTest(doctest.DocFileSuite('story.txt', 'bad.txt', setUp=prepare, globs={'given': 3}, checker=Lower()))
        return tests
  `;

  test('gives the verdicts of the real one', async (context) => {
    const docstrings = { extra: '>>> [extra, 1]\n[2, ...]', bad_name: '>>> prepared\n1', bad_case: ">>> 'A'\n'a'" };
    const { run, python } = pythonProject(pythonWith(context), {
      'pkg/__init__.py': '',
      'pkg/m.py': moduleOf(docstrings),
      'pkg/checks/__init__.py': '',
      'pkg/checks/test_all.py': harness,
      'pkg/checks/story.txt': ">>> prepared, given, __file__[-9:], 'A'\n(1, 3, 'story.txt', 'a')\n",
      'pkg/checks/bad.txt': '>>> [given]\n[...]\n',
    });
    expect((await run('pkg/m.py')).failing).toEqual(badOnes(docstrings));
    expect((await run('pkg/checks/story.txt')).verdicts).toBe('passed');
    expect((await run('pkg/checks/bad.txt')).verdicts).toBe('failed');
    const { output } = python('-m', 'unittest', 'pkg.checks.test_all');
    expect(output.match(/(?<=^(?:FAIL|ERROR): .*?)bad\w*/gm)!.sort()).toEqual(['bad', ...badOnes(docstrings)]);
  });
});

describe('pytest', () => {
  test('fills `doctest_namespace` from the fixtures of another folder', async (context) => {
    const { run, python } = pythonProject(pythonWith(context, 'pytest'), {
      'pytest.ini': '[pytest]\ntestpaths = tests docs\naddopts = --doctest-glob=*.rst\n',
      'tests/conftest.py':
        'import pytest\n@pytest.fixture(autouse=True)\ndef f(doctest_namespace): doctest_namespace["k"] = 1\n',
      'tests/test_a.py': 'def test_a(): pass\n',
      'docs/a.rst': '>>> k\n1\n',
      'docs/bad.rst': '>>> k, other\n',
    });
    expect([(await run('docs/a.rst')).verdicts, (await run('docs/bad.rst')).verdicts]).toEqual(['passed', 'failed']);
    expect(python('-m', 'pytest', '-rf').output.match(/(?<=^FAILED )[^:]+/gm)).toEqual(['docs/bad.rst']);
  });

  test('starts without the plugins for coverage and other processes, whose options have no effect', async (context) => {
    const files = {
      'pytest.ini': '[pytest]\naddopts = --doctest-modules -n auto --cov=m --cov-branch\n',
      'm.py': moduleOf({ a: '>>> 1\n1' }),
    };
    expect((await pythonProject(pythonWith(context, 'pytest'), files).run('m.py')).verdicts).toBe('passed');
  });

  test('starts where `addopts` names an option of the `conftest.py` in `tests`', async (context) => {
    const { run } = pythonProject(pythonWith(context, 'pytest'), {
      'pytest.ini': '[pytest]\naddopts = --doctest-modules --own\n',
      'tests/conftest.py': 'def pytest_addoption(parser): parser.addoption("--own", action="store_true")\n',
      'pkg/m.py': moduleOf({ a: '>>> 1\n1' }),
    });
    expect((await run('pkg/m.py')).verdicts).toBe('passed');
  });

  test('names a module after its path in the mode `importlib`', async (context) => {
    const { run, python } = pythonProject(pythonWith(context, 'pytest'), {
      'pytest.ini': '[pytest]\naddopts = --doctest-modules --import-mode=importlib\n',
      'acme/json.py': moduleOf({ a: ">>> import json; json.dumps(1), __name__\n('1', 'acme.json')" }),
    });
    expect((await run('acme/json.py')).verdicts).toBe('passed');
    expect(python('-m', 'pytest').status).toBe(0);
  });
});

test('Sphinx runs a docstring after the set-up and the examples of its page', async (context) => {
  const docstrings = { a: '>>> m.SIGN, above\n(2, 3)', bad: '>>> below', hidden: '>>> anything' };
  const { run, python } = pythonProject(pythonWith(context, 'sphinx'), {
    'pyproject.toml': '',
    'm.py': moduleOf(docstrings, 'SIGN = 1\n'),
    'docs/conf.py': "import sys; sys.path.insert(0, '.')\nextensions = ['sphinx.ext.autodoc', 'sphinx.ext.doctest']\n",
    'docs/index.rst': text`
      .. testsetup:: *

         import m
         m.SIGN = 2

      >>> above = 3

      .. autofunction:: m.a
      .. autofunction:: m.bad

      >>> below = 4
      >>> import sys; sys._getframe().f_code.co_filename
      '<doctest default[1]>'
    `,
  });
  expect((await run('m.py')).verdicts).toBe('passed failed unchecked');
  expect((await run('docs/index.rst')).verdicts).toBe('passed passed passed');
  expect(python('-m', 'sphinx', '-b', 'doctest', 'docs', 'out').output.match(/(?<=^Failed example:\n +)\w+/gm)).toEqual(
    ['below'],
  );
});

describe.for([
  ['.. doctest-remote-data-all::', 'passed skipped'],
  ['.. doctest-requires-all:: json, absent_module', 'passed skipped'],
  ['.. doctest-requires-all:: json', 'passed failed'],
])("doctestplus's %s", ([mark, verdicts]) => {
  const files = { 'a.rst': `>>> 1\n1\n\n${mark}\n\nText.\n\n>>> 1\n2\n` };

  test('holds for the rest of its page', async (context) => {
    expect((await pythonProject(pythonWith(context), files).run('a.rst')).verdicts).toBe(verdicts);
  });

  test('holds behind a byte-order mark', async (context) => {
    const { run } = pythonProject(pythonWith(context), { 'a.rst': `\ufeff${mark}\r\n\r\n>>> 1\r\n2\r\n` });
    expect((await run('a.rst')).verdicts).toBe(verdicts!.split(' ')[1]);
  });

  test('does so in the real one', (context) => {
    const { python } = pythonProject(pythonWithRecent(context, 'pytest_doctestplus', '1.4'), files);
    expect(python('-m', 'pytest', '--doctest-plus', '--doctest-rst').status).toBe(verdicts!.includes('failed') ? 1 : 0);
  });
});

describe('xdoctest keeps one event loop under `ASYNC`, and passes over a colon', () => {
  const docstrings = {
    loop: '>>> # xdoctest: +ASYNC\n>>> import asyncio\n>>> task = asyncio.create_task(asyncio.sleep(0, 1))\n>>> await task\n1',
    bad_colon: '>>> # xdoctest: +REQUIRES(PY3):\n>>> 1\n2',
  };
  const files = { 'm.py': moduleOf(docstrings) };

  test('here', async (context) => {
    const { run } = pythonProject(pythonWith(context), files, { python: { runner: 'xdoctest' } });
    expect((await run('m.py')).verdicts).toBe('passed passed passed failed');
  });

  test('and in the real one', (context) => {
    const { python } = pythonProject(pythonWithRecent(context, 'xdoctest', '1.3'), files);
    expect(failedInPytest(python('-m', 'pytest', '-rf', '--xdoctest', 'm.py').output)).toEqual(badOnes(docstrings));
  });
});

test('scipy-doctest compares numbers, reads its marks, and keeps to the public API', async (context) => {
  const docstrings = {
    close: '>>> [1 / 3, 1.0], 1j / 3\n([ 0.333,  1.], 0.333j)',
    bad_far: '>>> 1 / 3\n0.32',
    bad_text: '>>> print("100 steps")\n101 steps',
    chance: '>>> 1\n2  # random',
    block: '>>> gone  # doctest: +SKIPBLOCK\n>>> gone\n\nText.\n\n>>> 1\n1',
    bad_after_block: '>>> gone  # doctest: +SKIPBLOCK\n\nText.\n\n>>> gone',
    folder: '>>> open("made", "w").close()',
    unlisted: '>>> gone',
  };
  const all = `__all__ = ${JSON.stringify(Object.keys(docstrings).slice(0, -1))}\n`;
  const { run, read } = pythonProject(pythonWith(context), {
    'pytest.ini': '[pytest]\naddopts = --doctest-modules --doctest-collect=api\n',
    'm.py': moduleOf(docstrings, all),
  });
  expect((await run('m.py')).failing).toEqual(badOnes(docstrings));
  expect(() => read('made')).toThrow('ENOENT');
});

describe('a runner of plain blocks', () => {
  test('pytest-examples makes a module of each, and shows `print` in its own way', async (context) => {
    const long = (count: number) => `print({'a': [${count}]})\n"""\n{\n    'a': [\n        1,\n    ],\n}\n"""`;
    const page =
      fence(
        'py',
        'import os\nx = 1\nprint({"b", "a"}, object(), os.getenv("V"))\n#> {\'a\', \'b\'} <object object at 0x0123456789ab> vX',
      ) +
      fence('py', 'x') +
      fence('py test="skip"', 'gone') +
      fence('py group="g"', 'y = 2') +
      fence('py group="g"', 'print(y)\n#> 3') +
      fence('py', '1 + 1\n#> two') +
      fence('py', long(1)) +
      fence('py', long(5));
    const { run, update } = pythonProject(pythonWith(context, 'pytest'), {
      'tests/test_docs.py': text`
        import re
        from pytest_examples import find_examples

        def tidy(text):
            return re.sub(r'v\d', 'vX', text)

        @pytest.mark.parametrize('example', find_examples('docs'))
        def test_docs(example, eval_example):
            eval_example.print_callback = tidy
            eval_example.run_print_check(example)
      `,
      'tests/conftest.py': 'import os, pytest\n@pytest.fixture(autouse=True)\ndef f(): os.environ["V"] = "v9"\n',
      'docs/a.md': page,
      'README.md': fence('py', '1 / 0'),
    });
    expect((await run('docs/a.md')).verdicts).toBe('passed failed skipped passed failed unchecked passed failed');
    expect((await run('README.md')).verdicts).toBe('skipped');
    expect(await update('docs/a.md')).toBe(page.replace('#> 3', '#> 2').replace(long(5), long(5).replace('1,', '5,')));
  });

  test.for([
    ['', 'passed failed skipped'],
    [', memory=True', 'passed passed skipped'],
  ])('mktestdocs shares names only with `memory`: %s', async ([option, verdicts], context) => {
    const { run } = pythonProject(pythonWith(context), {
      'tests/test_docs.py': text`
        import pathlib, pytest
        from mktestdocs import check_md_file

        @pytest.mark.parametrize('path', pathlib.Path('docs').glob('**/*.md'))
        def test_pages(path):
            check_md_file(fpath=path${option})
      `,
      'docs/deep/a.md': fence('python', 'x = 1') + fence('python', 'x') + fence('py', 'gone'),
    });
    expect((await run('docs/deep/a.md')).verdicts).toBe(verdicts);
  });

  test('pytest-markdown-docs gives globals and fixtures, and continues on request', async (context) => {
    const { run } = pythonProject(pythonWith(context, 'pytest'), {
      'pytest.ini': '[pytest]\naddopts = --markdown-docs\n',
      'conftest.py': 'def pytest_markdown_docs_globals():\n    return {"given": 1}\n',
      'a.md':
        fence('python fixture:tmp_path', 'x = given, tmp_path') +
        fence('python notest', 'gone') +
        fence('python continuation', 'x') +
        fence('python', 'x'),
    });
    expect((await run('a.md')).verdicts).toBe('passed skipped passed failed');
  });
});

test('since 3.13, examples do not see the variables that turn colours on', async (context) => {
  const content = ">>> import os, sys\n>>> ('FORCE_COLOR' in os.environ) == (sys.version_info < (3, 13))\nTrue\n";
  const files = { 'm.py': moduleOf({ a: content }, "import os\nos.environ['FORCE_COLOR'] = '1'\n") };
  expect((await pythonProject(pythonWith(context), files).run('m.py')).verdicts).toBe('passed passed');
});

test.for([
  ['acme.functools', "'acme.functools'"],
  ['acme-functools', "'acme.functools'"],
  ['other', "'functools'"],
])('in the distribution %s, a package in a plain folder is %s', async ([name, module], context) => {
  const { run } = pythonProject(pythonWith(context), {
    'pyproject.toml': `[project]\nname = "${name}"\n`,
    'acme/functools/__init__.py': moduleOf({ a: `>>> __name__\n${module}` }),
  });
  expect((await run('acme/functools/__init__.py')).verdicts).toBe('passed');
});
