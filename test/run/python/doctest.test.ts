import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { moduleOf, pythonProject, pythonWith, text } from './support.js';

describe('modules', () => {
  const source = text`
    """
    >>> _private
    1
    """
    import functools, sys
    _private = 1

    class Box:
        """
        >>> Box
        <class 'm.Box'>
        """
        @property
        def size(self):
            """
            >>> 'getter'
            'stale'
            """
        @size.setter
        def size(self, value):
            """
            >>> 'setter'
            'never run'
            """
        @staticmethod
        def make():
            """
            >>> 'static'
            'stale'
            """
        class Inner:
            def deep(self):
                """
                >>> 'deep'
                'stale'
                """

    @functools.lru_cache()
    def cached():
        """
        >>> 'cached'
        'stale'
        """

    def outer():
        def inner():
            """
            >>> 'inner'
            'never run'
            """

    if sys.platform == 'none':
        def variant():
            """
            >>> 'variant'
            'never run'
            """
    else:
        def variant():
            """
            >>> 'variant'
            'variant'
            """

    __test__ = {'more': """
    >>> 'table'
    'stale'
    """}
  `;

  test('fails the docstrings that doctest fails, and skips those that it cannot reach', async (context) => {
    const { run, python } = pythonProject(pythonWith(context), { 'm.py': source });
    const theirs = [...python('-m', 'doctest', 'm.py').output.matchAll(/^File .* in m\.(\S+)/gm)].map(
      ([, name]) => name,
    );
    const { failing, verdicts } = await run('m.py');
    expect(failing).toEqual(theirs.sort());
    expect(verdicts).toBe('passed passed failed skipped failed failed failed skipped skipped passed failed');
  });

  test('runs docstrings in the order of their names, as doctest does', async (context) => {
    const docstrings = { b: '>>> next(count)\n1', a: '>>> next(count)\n0' };
    const { run, python } = pythonProject(pythonWith(context), {
      'm.py': moduleOf(docstrings, 'count = iter(range(9))\n'),
    });
    expect(python('-m', 'doctest', 'm.py').status).toBe(0);
    expect((await run('m.py')).verdicts).toBe('passed passed');
  });

  test('reaches the classes of a module that renames itself', async (context) => {
    const content = '__name__ = "public"\nclass A:\n    """\n    >>> 1\n    2\n    """\n';
    expect((await pythonProject(pythonWith(context), { 'm.py': content }).run('m.py')).verdicts).toBe('failed');
  });

  const own = (name: string, opening = '') => `"""\n>>> __name__\n'${name}'\n"""\n${opening}`;
  test.for<[string, string, Record<string, string>]>([
    [
      'src/pkg/sub/m.py',
      own('pkg.sub.m', 'from .. import k'),
      { 'src/pkg/__init__.py': 'k = 1', 'src/pkg/sub/__init__.py': '' },
    ],
    ['pkg/__init__.py', own('pkg'), {}],
    ['src/ns/pkg/m.py', own('ns.pkg.m'), { 'src/ns/pkg/__init__.py': '', 'pyproject.toml': '' }],
    ['ns/pkg/m.py', own('ns.pkg.m', 'from ns.pkg import k'), { 'ns/pkg/__init__.py': 'k = 1' }],
    ['ns/sub/m.py', own('ns.sub.m', 'from ..k import k'), { 'ns/k.py': 'k = 1' }],
    ['ns/collections.py', own('ns.collections', 'import collections.abc\nimport ns.text'), { 'ns/text.py': '' }],
    ['tool/run.py', own('run', 'import tool.util'), { 'tool/util.py': '', 'tool/tool/util.py': '' }],
    ['pkg/bare/m.py', own('pkg.bare.m'), { 'pkg/__init__.py': '' }],
    ['scripts/my-tool.py', own('my-tool', 'import sibling'), { 'scripts/sibling.py': '' }],
    ['pkg/types.py', own('pkg.types', 'import types; types.ModuleType'), { 'pkg/__init__.py': '' }],
    ['token.py', own('token'), {}],
    ['tool/__main__.py', own('_main_', 'assert __name__ != "__main__"'), {}],
    ['é [1]/M.PY', own('M'), {}],
  ])('loads %s under its name', async ([name, content, others], context) => {
    const { run } = pythonProject(pythonWith(context), { ...others, [name]: content });
    expect(await run(name)).toMatchObject({ found: [], verdicts: 'passed' });
  });

  test('lets a page import the project, also from src', async (context) => {
    const files = {
      'pyproject.toml': '',
      'src/pkg/__init__.py': 'k = 1',
      'docs/a.md': '```pycon\n>>> import pkg\n>>> pkg.k\n1\n```\n',
    };
    expect((await pythonProject(pythonWith(context), files).run('docs/a.md')).verdicts).toBe('passed passed');
  });

  test('reports a module that will not load once, at the statement', async (context) => {
    const content = moduleOf({ a: '>>> 1\n1', b: '>>> 2\n2' }, 'x = 1\nimport absent_module\n');
    const { found, findings, verdicts } = await pythonProject(pythonWith(context), { 'm.py': content }).run('m.py');
    expect([found, verdicts]).toEqual([['unexpected-error:2'], 'failed skipped']);
    expect(findings[0]!.message).toBe(
      "Importing the module raised ModuleNotFoundError: No module named 'absent_module'",
    );
  });

  test('reports a package that fails after it has imported the module', async (context) => {
    const files = { 'pkg/__init__.py': 'from . import m\n1 / 0', 'pkg/m.py': moduleOf({ a: '>>> 1\n1' }) };
    const { findings } = await pythonProject(pythonWith(context), files).run('pkg/m.py');
    expect(findings).toMatchObject([{ message: expect.stringContaining('ZeroDivisionError') }]);
  });

  test('fails a module that does not parse, at the faulty line', async (context) => {
    const { run } = pythonProject(pythonWith(context), { 'm.py': `${moduleOf({ a: '>>> 1\n2' })}x = = 1\n` });
    expect(await run('m.py')).toMatchObject({ found: ['unexpected-error:6'], verdicts: 'failed' });
  });

  test('never loads a module that has nothing to run', async (context) => {
    const content = 'raise SystemExit\ndef f():\n    def g():\n        """\n        >>> 1\n        """\n';
    const { run } = pythonProject(join(pythonWith(context), 'absent'), { 'm.py': content });
    expect(await run('m.py')).toMatchObject({ found: [], verdicts: 'skipped' });
  });

  test('shows a stack that points into the files', async (context) => {
    const { run, cwd } = pythonProject(pythonWith(context), {
      'm.py': 'def f():\n    """\n    >>> f()\n    """\n    return 1 / 0\n',
    });
    const { detail } = (await run('m.py')).findings[0]!;
    expect(detail!.match(/File .*/g)).toEqual([
      `File "${join(cwd, 'm.py')}", line 3, in <example>`,
      `File "${join(cwd, 'm.py')}", line 5, in f`,
    ]);
  });
});

