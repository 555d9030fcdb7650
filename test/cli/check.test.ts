import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { faulty, inProject, mended } from './run-cli.js';

const docstrings = (...bodies: string[]) =>
  bodies.map((body, index) => `def f${index}():\n    """\n    ${body}\n    """\n`).join('');

test('every file counts, with examples or without', () => {
  const { json } = inProject({ 'a.rst': mended, 'b.py': 'x = 1\n', 'c.css': '' });
  expect(json()).toMatchObject({ status: 0, stderr: '', findings: [], summary: { files: 2, examples: 1, passed: 0 } });
});

test('a missing path is an error that does not stop the others', () => {
  expect(inProject({ 'a.rst': faulty }).json('gone.md', 'a.rst')).toMatchObject({
    status: 2,
    stderr: 'error: gone.md: Cannot be read: no such file or folder.\n',
    found: ['a.rst:1 prompt-spacing'],
    errors: ['gone.md: Cannot be read: no such file or folder.'],
  });
});

test('having no file to check is an error; a file of another kind beside others is not', () => {
  const { cli } = inProject({ 'docs/a.css': '', 'a.rst': mended });
  expect(cli('docs')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('No file to check in `docs`'),
  });
  expect(cli('docs/a.css', 'a.rst')).toMatchObject({ status: 0, stderr: expect.stringContaining('a.css: Skipped') });
});

test('bad settings are reported once, and the files under them are left alone', () => {
  const { json, read } = inProject({
    'bad/doctest.config.json': '{"exlude": []}',
    'bad/a.rst': faulty,
    'bad/b.rst': faulty,
    'good.rst': faulty,
  });
  expect(json('--fix')).toMatchObject({
    status: 2,
    stderr: 'error: bad/doctest.config.json:1:2: Unknown setting `exlude`. Did you mean `exclude`?\n',
  });
  expect([read('bad/a.rst'), read('good.rst')]).toEqual([faulty, mended]);
});

test('a warning fails the gate, except under --quiet', () => {
  const { json, cli } = inProject({ 'a.rst': faulty, 'soft.json': '{"rules": {"prompt-spacing": "warn"}}' });
  expect(json('--config', 'soft.json')).toMatchObject({ status: 1, findings: [{ severity: 'warn' }] });
  expect(cli('--config', 'soft.json', '--quiet')).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('--bail stops after the first file with a finding', () => {
  const { json, cli } = inProject({ 'a.rst': mended, 'b.rst': faulty, 'c.rst': faulty });
  expect(json('--bail')).toMatchObject({ status: 1, found: ['b.rst:1 prompt-spacing'], summary: { files: 2 } });
  expect(cli('--bail').stdout).toContain('Stopped by --bail, with 1 file not checked.');
});

describe('--fix', () => {
  test('reports what is left, at its new place', () => {
    const { cli, read } = inProject({ 'a.rst': `${faulty}\n>>> 1 +* 1\n` });
    const { status, stdout } = cli('--fix');
    expect(read('a.rst')).toBe(`${mended}\n>>> 1 +* 1\n`);
    expect(status).toBe(1);
    expect(stdout).toContain('Fixed 1 finding in 1 file.\nChecked 2 examples in 1 file: 1 error left.\n');
  });

  test('with --diff writes nothing, and prints a patch that does the same', () => {
    const many = Array.from(
      { length: 700 },
      (_, index) => `>>>${index % 3 ? ' ' : ''}${index}\n${index}\n${'\n'.repeat(index % 9)}`,
    );
    const files = {
      'a b/é.rst': `\uFEFF${faulty}\ntext\n\n>>>3`.replaceAll('\n', '\r\n'),
      'many.rst': many.join(''),
      'ok.rst': mended,
    };
    const [previewed, fixed] = [inProject(files), inProject(files)];
    const { status, stdout, stderr } = previewed.cli('--fix', '--diff');
    expect(status).toBe(1);
    expect(stderr).toContain('Would fix 236 findings in 2 files.');
    expect(Object.keys(files).map(previewed.read)).toEqual(Object.values(files));

    execFileSync('git', ['-c', 'core.autocrlf=false', 'apply', '--whitespace=nowarn'], {
      cwd: previewed.cwd,
      input: stdout,
    });
    expect(fixed.cli('--fix').status).toBe(0);
    expect(Object.keys(files).map(previewed.read)).toEqual(Object.keys(files).map(fixed.read));
    expect(previewed.cli('--fix', '--diff')).toMatchObject({ status: 0, stdout: '' });
  });
});

describe('--stdin-filename', () => {
  test('checks the input under the settings of that place', () => {
    const { pipe } = inProject({ 'sub/doctest.config.json': '{"rules": {"prompt-spacing": "warn"}}' });
    expect(pipe(faulty, '--stdin-filename', 'sub/new.rst', '-f', 'concise').stdout).toMatch(
      /^sub\/new.rst:1:1: warning/,
    );
  });

  test.each([
    [faulty, mended],
    ['no example\n', 'no example\n'],
  ])('with --fix prints the text and leaves the file: %j', (input, output) => {
    const { pipe, read } = inProject({ 'a.rst': 'on disk' });
    expect(pipe(input, '--fix', '--stdin-filename', 'a.rst')).toMatchObject({ status: 0, stdout: output });
    expect(read('a.rst')).toBe('on disk');
  });
});

describe('FILE:LINE', () => {
  const files = { 'm.py': `${docstrings('>>>a', '>>>b', '>>>c')}x = 1\n` };

  test('picks the passage on that line, or of that definition', () => {
    const { json } = inProject(files);
    expect(json('m.py:7')).toMatchObject({ found: ['m.py:7 prompt-spacing'], summary: { files: 1, examples: 1 } });
    expect(json('m.py:9', 'm.py:3:5').found).toEqual(['m.py:3 prompt-spacing', 'm.py:11 prompt-spacing']);
    expect(json('m.py:7', 'm.py').found).toHaveLength(3);
  });

  test('limits --fix to that passage', () => {
    const { cli, read } = inProject(files);
    expect(cli('--fix', 'm.py:7').status).toBe(0);
    expect(read('m.py')).toBe(files['m.py'].replace('>>>b', '>>> b'));
  });

  test('names the nearest passage when the line has none', () => {
    expect(inProject(files).cli('m.py:13')).toMatchObject({
      status: 2,
      stderr:
        'error: m.py: Line 13 is in no passage with examples. The nearest starts on line 9; --list shows them all.\n',
    });
  });
});

test('--list prints what picks each passage', () => {
  const { cli } = inProject({ 'm.py': docstrings('>>> 1\n    >>> 2', 'Prose.', '>>> 3  # doctest: +SKIP') });
  expect(cli('--list').stdout).toBe('m.py:2  f0 (2 examples)\nm.py:11  f2 (1 example, nothing to run)\n');
  expect(JSON.parse(cli('--list', '-f', 'json', 'm.py:2').stdout)).toEqual({
    passages: [{ file: 'm.py', line: 2, endLine: 5, name: 'f0', examples: 2, runnable: true }],
  });
});
