import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { fileInRepository } from '../core/installation.js';
import { projectFrom } from '../core/project/index.js';
import { findInterpreter } from '../core/run/python/interpreter.js';
import { cliPath, makeProject, repository } from './support/project.js';

const broken = '"""\n>>> def (:\n"""\n';

test("the plugin leaves V8's flags in ESLint's process as they were", () => {
  const root = makeProject({ 'a.py': broken });
  const script = `import { cachedDataVersionTag } from 'node:v8';
    import { ESLint } from 'eslint';
    const before = cachedDataVersionTag();
    const { default: doctest } = await import('${pathToFileURL(join(repository, 'dist/eslint-plugin.js'))}');
    const overrideConfig = [doctest.configs.recommended, doctest.configs.documents];
    const [{ messages }] = await new ESLint({ cwd: process.argv[1], overrideConfigFile: true, overrideConfig }).lintFiles('a.py');
    console.log(messages[0].ruleId, before === cachedDataVersionTag());`;
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script, root], {
    cwd: repository,
    encoding: 'utf8',
  });
  expect(stdout, stderr).toBe('doctest/syntax true\n');
});

test.runIf(process.platform === 'linux')('a limit on address space is named, with a way out that works', () => {
  const cwd = makeProject({ 'a.py': broken });
  const lint = (NODE_OPTIONS: string) =>
    spawnSync('bash', ['-c', 'ulimit -v 4000000; exec "$@"', '-', process.execPath, cliPath, 'a.py'], {
      cwd,
      env: { ...process.env, NODE_OPTIONS },
      encoding: 'utf8',
    });
  const reported = { status: 1, stdout: expect.stringContaining('Syntax error') };
  // A newer Node notices the limit, and reserves less by itself.
  const limited = lint('');
  expect(limited).toMatchObject(
    limited.status === 1 ? reported : { status: 2, stderr: expect.stringMatching(/address space.*ulimit -v/) },
  );
  expect(lint('--disable-wasm-trap-handler')).toMatchObject(reported);
});

test("on Windows, the Store's Python is found though it cannot be followed", () => {
  const root = makeProject({ 'WindowsApps/other': '' });
  const alias = join(root, 'WindowsApps/python.exe');
  // As with an app execution alias, `stat` fails and `lstat` does not.
  symlinkSync(alias, alias);
  const find = (platform: NodeJS.Platform) =>
    findInterpreter(projectFrom({}, root, join(root, 'a.py')), [], {
      platform,
      env: { PATH: join(root, 'WindowsApps') },
    });
  expect(find('win32')).toBe(alias);
  expect(() => find('linux')).toThrow('Install Python');
});

test.each([
  ['ada/lint', 'https://github.com/ada/lint/blob/HEAD/a.md'],
  ['git@github.com:ada/lint.git', 'https://github.com/ada/lint/blob/HEAD/a.md'],
  ['bitbucket:ada/lint', 'https://bitbucket.org/ada/lint/src/HEAD/a.md'],
  [
    { url: 'git+https://me:secret@git.example.com/a/b/c.git#main', directory: 'lint' },
    'https://git.example.com/a/b/c/blob/HEAD/lint/a.md',
  ],
  [undefined, undefined],
])('under the repository %j, a link leads to %s', (field, link) => {
  expect(fileInRepository(field, 'a.md')).toBe(link);
});