describe('text that is not on disk', () => {
  const version = (value: number) => `"""\n>>> import pkg; pkg.value\n1\n"""\nvalue = ${value}\n`;
  const files = { 'pkg/__init__.py': 'from .m import value\n', 'pkg/m.py': version(1) };

  test('runs, also where its package imports it, and is forgotten afterwards', async (context) => {
    const { run } = pythonProject(pythonWith(context), files);
    const actual = async (content?: string) => (await run('pkg/m.py', { content })).findings[0]?.actual;
    expect([await actual(), await actual(version(2)), await actual(version(3)), await actual()]).toEqual([
      undefined,
      '2',
      '3',
      undefined,
    ]);
  });

  test('runs where the file does not exist', async (context) => {
    const { run } = pythonProject(pythonWith(context), files);
    expect((await run('new/m.py', { content: '"""\n>>> k\n1\n"""\nk = 1\n' })).verdicts).toBe('passed');
  });

  test('a warm process sees a change in an imported file', async (context) => {
    const { run, cwd } = pythonProject(pythonWith(context), { ...files, 'pkg/n.py': version(0) });
    expect((await run('pkg/n.py')).verdicts).toBe('passed');
    writeFileSync(join(cwd, 'pkg/m.py'), version(2));
    expect((await run('pkg/n.py')).findings[0]?.actual).toBe('2');
  });
});

