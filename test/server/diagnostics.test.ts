import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { FullDocumentDiagnosticReport } from 'vscode-languageserver';
import { eventually, startServer, uriOf } from '../support/lsp-client.js';
import { makeProject } from '../support/project.js';
import { misspaced, openProject, rulesOf, stale, untilRules } from './fixtures.js';

test('a diagnostic has its range, its rule and a link, and follows the edits', async () => {
  const { document } = await openProject({ 'a.py': misspaced });
  const [diagnostic, ...others] = await document.diagnostics();
  expect(others).toEqual([]);
  expect(diagnostic).toMatchObject({ code: 'prompt-spacing', source: 'doctest', severity: 1 });
  expect(diagnostic!.range).toEqual(document.rangeOf('>>>'));
  expect(diagnostic!.codeDescription!.href).toMatch(/rules\/prompt-spacing\.md$/);

  await document.replace('>>>', '>>> ');
  expect(await document.diagnostics()).toEqual([]);
  await document.replace('add(1, 2)', 'add(1, 2');
  expect(rulesOf(await document.diagnostics())).toEqual(['syntax']);
});

test('closing a document clears its diagnostics', async () => {
  const { server, document } = await openProject({ 'a.py': misspaced });
  await untilRules(document, ['prompt-spacing']);
  await document.close();
  await eventually(() => expect(server.published(document.uri).at(-1)!.diagnostics).toEqual([]));
});

describe('pulling', () => {
  test('takes the place of pushing, and the editor is told to pull after a run', async () => {
    const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
    const { server, document } = await openProject({ 'a.mjs': stale }, { capabilities });
    const pull = async () => rulesOf((await document.ask<FullDocumentDiagnosticReport>('diagnostic')).items);
    expect(server.capabilities.diagnosticProvider).toBeDefined();
    expect(await pull()).toEqual([]);

    await server.execute('doctest.run', document.uri);
    expect(await pull()).toEqual(['stale-output']);
    expect(server.received('workspace/diagnostic/refresh')).toHaveLength(1);
    expect(server.published(document.uri)).toEqual([]);
  });

  test('is not offered to an editor that cannot be told when to pull', async () => {
    const capabilities = { textDocument: { diagnostic: {} } };
    const { server, document } = await openProject({ 'a.py': misspaced }, { capabilities });
    expect(server.capabilities.diagnosticProvider).toBeUndefined();
    await untilRules(document, ['prompt-spacing']);
  });
});

test.each([
  { offered: undefined, chosen: 'utf-16', column: 24 },
  { offered: ['utf-8', 'utf-16'], chosen: 'utf-8', column: 27 },
  { offered: ['utf-7', 'utf-32'], chosen: 'utf-32', column: 23 },
])('positions count in $chosen when the editor offers $offered', async ({ offered, chosen, column }) => {
  const capabilities = { general: { positionEncodings: offered } };
  const { server, document } = await openProject({ 'a.rst': '>>> "é😀"  # doctest:  +skip\r\n' }, { capabilities });
  const at = (from: number, to: number) => ({ start: { line: 0, character: from }, end: { line: 0, character: to } });
  const pull = async () => (await document.ask<FullDocumentDiagnosticReport>('diagnostic')).items;
  expect(server.capabilities.positionEncoding).toBe(chosen);
  expect((await pull()).map(({ range }) => range)).toEqual([at(column - 1, column + 4)]);

  await server.notify('textDocument/didChange', {
    textDocument: { uri: document.uri, version: 2 },
    contentChanges: [
      { range: at(column, column + 4), text: 'SKI😀' },
      { range: at(column + 3, 99), text: 'P' },
    ],
  });
  expect(await pull()).toEqual([]);
});

test('a single file is checked with no workspace, under a path with spaces, brackets and accents', async () => {
  const root = makeProject({ 'my [café] #1/A.PY': misspaced });
  const server = await startServer();
  await untilRules(await server.open(join(root, 'my [café] #1/A.PY')), ['prompt-spacing']);
});

test('an untitled buffer and a script without an extension are read by their language', async () => {
  const root = makeProject({});
  const server = await startServer({ root });
  await untilRules(await server.open('untitled:Untitled-1', misspaced, 'python'), ['prompt-spacing']);
  await untilRules(await server.open(join(root, 'tool'), misspaced, 'python'), ['prompt-spacing']);
  await untilRules(await server.open('untitled:Untitled-2', misspaced, 'ruby'), []);
});

test('diagnostics come back under the URI as the editor spelled it', async () => {
  const root = makeProject({});
  const server = await startServer({ root });
  const document = await server.open(`${uriOf(root)}/%61%2Bb.py`, misspaced);
  await untilRules(document, ['prompt-spacing']);
});

test('type errors follow the edits, and the saving of a file that the examples import', async () => {
  const { root, server, document } = await openProject({
    'a.ts': "/**\n * >>> import { half } from './b.js'\n * >>> half('4')\n */\nexport {};\n",
    'b.ts': 'export const half = (x: number) => x / 2;\n',
    'doctest.config.json': '{ "rules": { "types": "error" } }',
  });
  await untilRules(document, ['types']);
  await document.replace("'4'", '4');
  expect(await document.diagnostics()).toEqual([]);
  const other = await server.open(join(root, 'b.ts'));
  await other.replace('(x: number) => x / 2', '(x: string) => x.slice(x.length / 2)');
  writeFileSync(join(root, 'b.ts'), other.text);
  await other.save();
  await untilRules(document, ['types']);
});

test.each(['node_modules/dep', '.venv/lib/site-packages/dep'])(
  '%s is checked only as a workspace folder',
  async (dep) => {
    const { root, document } = await openProject({ [`${dep}/a.py`]: misspaced });
    expect(await document.diagnostics()).toEqual([]);
    const server = await startServer({ root: [root, join(root, dep)] });
    await untilRules(await server.open(join(root, dep, 'a.py')), ['prompt-spacing']);
  },
);

test('a mail with quotes is left alone', async () => {
  const { document } = await openProject({ 'mail.txt': '>>>Did you get my letter?\n>> No.\n' });
  expect(await document.diagnostics()).toEqual([]);
});
