import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, startServer, uriOf } from '../support/lsp-client.js';
import { cliPath, makeProject } from '../support/project.js';
import { misspaced, openProject, untilRules } from './fixtures.js';

const spacingOff = '{ "rules": { "prompt-spacing": "off" } }';

test('settings are reloaded when their file appears, changes and goes, though the editor watches nothing', async () => {
  const { root, document } = await openProject({ 'src/a.py': misspaced });
  const file = join(root, 'doctest.config.json');
  await untilRules(document, ['prompt-spacing']);
  writeFileSync(file, '{ "rules": { "prompt-spacing": "warn" } }');
  await eventually(async () => expect((await document.diagnostics())[0]!.severity).toBe(2));
  writeFileSync(file, spacingOff);
  await untilRules(document, []);
  rmSync(file);
  await untilRules(document, ['prompt-spacing']);
});

test('bad settings are shown once, and checking goes on with the defaults until they are mended', async () => {
  const { root, server, document } = await openProject({
    'a.py': misspaced,
    'doctest.config.json': '{\n  "rules": { "prompt-spacing": "off" },\n  "timout": 5\n}',
  });
  const file = join(root, 'doctest.config.json');
  await untilRules(document, ['prompt-spacing']);
  await document.replace('return', 'return ');
  await untilRules(document, ['prompt-spacing']);
  expect(server.messages()).toEqual([expect.stringMatching(/doctest\.config\.json.*timout.*timeout[^]*default/)]);
  expect(server.published(uriOf(file)).at(-1)!.diagnostics).toMatchObject([{ range: { start: { line: 2 } } }]);

  writeFileSync(file, spacingOff);
  await untilRules(document, []);
  expect(server.published(uriOf(file)).at(-1)!.diagnostics).toEqual([]);
  expect(server.messages()).toHaveLength(1);
});

test('each workspace folder has its own settings, and so has one that is added later', async () => {
  const strict = makeProject({ 'a.py': misspaced });
  const lax = makeProject({ 'a.py': misspaced, 'package.json': `{ "doctest": ${spacingOff} }` });
  const server = await startServer({ root: [strict, lax], capabilities: { workspace: { workspaceFolders: true } } });
  await untilRules(await server.open(join(strict, 'a.py')), ['prompt-spacing']);
  await untilRules(await server.open(join(lax, 'a.py')), []);

  const added = makeProject({ 'b.rst': '>>> 1\n1\n' });
  const folder = (path: string) => ({ uri: uriOf(path), name: '' });
  const event = { added: [folder(added)], removed: [folder(strict), folder(lax)] };
  await server.notify('workspace/didChangeWorkspaceFolders', { event });
  expect(await server.request('doctest/files')).toEqual([uriOf(join(added, 'b.rst'))]);
});

test('an excluded file has no diagnostics and no lens', async () => {
  const { document } = await openProject({
    'vendor/a.py': misspaced,
    'doctest.config.json': '{ "exclude": ["vendor/**"] }',
  });
  expect(await document.diagnostics()).toEqual([]);
  expect(await document.codeLenses()).toEqual([]);
});

test('a bad value of `run` is shown', async () => {
  const server = await startServer({ initializationOptions: { run: 'always' } });
  await eventually(() => expect(server.messages()).toEqual([expect.stringContaining('"onType", not "always"')]));
});

test('a finding in the baseline is left out, and a damaged baseline is named until it is restored', async () => {
  const { root, server, document } = await openProject({ 'a.py': misspaced, 'doctest.config.json': '{}' });
  const file = join(root, 'doctest-baseline.json');
  await untilRules(document, ['prompt-spacing']);
  execFileSync(process.execPath, [cliPath, '--write-baseline'], { cwd: root });
  await untilRules(document, []);
  await document.replace('def add', '\n\ndef  add');
  expect(await document.diagnostics()).toEqual([]);

  const recorded = readFileSync(file, 'utf8');
  writeFileSync(file, `<<<<<<< ours\n${recorded}`);
  await untilRules(document, ['prompt-spacing']);
  expect(server.messages()).toEqual([expect.stringMatching(/doctest-baseline\.json.*merge conflict[^\n]*$/)]);
  expect(server.published(uriOf(file)).at(-1)!.diagnostics).toHaveLength(1);
  writeFileSync(file, recorded);
  await untilRules(document, []);
  expect(server.published(uriOf(file)).at(-1)!.diagnostics).toEqual([]);
});