describe('examples', () => {
  const page = async (context: Parameters<typeof pythonWith>[0], content: string, settings = {}) =>
    pythonProject(pythonWith(context), { 'a.txt': content }, settings).run('a.txt');

  test.for<Record<string, string>>([
    { Makefile: 'test:\n\tpython -m doctest -o ELLIPSIS a.txt\n\techo NORMALIZE_WHITESPACE' },
    {
      'tests/test_docs.py':
        'FLAGS = (doctest.ELLIPSIS\n  | doctest.FAIL_FAST)\nDocFileSuite("a.txt", optionflags=FLAGS)',
    },
    { 'tests/test_docs.py': 'testfile("a.txt", optionflags=doctest.ELLIPSIS, x=doctest.NORMALIZE_WHITESPACE)' },
  ])('follows the flags that the project hands to doctest in %j', async (files, context) => {
    const { run } = pythonProject(pythonWith(context), { ...files, 'a.txt': '>>> 1, 2\n(1,  2)\n>>> [1]\n[...]\n' });
    expect((await run('a.txt')).verdicts).toBe('failed passed');
  });

  test('FAIL_FAST ends the scope', async (context) => {
    expect((await page(context, '>>> 1\n2\n>>> 3\n4\n', { flags: ['FAIL_FAST'] })).verdicts).toBe('failed skipped');
  });

  test('REPORT_ONLY_FIRST_FAILURE goes on in silence', async (context) => {
    const result = await page(context, '>>> 1\n2\n>>> 3\n4\n', { flags: ['REPORT_ONLY_FIRST_FAILURE'] });
    expect(result).toMatchObject({ verdicts: 'failed failed', found: ['stale-output:2'] });
  });

  test('`# may vary` runs, and only an exception fails it', async (context) => {
    const result = await page(context, '>>> x = 1; x\n2  # may vary\n>>> x  # may vary\n3\n>>> y  # may vary\n3\n');
    expect(result).toMatchObject({ verdicts: 'unchecked unchecked failed', found: ['unexpected-error:5'] });
  });

  test('a top-level await fails on a run', async (context) => {
    expect((await page(context, '>>> await f()\n')).findings[0]!.message).toContain('SyntaxError');
  });

  test('the notes of an exception are part of its message', async (context) => {
    const interpreter = pythonWith(context, 'tomllib');
    const content =
      '>>> e = KeyError(1); e.add_note("more"); raise e\nTraceback (most recent call last):\nKeyError: 1\n';
    const { run } = pythonProject(interpreter, { 'a.txt': `${content}more\n${content}` });
    expect((await run('a.txt')).verdicts).toBe('passed failed');
  });

  test('a fault in one example gives no finding in those that depend on it', async (context) => {
    const result = await page(context, '>>> xs = [1\n\n>>> ys = xs\n>>> ys\n[1]\n>>> 1\n2\n');
    expect(result).toMatchObject({ found: ['syntax:1', 'stale-output:7'], verdicts: 'skipped skipped skipped failed' });
  });

  test('with `continuation` off, each statement under a prompt shows its value', async (context) => {
    const content = '>>> x = 1\n... x\n1\n>>> for i in [2]:\n>>>     i\n2\n';
    expect((await page(context, content, { rules: { continuation: 'off' } })).verdicts).toBe('passed passed');
  });

  test('setup and teardown run around each docstring', async (context) => {
    const python = { setup: 'import math; print("quiet")', teardown: 'open("log", "a").write(name)' };
    const content = moduleOf({ a: '>>> name = "a"; math.floor(1.5)\n1', b: '>>> name = "b"; math.ceil(1.5)\n0' });
    const { run, read } = pythonProject(pythonWith(context), { 'm.py': content }, { python });
    // The mismatch is looked at once more, in a second run.
    expect([(await run('m.py')).verdicts, read('log')]).toEqual(['passed failed', 'abab']);
  });

  test.for([
    ['setup', 'failed skipped'],
    ['teardown', 'failed passed'],
  ])('a %s that raises is reported once', async ([key, verdicts], context) => {
    const files = { 'm.py': moduleOf({ a: '>>> 1\n1', b: '>>> 2\n2' }) };
    const result = await pythonProject(pythonWith(context), files, { python: { [key!]: '1 / 0' } }).run('m.py');
    expect(result.verdicts).toBe(verdicts);
    expect(result.findings.map(({ message }) => message)).toEqual([
      `The setting \`python.${key}\` raised ZeroDivisionError: division by zero`,
    ]);
  });

  test('one Markdown block runs after those above it, and none below', async (context) => {
    const blocks = ['>>> x = 1', '>>> x\n1', '>>> open("late", "w")'].map((code) => `\`\`\`pycon\n${code}\n\`\`\`\n`);
    const { run, read } = pythonProject(pythonWith(context), { 'a.md': blocks.join('\n') });
    expect((await run('a.md', { passage: 1 })).verdicts).toBe('passed');
    expect(() => read('late')).toThrow('ENOENT');
  });
});

