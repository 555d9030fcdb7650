import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { InlayHint } from 'vscode-languageserver';
import type { PassageOutline, RunReport } from '../../server/protocol.js';
import { eventually, startServer, uriOf, type TestDocument } from '../support/lsp-client.js';
import { makeProject } from '../support/project.js';
import { lensTitles, openProject, stale, untilRules } from './fixtures.js';

async function afterRun(files: Record<string, string>) {
  const opened = await openProject(files, { capabilities: { experimental: { doctestResults: true } } });
  await opened.server.execute('doctest.run', opened.document.uri);
  const outline = async () => {
    const passages = await opened.server.request<PassageOutline[]>('doctest/passages', {
      textDocument: opened.document,
    });
    return passages.flatMap(({ examples }) =>
      examples.map(({ result }) => result && result.verdict + (result.outdated ? ' outdated' : '')),
    );
  };
  return { ...opened, outline };
}

const start = { line: 0, character: 0 };
const prepend = (document: TestDocument, newText: string) => document.edit([{ range: { start, end: start }, newText }]);

describe('after an edit', () => {
  test('elsewhere, results move with their text and are outdated in every view', async () => {
    const { server, document, outline } = await afterRun({ 'a.mjs': stale });
    expect(server.received('doctest/resultsChanged')).toEqual([{ uri: document.uri }]);
    expect(await outline()).toEqual(['failed', 'passed']);
    await prepend(document, '// 😀\n ');
    expect(await document.diagnostics()).toMatchObject([
      { range: document.rangeOf('4'), message: expect.stringMatching(/\(outdated\)$/), data: { outdated: true } },
    ]);
    expect(await lensTitles(document)).toEqual(['Run', '1 failed (outdated)', 'Update', 'Run', '1 passed (outdated)']);
    expect(await outline()).toEqual(['failed outdated', 'passed outdated']);

    await document.replace('add(1, 2)', 'add(1, 3)');
    expect(await document.diagnostics()).toEqual([]);
    expect(await lensTitles(document)).toEqual(['Run', 'Run', '1 passed (outdated)']);
    expect(await outline()).toEqual([undefined, 'passed outdated']);
  });

  test('of the whole text in several places, the passages between them keep their results', async () => {
    const { server, document, outline } = await afterRun({ 'a.mjs': stale });
    const text = `/**\n * >>> 5\n * 5\n */\n${stale.replace('2 * x', 'x + x')}// end\n`;
    await server.notify('textDocument/didChange', {
      textDocument: { uri: document.uri, version: 2 },
      contentChanges: [{ text }],
    });
    expect(await outline()).toEqual([undefined, 'failed outdated', 'passed outdated']);
  });

  test('in a text file, only the results of that paragraph go', async () => {
    const { document, outline } = await afterRun({ 'a.rst': 'Title\n\n>>> 1\n1\n>>> 2\n2\n\nProse.\n\n>>> 3\n4\n' });
    await document.replace('Prose.', 'More\nprose.');
    expect(await outline()).toEqual(['passed outdated', 'passed outdated', 'failed outdated']);
    await document.replace('2\n2', '2\n22');
    expect(await outline()).toEqual([undefined, undefined, 'failed outdated']);
  });

  test('that hides a passage for a moment, its result comes back', async () => {
    const { document, outline } = await afterRun({ 'a.md': 'Title\n\n```js\n1 // => 1\n```\n' });
    await prepend(document, '~~~sh\n');
    expect(await outline()).toEqual([]);
    await document.replace('Title', '~~~');
    expect(await outline()).toEqual(['passed outdated']);
  });

  test('an outdated result is written only after a new run', async () => {
    const { document } = await afterRun({ 'a.mjs': stale });
    await document.replace('a + b', 'a + b + 10');
    const actions = (await document.codeActions({ at: '4' })).filter(({ title }) => /update/i.test(title));
    expect(actions).toEqual([{ title: 'Run again and update the output', command: expect.anything() }]);
    await document.apply(actions[0]!);
    expect(document.text).toContain('add(1, 2)\n * 13\n');
  });

  test('to a module that is saved, the results of other files are outdated', async () => {
    const { root, server, outline } = await afterRun({
      'a.md': "```js\nconst { n } = await import(`./b${'.mjs'}`);\nn // => 1\n```\n",
      'b.mjs': 'export const n = 1;\n',
    });
    const module = await server.open(join(root, 'b.mjs'));
    await module.save();
    expect(await outline()).toEqual(['passed']);
    await module.replace('1', '2');
    writeFileSync(join(root, 'b.mjs'), module.text);
    await module.save();
    expect(await outline()).toEqual(['passed outdated']);
  });
});

