import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { check, SettingsError } from '../../api/index.js';
import doctest from '../../eslint-plugin/index.js';
import { startServer } from '../support/lsp-client.js';
import { claiming, faulty, inProject } from './run-cli.js';

const name = 'doctest-baseline.json';
const fence = (code: string) => `\`\`\`pycon\n${code}\n\`\`\`\n\n`;

function recorded(files: Record<string, string>, ...args: string[]) {
  const project = inProject(files);
  expect(project.cli('--write-baseline', ...args)).toMatchObject({ status: 0, stdout: '' });
  return { ...project, write: (file: string, text: string) => writeFileSync(join(project.cwd, file), text) };
}

test('a stored baseline of format 1 holds all its findings, and is written again as it was', () => {
  const stored = readFileSync(new URL(`../config/stored/baseline-1/${name}`, import.meta.url), 'utf8');
  const { json, cli, read } = inProject({
    [name]: stored,
    'docs/guide.md': `# Sums\n\n${fence('>>>1 + 1\n2').repeat(2)}# Größe\n\n\`\`\`js\nlist(1,   2];\n\`\`\`\n`,
    'shapes.py': 'def area():\n    """\n    >>> 2 * 3\n    7\n    """\n',
  });
  expect(json('--run')).toMatchObject({ status: 0, found: [], summary: { baselined: 4 } });
  expect(json('--run', '--ignore-baseline').found).toHaveLength(4);
  cli('--run', '--write-baseline');
  expect(read(name)).toBe(stored);
});

test('only new findings are reported, also after lines move and headings change', () => {
  const { json, cli, write } = recorded({ 'a.md': `# One\n\n${fence('>>>a')}# Two\n\n${fence('>>>b')}` });
  expect(cli().stdout).toContain('no new findings.\nNo example was executed');
  write(
    'a.md',
    `# Intro\n\n${fence('>>>c')}# Other\n\n${fence('>>>b')}# One\n\nMore.\n\n${fence('>>>a')}`.replaceAll('\n', '\r\n'),
  );
  expect(json()).toMatchObject({ status: 1, found: ['a.md:4 prompt-spacing'] });
});

test('of two findings with the same text, the one in another passage is the new one', () => {
  const { json, write } = recorded({ 'a.md': `# Old\n\n${fence('>>>a')}` });
  write('a.md', `# New\n\n${fence('>>>a')}# Old\n\n${fence('>>>a')}`);
  expect(json().found).toEqual(['a.md:4 prompt-spacing']);
});

test('ESLint, the server and the API report only what is new', async () => {
  const comment = (code: string) => `/**\n * ${code}\n */\n`;
  const { cwd, write } = recorded({ 'src/a.js': comment('>>>old()'), 'src/b.md': fence('>>>old()') });
  const texts = {
    'src/a.js': comment('>>>fresh()') + comment('>>>old()'),
    'src/b.md': fence('>>>fresh()') + fence('>>>old()'),
  };
  const overrideConfig = [doctest.configs.recommended, doctest.configs.documents];
  const server = await startServer({ root: join(cwd, 'src') });
  for (const [file, text] of Object.entries(texts)) {
    write(file, text);
    const [linted] = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles(file);
    expect(linted!.messages.map(({ line }) => line)).toEqual([2]);
    const diagnostics = await (await server.open(join(cwd, file))).diagnostics();
    expect(diagnostics.map(({ range }) => range.start.line + 1)).toEqual([2]);
    expect(check(text, { filename: join(cwd, file) }).findings.map(({ line }) => line)).toEqual([2]);
  }
});

test('each settings file gets a baseline beside it, unless it has nothing to record', () => {
  const { cwd, json } = recorded({
    'a/doctest.config.json': '{}',
    'a/docs/x.rst': faulty,
    'b/doctest.config.json': '{}',
    'b/x.rst': '>>> 1\n1\n',
    'y.rst': faulty,
  });
  expect(['a', 'b', '.'].map((folder) => existsSync(join(cwd, folder, name)))).toEqual([true, false, true]);
  expect(json()).toMatchObject({ status: 0, summary: { baselined: 2 } });
});

test('writing keeps what it did not check, and drops what is fixed or gone', () => {
  const files = {
    'a.rst': faulty,
    'b.rst': faulty,
    'c.rst': faulty,
    'd.js': claiming('f0() // => 1'),
    'e.rst': faulty,
  };
  const { cwd, cli, read, write } = recorded(files, '--run');
  write('a.rst', 'No example.\n');
  rmSync(join(cwd, 'b.rst'));
  write('e.rst', '\0\0\0\x01'.repeat(50) + '\0binary\0\0\0\0\0\x02');
  expect(cli('--write-baseline', 'a.rst', 'd.js', 'e.rst').status).toBe(2);
  expect(Object.keys(JSON.parse(read(name)).files)).toEqual(['c.rst', 'd.js', 'e.rst']);
});

test('--fix leaves recorded findings alone, unless the baseline is ignored', () => {
  const { cli, read } = recorded({ 'a.rst': faulty });
  cli('--fix');
  expect(read('a.rst')).toBe(faulty);
  cli('--fix', '--ignore-baseline');
  expect(read('a.rst')).toBe('>>> 1 + 1\n2\n');
});

test.each([
  ['{"version": 1, "files": {', 'Not valid JSON'],
  ['', 'no `version`'],
  ['{\n<<<<<<< HEAD\n}', ':2:1: It holds a merge conflict'],
  ['{"version": 2, "files": {}}', 'Upgrade doctest-lint'],
  ['{"version": 1, "files": {"a.rst": [{"rule": "syntax"}]}}', 'Each entry of "a.rst" needs'],
])('the damaged baseline %j is named, hides nothing and is not overwritten', (text, cause) => {
  const { cwd, json, cli, read } = inProject({ [name]: text, 'a.rst': faulty });
  const { status, stderr, found } = json();
  expect({ status, found }).toEqual({ status: 2, found: ['a.rst:1 prompt-spacing'] });
  expect(stderr).toContain(name);
  expect(stderr).toContain(cause);
  expect(cli('--write-baseline').status).toBe(2);
  expect(read(name)).toBe(text);
  expect(() => check(faulty, { filename: join(cwd, 'a.rst') })).toThrow(SettingsError);
});