describe('updates', () => {
  test('write blank lines, backslashes and tracebacks that doctest accepts', async (context) => {
    const before = text`
      def f():
          """
          >>> print('a', '', chr(92) + 'n', sep=chr(10))
          old
          >>> raise KeyError('new')
          Traceback (most recent call last):
            File "somewhere"
          KeyError: 'old'
          >>> 'fine now'
          Traceback (most recent call last):
          KeyError: 'old'
          >>> x = 1
          old
          >>> x
          """
    `;
    const { update, python, cwd } = pythonProject(pythonWith(context), { 'm.py': before });
    const after = await update('m.py');
    expect(after).toBe(text`
      def f():
          """
          >>> print('a', '', chr(92) + 'n', sep=chr(10))
          a
          <BLANKLINE>
          \\n
          >>> raise KeyError('new')
          Traceback (most recent call last):
            File "somewhere"
          KeyError: 'new'
          >>> 'fine now'
          'fine now'
          >>> x = 1
          >>> x
          1
          """
    `);
    writeFileSync(join(cwd, 'm.py'), after);
    expect(python('-m', 'doctest', 'm.py')).toEqual({ status: 0, output: '' });
  });

  test('never make an unexpected exception expected', async (context) => {
    const { update } = pythonProject(pythonWith(context), { 'a.txt': '>>> renamed()\n1\n' });
    expect(await update('a.txt')).toBe('>>> renamed()\n1\n');
  });
});

test("uses the project's virtualenv", async (context) => {
  const { run, cwd } = pythonProject('', { 'a.txt': '>>> import sys; sys.prefix.endswith(".venv")\nTrue\n' });
  writeFileSync(join(cwd, 'doctest.config.json'), '{}');
  mkdirSync(join(cwd, '.venv'));
  expect(spawnSync(pythonWith(context), ['-m', 'venv', '--without-pip', '.venv'], { cwd }).status).toBe(0);
  vi.stubEnv('VIRTUAL_ENV', '');
  context.onTestFinished(() => void vi.unstubAllEnvs());
  expect((await run('a.txt')).verdicts).toBe('passed');
});
