import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { ErrorCodes } from 'vscode-languageserver';
import { startServer } from '../support/lsp-client.js';
import { repository, serverPath } from '../support/project.js';
import { misspaced, openProject, rulesOf, untilRules } from './fixtures.js';

const methods = [
  'codeAction',
  'codeLens',
  'completion',
  'hover',
  'definition',
  'inlayHint',
  'diagnostic',
  'semanticTokens/full',
  'onTypeFormatting',
];

test('malformed requests are refused, and the server goes on', async () => {
  const { server, document } = await openProject({ 'a.py': misspaced });
  const refused = { code: ErrorCodes.InvalidParams };
  for (const method of methods) await expect(server.request(`textDocument/${method}`)).rejects.toMatchObject(refused);
  await expect(document.ask('hover', { position: { line: -1 } })).rejects.toMatchObject(refused);
  await expect(document.ask('codeAction')).rejects.toMatchObject(refused);
  await expect(server.execute('doctest.run')).rejects.toThrow("a document's URI");
  await expect(server.execute('doctest.run', document.uri, 'one')).rejects.toMatchObject(refused);
  await expect(server.execute('doctest.run', `${document.uri}.gone.py`)).rejects.toThrow('no such file');
  await expect(server.execute('doctest.dance', document.uri)).rejects.toThrow('The commands are');
  await expect(server.request('doctest/dance')).rejects.toMatchObject({ code: ErrorCodes.MethodNotFound });
  await expect(server.request('initialize', { capabilities: {} })).rejects.toMatchObject({
    code: ErrorCodes.InvalidRequest,
  });

  for (const body of ['{not json', 'null', '[]', '{"id":null}', '{"jsonrpc":"2.0","method":"$/cancelRequest"}']) {
    server.child.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  }
  const textDocument = { uri: document.uri, version: 7 };
  await server.notify('textDocument/didOpen', { textDocument });
  await server.notify('textDocument/didChange', { textDocument, contentChanges: [{ text: '' }, { range: 1 }] });
  await document.replace('return', 'return ');
  await untilRules(document, ['prompt-spacing']);
});

test('a closed document takes no edits, and has nothing to offer', async () => {
  const { server, document } = await openProject({ 'a.py': misspaced });
  await document.close();
  await document.replace('3', '4');
  await document.save();
  await document.close();
  expect(await document.codeActions()).toEqual([]);
  expect(await document.codeLenses()).toEqual([]);
  await untilRules(await server.open('untitled:b', misspaced, 'python'), ['prompt-spacing']);
  expect(server.published(document.uri).at(-1)!.diagnostics).toEqual([]);
  expect(server.messages()).toEqual([]);
});

test('a file past the size limit is refused in one diagnostic, until it shrinks', async () => {
  const server = await startServer();
  const filler = `${'x'.repeat(1023)}\n`.repeat(33 * 1024);
  const document = await server.open('untitled:big', `>>>1\n\n${filler}`, 'rst');
  expect(await document.diagnostics()).toMatchObject([{ message: expect.stringContaining('limit of 32 MiB') }]);
  await expect(server.execute('doctest.run', document.uri)).rejects.toThrow('limit');
  await document.replace(filler, '');
  await untilRules(document, ['prompt-spacing']);
});

test.each(['javascript', 'python'])('100,000 open brackets in %s are one fault', async (language) => {
  const server = await startServer();
  const text = `\`\`\`${language}\n>>> ${'['.repeat(100_000)}\n\`\`\`\n`;
  await untilRules(await server.open('untitled:deep', text, 'markdown'), ['syntax']);
});

test('a rule that throws is reported once, and the other rules go on', async () => {
  const program = join(repository, `.cache/faulty-server-${process.pid}.mjs`);
  onTestFinished(() => rmSync(program));
  const contents = `
    import { rules } from './core/index.js';
    import './server/main.js';
    rules.find(({ id }) => id === 'directive').check = () => { throw new Error('out of cheese'); };`;
  const stdin = { contents, resolveDir: repository };
  buildSync({ stdin, outfile: program, bundle: true, packages: 'external', platform: 'node', format: 'esm' });

  const { server, document } = await openProject({ 'a.py': misspaced }, { program });
  for (const word of ['return', 'def']) {
    await document.replace(word, `${word} `);
    expect(rulesOf(await document.diagnostics())).toEqual(['prompt-spacing']);
  }
  await document.apply((await document.codeActions({ at: '>>>' }))[0]!);
  expect(await document.diagnostics()).toEqual([]);
  expect(server.messages()).toEqual([expect.stringContaining('The rule directive failed: out of cheese')]);
});

test('the server refuses requests after a shutdown, and ends with its input', async () => {
  const { server, document } = await openProject({ 'a.py': misspaced });
  await server.connection.sendRequest('shutdown');
  await expect(document.codeLenses()).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  server.child.stdin.end();
  expect(await server.exited).toEqual([0, null]);
});

test('the bin explains itself to someone at a terminal', () => {
  const run = (...args: string[]) => spawnSync(process.execPath, [serverPath, ...args], { encoding: 'utf8' });
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('--stdio') });
  expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--stdio') });
  expect(run('--version').stdout).toMatch(/^\d+\.\d+\.\d+/);
});
