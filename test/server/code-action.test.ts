import { expect, test } from 'vitest';
import type { CodeAction } from 'vscode-languageserver';
import { misspaced, openProject, stale, untilRules } from './fixtures.js';

const titled = (actions: CodeAction[], title: RegExp) => {
  expect(actions.map((action) => action.title)).toContainEqual(expect.stringMatching(title));
  return actions.find((action) => title.test(action.title))!;
};

test('the safe fix comes first and is preferred, whatever columns the editor sends back', async () => {
  const { document } = await openProject({ 'a.rst': '>>> "é😀"  # doctest: +skip\n' });
  const range = { start: { line: 0, character: 70 }, end: { line: 0, character: 75 } };
  const context = { diagnostics: [{ range, message: '', code: 'directive' }] };
  const [fix] = await document.ask<CodeAction[]>('codeAction', { range, context });
  expect(fix).toMatchObject({ kind: 'quickfix', isPreferred: true, diagnostics: [{ code: 'directive' }] });
  await document.apply(fix!);
  expect(document.text).toBe('>>> "é😀"  # doctest: +SKIP\n');
});

test('a suggestion is offered, but is neither preferred nor part of fixing all', async () => {
  const { document } = await openProject({ 'a.rst': '>>> 1  # doctest: +ELIPSIS\n1\n' });
  expect(await document.codeActions({ only: ['source.fixAll'] })).toEqual([]);
  const suggestion = titled(await document.codeActions(), /ELLIPSIS/);
  expect(suggestion.isPreferred).toBe(false);
  await document.apply(suggestion);
  expect(document.text).toBe('>>> 1  # doctest: +ELLIPSIS\n1\n');
});

test.each(['source', 'source.fixAll', 'source.fixAll.doctest'])('%s fixes the file with small edits', async (kind) => {
  const { document } = await openProject({ 'a.rst': '>>>1\r\n1\r\n\r\n😀\r\n\r\n>>> 2  # doctest: +skip\r\n' });
  const actions = await document.codeActions({ at: '😀', only: [kind] });
  expect(actions.map((action) => action.kind)).toEqual(['source.fixAll.doctest']);
  expect(actions[0]!.edit!.changes![document.uri]!.map(({ newText }) => newText)).toEqual([' ', 'SKIP']);
  await document.apply(actions[0]!);
  expect(document.text).toBe('>>> 1\r\n1\r\n\r\n😀\r\n\r\n>>> 2  # doctest: +SKIP\r\n');
});

test('the faults of one rule are fixed together', async () => {
  const { document } = await openProject({ 'a.rst': '>>>1\n1\n>>>2\n2\n>>> 3  # doctest: +skip\n' });
  await document.apply(titled(await document.codeActions({ at: '>>>1' }), /every prompt-spacing/));
  expect(document.text).toBe('>>> 1\n1\n>>> 2\n2\n>>> 3  # doctest: +skip\n');
});

test('a fault can be disabled where it stands', async () => {
  const { document } = await openProject({ 'a.py': misspaced });
  await document.apply(titled(await document.codeActions({ at: '>>>' }), /^Disable prompt-spacing/));
  expect(document.text).toContain('doctest-lint-disable-next-line prompt-spacing');
  expect(await document.diagnostics()).toEqual([]);
});

test('a line with no fault has no action', async () => {
  const { document } = await openProject({ 'a.py': misspaced });
  expect(await document.codeActions({ at: 'return' })).toEqual([]);
});

test('quick fixes on saving are the safe ones alone', async () => {
  const { document } = await openProject({ 'a.rst': '>>>1\n1\n>>> 2  # doctest: +ELIPSIS\n2\n' });
  const actions = await document.codeActions({ only: ['quickfix'], triggerKind: 2 });
  expect(actions).toMatchObject([{ isPreferred: true, diagnostics: [{ code: 'prompt-spacing' }] }]);
});

test('an edit names its version if the editor can check it', async () => {
  const capabilities = { workspace: { workspaceEdit: { documentChanges: true } } };
  const { document } = await openProject({ 'a.py': misspaced }, { capabilities });
  await document.replace('return', 'return ');
  const [fix] = await document.codeActions({ at: '>>>' });
  expect(fix!.edit!.documentChanges).toMatchObject([{ textDocument: { uri: document.uri, version: 2 } }]);
});

test('stale output is run, and updated, from the menu; fixing all leaves it alone', async () => {
  const { document } = await openProject({ 'a.mjs': stale });
  await document.apply(titled(await document.codeActions({ at: 'add(1, 2)' }), /^Run these/));
  await untilRules(document, ['stale-output']);
  expect(await document.codeActions({ only: ['source.fixAll'] })).toEqual([]);
  const [update] = await document.codeActions({ at: '4', only: ['quickfix'] });
  expect(update!.isPreferred).toBe(false);
  await document.apply(update!);
  expect(document.text).toBe(stale.replace('4', '3'));
});

test.each([
  ['a.mjs', '/**\n * >>> 1 + 1\n * >>> 2 + 2\n */\n', '/**\n * >>> 1 + 1\n * >>> 2 + 2\n * 4\n */\n'],
  ['a.py', '"""\n>>> 1 + 1\n>>> 2 + 2\n"""\n', '"""\n>>> 1 + 1\n>>> 2 + 2\n4\n"""\n'],
])('the output of one example in %s is filled in', async (name, before, after) => {
  const { document } = await openProject({ [name]: before });
  await document.apply(titled(await document.codeActions({ at: '2 + 2' }), /fill in/));
  expect(document.text).toBe(after);
});

test('after a run, filling in needs no second one', async () => {
  const { server, document } = await openProject({ 'a.mjs': '/**\n * >>> 1 + 1\n */\n' });
  await server.execute('doctest.run', document.uri);
  const [fill] = await document.codeActions({ at: '1 + 1', only: ['quickfix'] });
  expect(fill!.command).toBeUndefined();
  await document.apply(fill!);
  expect(document.text).toBe('/**\n * >>> 1 + 1\n * 2\n */\n');
});

test.each([{ only: ['source'] }, { only: ['quickfix'] }, { only: [''] }, { triggerKind: 2 as const }])(
  'actions that an editor may apply unasked (%j) start no run',
  async (context) => {
    const { document } = await openProject({ 'a.mjs': '/**\n * >>> 1 + 1\n */\n' });
    expect((await document.codeActions()).filter(({ command }) => command)).toHaveLength(2);
    expect((await document.codeActions(context)).filter(({ command }) => command)).toEqual([]);
  },
);
