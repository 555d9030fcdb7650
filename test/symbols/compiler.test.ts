import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { makeProject, repository } from '../support/project.js';

const script = `
  import { createRequire } from 'node:module';
  import { check } from ${JSON.stringify(pathToFileURL(join(repository, 'dist/index.js')).href)};
  const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.endsWith('typescript.cjs'));
  const steps = [
    ['a.md', '~~~js\\nimport { a } from "other";\\na.b({ c: 1 });\\n~~~'],
    ['a.js', '/** @example half(Math.abs(-4)); list.push({ a: 1 }) */\\nexport const half = (n) => n / 2;'],
    ['a.md', '~~~js\\nimport { gone } from "lib";\\n~~~'],
  ];
  for (const [name, text] of steps) {
    const { findings } = await check(text, { filename: process.cwd() + '/' + name });
    console.log(findings.length, isLoaded());
  }`;

test('the compiler is loaded only for a question about the project, and lets its process end', () => {
  const cwd = makeProject({ 'package.json': '{ "name": "lib" }', 'index.js': 'export {};', 'main.mjs': script });
  const { stdout, stderr, status } = spawnSync(process.execPath, ['main.mjs'], {
    cwd,
    encoding: 'utf8',
    timeout: 50_000,
  });
  expect({ stdout, stderr, status }).toEqual({ stdout: '0 false\n0 false\n1 true\n', stderr: '', status: 0 });
});
