import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { inProject } from '../../cli/run-cli.js';
import { cliPath } from '../../support/project.js';
import { docComment } from './running.js';

test('--script prints a module that runs, with prose and output as comments', () => {
  const { cli, cwd } = inProject({
    'a.mjs': `${docComment('Doubles.\n\n>>> const n = 2\n>>> const n = twice(base)\n>>> console.log(n)\n6')}export const twice = (n) => n * 2;`,
    'doctest.config.json': '{"javascript": {"setup": "const base = 3;"}}',
  });
  const { stdout } = cli('--script', 'a.mjs');
  expect(stdout).toContain('// Doubles.\n');
  expect(stdout).toContain('console.log(n)\n// Expected:\n//   6\n');
  writeFileSync(join(cwd, 'script.mjs'), stdout);
  expect(spawnSync(process.execPath, ['script.mjs'], { cwd, encoding: 'utf8' }).stdout).toBe('6\n');
});

test('--debug stops before an example, among the private names of its module', async () => {
  const { cwd } = inProject({ 'a.mjs': `${docComment('>>> secret + 1\n1')}const secret = 6 * 7;` });
  const child = spawn(process.execPath, [cliPath, '--debug', 'a.mjs'], { cwd });
  onTestFinished(() => void child.stdin.end());
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  async function answer(shown: RegExp, command: string) {
    await vi.waitFor(() => expect(output).toMatch(shown), 30_000);
    child.stdin.write(`${command}\n`);
  }
  await answer(/break in example[^]*debug> /i, 'exec secret');
  await answer(/42/, 'cont');
  await answer(/failed: expected 1, but got 43/, '.exit');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('--debug ends with its input', () => {
  expect(inProject({ 'a.mjs': docComment('>>> 1') }).pipe('', '--debug', 'a.mjs').status).toBe(0);
});
