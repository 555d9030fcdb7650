import { expect, test } from 'vitest';
import type { TestDocument } from '../support/lsp-client.js';
import { openProject, rulesOf, untilRules } from './fixtures.js';

/** Types after `anchor`, key by key, and gives the rules that were shown at any time. */
async function type(document: TestDocument, anchor: string, keys: string) {
  const seen = new Set();
  await document.diagnostics();
  for (let count = 0; count < keys.length; count++) {
    const { end } = document.rangeOf(anchor + keys.slice(0, count));
    await document.edit([{ range: { start: end, end }, newText: keys[count]! }]);
    for (const rule of rulesOf(await document.diagnostics())) seen.add(rule);
  }
  return [...seen];
}

const docstring = '"""Title.\n\n\n"""\n';

test.each([
  ['a.py', docstring, '.\n\n', '>>> for p in (10, 50):\n...     print("a", p)  # doctest: +ELLIPSIS'],
  ['a.py', docstring, '.\n\n', '>>> 1 / 0\nTraceback (most recent call last):\nZeroDivisionError: no'],
  ['a.ts', '/**\n * @example\n * const a = 1;\n * \n */\n', '1;\n * ', "const b = a ? [a] : f('x'); // => [1]"],
  ['a.md', '```js\nconst a = f(); // => 1\n```\n', 'f(', '1, { b: 2 }'],
])('typing in %s shows nothing on the way', async (name, text, anchor, keys) => {
  const { document } = await openProject({ [name]: text });
  expect(await type(document, anchor, keys)).toEqual([]);
});

test.each<[string, (document: TestDocument) => unknown]>([
  ['a pause', () => {}],
  ['saving', (document) => document.save()],
  ['typing further down', (document) => type(document, 'x = ', '1')],
])('a line that is left unfinished is reported after %s', async (_, act) => {
  const { document } = await openProject({ 'a.py': `${docstring}x = \n` });
  expect(await type(document, '.\n\n', '>>> f(1')).toEqual([]);
  await act(document);
  await untilRules(document, ['syntax']);
});

test('what was shown before stays, and a fault that no later key can mend shows at once', async () => {
  const { document } = await openProject({ 'a.rst': 'Title.\n\n\n\n>>> 1 +\n' });
  expect(await type(document, '.\n\n', '>>>x = 1')).toEqual(['syntax', 'prompt-spacing']);
  expect(rulesOf(await document.diagnostics())).toEqual(['prompt-spacing', 'syntax']);
});

test('a key in the middle of a line is checked at once', async () => {
  const { document } = await openProject({ 'a.rst': '>>> f(a, b) + 1\n' });
  expect(await type(document, 'f(a', '(')).toEqual(['syntax']);
});

test('an editor that sends the whole text is as calm', async () => {
  const { server, document } = await openProject({ 'a.rst': '>>> f\n' });
  await document.diagnostics();
  const textDocument = { uri: document.uri, version: 2 };
  await server.notify('textDocument/didChange', { textDocument, contentChanges: [{ text: '>>> f(1, \n' }] });
  expect(await document.ask('diagnostic')).toMatchObject({ items: [] });
  await document.save();
  expect(await document.ask('diagnostic')).toMatchObject({ items: [{ code: 'syntax' }] });
});