test('a file that ran while it was closed opens with its results, which are outdated if it has changed', async () => {
  const root = makeProject({ 'a.mjs': stale });
  const server = await startServer({ root });
  await server.execute('doctest.run', uriOf(join(root, 'a.mjs')));
  const document = await server.open(join(root, 'a.mjs'));
  await untilRules(document, ['stale-output']);
  expect(await lensTitles(document)).toEqual(['Run', '1 failed', 'Update', 'Run', '1 passed']);
  expect((await document.codeActions({ at: '4' }))[0]).toMatchObject({ title: 'Update the expected output' });
  await document.close();
  const changed = await server.open(join(root, 'a.mjs'), `\n${stale}`);
  expect(await lensTitles(changed)).toContain('1 failed (outdated)');
  expect(server.received('doctest/resultsChanged')).toEqual([]);
});

test('the results of an updated text are announced when the editor has written it', async () => {
  const { server, document, outline } = await afterRun({ 'a.mjs': stale });
  await server.execute('doctest.update', document.uri);
  expect(await outline()).toEqual(['passed', 'passed']);
  expect(server.received('doctest/resultsChanged')).toHaveLength(3);
});

test('an update from the menu of actions is followed by a run of the new text', async () => {
  const { document, outline } = await afterRun({ 'a.mjs': stale });
  await document.apply((await document.codeActions({ at: '4' }))[0]!);
  expect(await outline()).toEqual(['passed', 'passed outdated']);
});

test('a result that varies is written by no action or command, and each says why', async () => {
  const text = '"""\n>>> import random\n>>> random.random()\n0.5\n"""\n';
  const { server, document } = await afterRun({ 'a.py': text });
  expect((await untilRules(document, ['stale-output']))[0]!.message).toMatch(/not updated, because/);
  expect((await document.codeActions({ at: '0.5' })).filter(({ title }) => /^Update/.test(title))).toEqual([]);
  for (const command of ['doctest.update', 'doctest.fill']) {
    expect((await server.execute<RunReport>(command, document.uri, 2)).message).toMatch(/not updated, because/);
  }
  expect(document.text).toBe(text);
});

test.each([
  ['a.mjs', '/**\n * @example\n * const n = 6 * 7;\n * n // => 42\n */\n', 'const n = 6 * 7;'],
  ['a.py', '"""\n>>> n = 6 * 7\n>>> n\n42\n"""\n', 'n = 6 * 7'],
])('in %s, a statement without a claim shows its value', async (name, text, statement) => {
  const { document } = await afterRun({ [name]: text });
  const hints = () => document.ask<InlayHint[]>('inlayHint', { range: document.rangeOf(document.text) });
  expect(await hints()).toMatchObject([{ position: document.rangeOf(statement).end, label: '=> 42' }]);
  await prepend(document, '\n');
  expect(await hints()).toMatchObject([{ position: document.rangeOf(statement).end, label: '=> 42 (outdated)' }]);
  await document.replace('6', '5');
  expect(await hints()).toEqual([]);
});

describe('Fill', () => {
  const example = (code: string) => `/**\n * @example\n * ${code}\n */\n`;
  test.each([
    ['a statement', 'a.mjs', example('[6 * 7];'), example('[6 * 7]; // => [42]')],
    ['an empty claim', 'a.mjs', example('6 * 7 // =>'), example('6 * 7 // => 42')],
    ['a statement with a remark', 'a.mjs', example('6 * 7 // why'), example('6 * 7 // why\n * // => 42')],
    ['a Python block', 'a.md', '```python\n6 * 7\n```\n', '```python\n6 * 7  # => 42\n```\n'],
    [
      'a prompt that raises',
      'a.rst',
      '>>> raise KeyError(6 * 7)\n',
      /^>>> raise KeyError\(6 \* 7\)\nTraceback \(most recent call last\):\n *\.\.\.\nKeyError: 42\n$/,
    ],
  ])('writes the result of %s, which then passes', async (_, name, before, after) => {
    const { document } = await openProject({ [name]: before });
    const actions = await document.codeActions({ at: '6 * 7' });
    await document.apply(actions.find(({ title }) => title === 'Run and fill in the output')!);
    expect(document.text).toEqual(typeof after === 'string' ? after : expect.stringMatching(after));
    await eventually(async () => expect(await lensTitles(document)).toEqual(['Run', '1 passed']));
  });

  test('leaves no marker behind if the value does not repeat', async () => {
    const { server, document } = await openProject({ 'a.mjs': example('Math.random();') });
    expect((await server.execute<RunReport>('doctest.fill', document.uri, 2)).message).toMatch(/not updated, because/);
    expect(server.received('workspace/applyEdit')).toEqual([]);
  });

  test('alone writes a traceback: Update does not', async () => {
    const { server, document } = await openProject({ 'a.rst': '>>> 1 / 0\n' });
    await server.execute('doctest.update', document.uri);
    expect(server.received('workspace/applyEdit')).toEqual([]);
  });
});
