import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeProject } from '../../support/project.js';
import { defaultSettings } from '../../../core/model/settings.js';
import { makeProject as projectAt } from '../../../core/project/project.js';
import { findInterpreter } from '../../../core/run/python/interpreter.js';
import { inProject } from '../../cli/run-cli.js';
import { spawnSync } from 'node:child_process';
import { pythonWith, text } from './support.js';

const settings = (interpreter: string) => ({ 'doctest.config.json': JSON.stringify({ python: { interpreter } }) });
const module = text`
  def half(n):
      """Halves a number.

      >>> x = half(4)
      >>> print(x)
      2

      Text is refused:

      >>> half('a')
      Traceback (most recent call last):
      TypeError: ...
      >>> launch()  # doctest: +SKIP
      """
      return n // 2

  def broken(secret):
      """
      >>> broken(1234 * 2)
      """
      return secret / 0

  def stale():
      """
      >>> y = 4321 * 2
      >>> y
      0
      """
`;

describe('--script', () => {
  test('prints a program that runs, with the prose as comments', (context) => {
    const { cli } = inProject({ 'pkg/__init__.py': '', 'pkg/m.py': module });
    const { stdout } = cli('--script', 'pkg/m.py:4');
    expect(stdout.slice(stdout.indexOf('\n\n') + 2)).toBe(text`
      # Halves a number.
      x = half(4)
      print(x)
      # Expected:
      ## 2
      # Text is refused:
      try:
          half('a')
      except BaseException as _error:
          print(repr(_error))
      # Expected:
      ## Traceback (most recent call last):
      ## TypeError: ...
      # Skipped, because it is marked +SKIP:
      # launch()  # doctest: +SKIP
    `);
    expect(spawnSync(pythonWith(context), ['-'], { input: stdout, encoding: 'utf8' }).stdout).toMatch(
      /^2\r?\nTypeError/,
    );
  });

  test('starts a Markdown block with those above it', (context) => {
    const { cli } = inProject({ 'a.md': '```pycon\n>>> x = 7\n```\n\n```pycon\n>>> print(x)\n7\n```\n' });
    const input = cli('--script', 'a.md:6').stdout;
    expect(spawnSync(pythonWith(context), ['-'], { input, encoding: 'utf8' }).stdout.trim()).toBe('7');
  });
});

describe.for(['doctest', 'pytest'])('--debug under %s', (runner) => {
  function debug(context: Parameters<typeof pythonWith>[0], content: string, target: string, input: string) {
    const interpreter = runner === 'pytest' ? pythonWith(context, 'pytest') : pythonWith(context);
    const config = JSON.stringify({ python: { interpreter, runner } });
    return inProject({ 'doctest.config.json': config, 'm.py': content }).pipe(input, '--debug', target);
  }

  test('opens pdb in the frame that raised', (context) => {
    const { status, stdout, stderr } = debug(context, module, 'm.py:19', 'p secret\ncontinue\n');
    expect(stderr).toContain('m.py:19: The example raised ZeroDivisionError');
    expect(stdout).toContain('2468');
    expect(stdout).not.toContain('test session');
    expect(status).toBe(1);
  });

  test("opens pdb over the example's names after stale output", (context) => {
    const { status, stdout } = debug(context, module, 'm.py:25', 'p y + 1\nquit\n');
    expect([status, stdout]).toEqual([1, expect.stringContaining('8643')]);
  });

  test('stops at a breakpoint, and keeps the dialogue out of the output', (context) => {
    const content = 'def f(z):\n    """\n    >>> f(21)\n    42\n    """\n    breakpoint()\n    return z * 2\n';
    const { status, stdout, stderr } = debug(context, content, 'm.py', 'p z * 100\ncontinue\n');
    expect([status, stdout, stderr]).toEqual([0, expect.stringContaining('2100'), 'No example failed.\n']);
  });
});

describe('the interpreter', () => {
  const files = { 'a.txt': '>>> 1\n1\n>>>2\n2\n', 'b.txt': '>>> 1\n1\n' };

  test('if there is none, that is said once, and static findings are still reported', () => {
    const { status, stderr, found } = inProject(files, { PATH: '', VIRTUAL_ENV: '' }).json('--run');
    expect([status, found]).toEqual([2, ['a.txt:3 prompt-spacing']]);
    expect(stderr.match(/neither `python3` nor `python` is on the path/g)).toHaveLength(1);
  });

  test.skipIf(process.platform === 'win32').for([
    ['printf 3.8.18 >&2; exit 69', 'is Python 3.8.18, and 3.9 or later is needed'],
    ['echo "no such version" >&2; exit 127', 'exit code 127: no such version'],
  ])('one that does `%s` is named', ([script, told]) => {
    const { cli, cwd } = inProject({ ...files, ...settings('./fake'), fake: `#!/bin/sh\n${script}\n` });
    chmodSync(join(cwd, 'fake'), 0o755);
    expect(cli('--run', 'b.txt')).toMatchObject({ status: 2, stderr: expect.stringContaining(told!) });
  });

  function find(programs: string[], { setting = undefined as string | undefined, active = '', platform = 'linux' }) {
    const root = makeProject(Object.fromEntries([...programs, '.venv/pyvenv.cfg'].map((name) => [name, ''])));
    for (const name of programs) chmodSync(join(root, name), 0o755);
    const project = projectAt(
      join(root, 'm.py'),
      { ...defaultSettings, python: { ...defaultSettings.python, interpreter: setting } },
      root,
    );
    const env = {
      PATH: [join(root, 'WindowsApps'), join(root, 'path')].join(process.platform === 'win32' ? ';' : ':'),
      VIRTUAL_ENV: active && join(root, active),
    };
    const found = findInterpreter(project, [root], { env, platform: platform as NodeJS.Platform });
    return found.slice(root.length + 1).replaceAll('\\', '/');
  }

  test('is the setting, else the active virtualenv, else that of the project, else on the path', () => {
    const all = ['own/python', 'active/bin/python', '.venv/bin/python', 'path/python3', 'path/python'];
    expect([
      find(all, { setting: 'own/python', active: 'active' }),
      find(all, { active: 'active' }),
      find(all, {}),
      find(all.slice(3), {}),
      find(all.slice(4), {}),
      find(all, { setting: 'python' }),
    ]).toEqual([...all, 'path/python']);
    expect(() => find(all, { setting: 'gone/python' })).toThrow('`python.interpreter` is "gone/python"');
  });

  test('is found in the layouts of Windows', () => {
    const platform = 'win32';
    expect(find(['.venv/Scripts/python.exe'], { platform })).toBe('.venv/Scripts/python.exe');
    expect(find(['x/Scripts/python.exe'], { platform, setting: 'x/bin/python' })).toBe('x/Scripts/python.exe');
    expect(find(['WindowsApps/python.exe', 'path/py.exe'], { platform })).toBe('path/py.exe');
  });
});

test('what stops several files is reported once, and a fault of one module is its own', (context) => {
  const example = '"""\n>>> 1\n1\n"""\n';
  const { status, found } = inProject({
    ...settings(pythonWith(context)),
    'a.py': `${example}import not_installed\n`,
    'b.py': `${example}import not_installed\n`,
    'c.py': `${example}1 / 0\n`,
    'd.py': `${example}1 / 0\n`,
    'pkg/__init__.py': 'raise ValueError("early")\n',
    'pkg/e.py': example,
    'pkg/f.py': example,
  }).json('--run');
  expect([status, found.map((each) => each.split(':')[0])]).toEqual([1, ['a.py', 'c.py', 'd.py', 'pkg/e.py']]);
});
