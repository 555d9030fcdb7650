import { describe, expect, test } from 'vitest';
import type { CompletionItem, Hover, SemanticTokens, TextEdit } from 'vscode-languageserver';
import { openProject } from './fixtures.js';

/** Opens `marked` without its `|`, and gives the position where that stood. */
async function openAtCursor(name: string, marked: string, others: Record<string, string> = {}) {
  const { server, document } = await openProject({ [name]: marked, ...others });
  const position = document.rangeOf('|').start;
  await document.replace('|', '');
  return { server, document, position };
}

describe('completion', () => {
  async function complete(name: string, marked: string, flag: string) {
    const settings = { 'doctest.config.json': '{ "customFlags": ["WINDOWS"] }' };
    const { document, position } = await openAtCursor(name, marked, settings);
    const item = (await document.ask<CompletionItem[]>('completion', { position })).find(({ label }) => label === flag);
    if (item) await document.edit([item.textEdit as TextEdit]);
    return item && document.text;
  }

  test.each([
    ['a.rst', '>>> 1  # doctest: +|\n', 'SKIP', '>>> 1  # doctest: +SKIP\n'],
    ['a.rst', '>>> 1  # doctest: |\n', 'WINDOWS', '>>> 1  # doctest: +WINDOWS\n'],
    ['a.rst', '>>> 1  # doctest: +SKIP, -EL|L\n', 'ELLIPSIS', '>>> 1  # doctest: +SKIP, -ELLIPSIS\n'],
    ['a.ts', '/** >>> 1 // doctest: +N| */', 'NUMBER', '/** >>> 1 // doctest: +NUMBER */'],
    ['a.rst', '>>> 1 +|\n', 'SKIP', undefined],
    ['a.py', '"""\n>>> 1\n"""\nx = 1  # doctest: +|\n', 'SKIP', undefined],
  ])('in %s %j offers %s', async (name, marked, flag, expected) => {
    expect(await complete(name, marked, flag)).toBe(expected);
  });
});

test("the flags of the project's runner come first", async () => {
  const others = { 'pytest.ini': '[pytest]\ndoctest_plus = enabled\n' };
  const { document, position } = await openAtCursor('a.py', '"""\n>>> 1  # doctest: +|\n"""\n', others);
  const items = await document.ask<CompletionItem[]>('completion', { position });
  const labels = items.sort((a, b) => a.sortText!.localeCompare(b.sortText!)).map(({ label }) => label);
  const some = ['FLOAT_CMP', 'ELLIPSIS', 'IGNORE_WANT'];
  expect(labels.filter((label) => some.includes(label))).toEqual(some);
});

test('hover explains a flag, and nothing else', async () => {
  const { document, position } = await openAtCursor('a.rst', '>>> SKIP  # doctest: +ELL|IPSIS\n');
  expect(await document.ask<Hover>('hover', { position })).toEqual({
    range: document.rangeOf('ELLIPSIS'),
    contents: { kind: 'plaintext', value: expect.stringMatching(/^ELLIPSIS: .*any text/) },
  });
  expect(await document.ask('hover', { position: document.rangeOf('KIP').start })).toBeNull();
});

describe('semantic tokens', () => {
  async function tokens(name: string, text: string) {
    const { server, document } = await openProject({ [name]: text });
    const { data } = await document.ask<SemanticTokens>('semanticTokens/full');
    const result: string[] = [];
    for (let index = 0, line = 0, character = 0; index < data.length; index += 5) {
      const [down, right, length, type] = data.slice(index) as [number, number, number, number];
      [line, character] = [line + down, down > 0 ? right : character + right];
      const part = document.textAt({ start: { line, character }, end: { line, character: character + length } });
      result.push(`${server.capabilities.semanticTokensProvider!.legend.tokenTypes[type]} ${part}`);
    }
    return result;
  }

  test('mark prompts, code and output in a comment, and not its margin', async () => {
    expect(await tokens('a.js', '/**\r\n * >>> ["😀",\r\n * ...   2]\r\n * ["😀", 2]\r\n */')).toEqual([
      'keyword >>>',
      'operator [',
      'string "😀"',
      'operator ,',
      'keyword ...',
      'number 2',
      'operator ]',
      'string ["😀", 2]',
    ]);
  });

  test.each([
    [
      'a.ts',
      '/**\n * Prose.\n * @example\n * const s = a.in(`x\n * y`) // => 3\n * @returns new\n */',
      'keyword const|variable s|operator =|variable a|operator .|function in|operator (|string `x|string y`|operator )|comment // => |string 3',
    ],
    [
      'a.py',
      '"""Prose.\n\n>>> f(r"#", not 1e-3)  # why\nNone\n"""\nx = 1\n',
      'keyword >>>|function f|operator (|string r"#"|operator ,|keyword not|number 1e-3|operator )|comment # why|string None',
    ],
  ])('tell the parts of the code in %s apart, and leave prose alone', async (name, text, expected) => {
    expect((await tokens(name, text)).join('|')).toBe(expected);
  });

  test('leave fenced code to the host', async () => {
    const text = '```pycon\n>>> 1 + 1\n2\n```\n\n```js\n1 + 1 // => 2\n```\n';
    expect(await tokens('a.md', text)).toEqual(['keyword >>>', 'string 2']);
  });
});

describe('Enter', () => {
  test.each([
    [
      'starts a prompt',
      'a.py',
      'def f():\n    """\n    >>> x = 1\n    |\n    """\n',
      'def f():\n    """\n    >>> x = 1\n    >>> \n    """\n',
    ],
    ['goes on in a block', 'a.rst', '>>> for x in y:\n|\n', '>>> for x in y:\n...     \n'],
    ['keeps the indentation', 'a.rst', '>>> if x:\n...     y\n|\n', '>>> if x:\n...     y\n...     \n'],
    ['ends a block on an empty line', 'a.rst', '>>> if x:\n...     y\n...     \n|\n', '>>> if x:\n...     y\n>>> \n'],
    ['goes on in brackets', 'a.js', '/**\n * >>> f([\n * |\n */', '/**\n * >>> f([\n * ...   \n */'],
    ['supplies the margin', 'a.js', '/**\r\n * >>> f()\r\n|\r\n */', '/**\r\n * >>> f()\r\n * >>> \r\n */'],
    ['keeps to the REPL style', 'a.md', '```js\n> f()\n|\n```\n', '```js\n> f()\n> \n```\n'],
    ['takes an empty prompt away', 'a.rst', '  >>> x\n  >>> \n  |\n', '  >>> x\n  \n'],
    ['leaves output with its example', 'a.rst', '>>> 1\n|\n1\n', '>>> 1\n\n1\n'],
    ['adds nothing after output', 'a.rst', '>>> 1\n1\n|\n', '>>> 1\n1\n\n'],
    ['leaves a split line alone', 'a.rst', '>>> f(a,\n|b)\n', '>>> f(a,\nb)\n'],
    ['keeps the end of a comment', 'a.js', '/** >>> f()\n |*/', '/** >>> f()\n */'],
    ['adds nothing after a passage', 'a.py', '""">>> 1"""\n|\n', '""">>> 1"""\n\n'],
    ['adds nothing after a one-line comment', 'a.js', '/** >>> 1 */\n|\n', '/** >>> 1 */\n\n'],
  ])('%s', async (_, name, marked, expected) => {
    const { document, position } = await openAtCursor(name, marked);
    const options = { tabSize: 4, insertSpaces: true };
    await document.edit(await document.ask<TextEdit[]>('onTypeFormatting', { position, ch: '\n', options }));
    expect(document.text).toBe(expected);
  });
});
