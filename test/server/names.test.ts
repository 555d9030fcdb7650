import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { CompletionItem, FullDocumentDiagnosticReport, Hover, Location, TextEdit } from 'vscode-languageserver';
import { eventually, uriOf, type TestDocument } from '../support/lsp-client.js';
import { openProject, rulesOf, untilRules } from './fixtures.js';

const typescript = {
  'package.json': '{ "name": "shapes", "type": "module", "exports": "./shapes.ts" }',
  'shapes.ts': `/**
 * Makes a *box*, as in \`box(1)\`. See ![x](y).
 * @example
 * box(2).area() // => 4
 */
export function box(side: number) {
  return { area: () => side * side };
}
`,
  'README.md': "Use box.\n\n```ts\nimport { box } from 'shapes';\nbox(2).area() // => 4\n```\n",
};
const python = {
  'pyproject.toml': '[project]\nname = "shapes"\n',
  'shapes.py': `class Box:
    def area(self) -> int:
        return 4


def box(side: int) -> Box:
    """Makes a *box*, as in \`box(1)\`. See ![x](y).

    >>> box(2).area()
    4
    """
    return Box()
`,
  'README.md': 'Use box.\n\n```python\nfrom shapes import box\nbox(2).area()\n```\n',
};
const capabilities = { textDocument: { hover: { contentFormat: ['markdown' as const] } } };

const open = (files: Record<string, string>, name: string) =>
  openProject({ [name]: files[name]!, ...files }, { capabilities });

async function complete(document: TestDocument, after: string) {
  return document.ask<CompletionItem[]>('completion', { position: document.rangeOf(after).end });
}

describe.each([
  ['a TypeScript comment', typescript, 'shapes.ts', 'shapes.ts'],
  ['a TypeScript fence', typescript, 'README.md', 'shapes.ts'],
  ['a docstring', python, 'shapes.py', 'shapes.py'],
  ['a Python fence', python, 'README.md', 'shapes.py'],
])('in %s', (_, files: Record<string, string>, name, module) => {
  test('a name has its definition, signature and summary, and completes', async () => {
    const { root, server, document } = await open(files, name);
    const position = document.rangeOf('ox(2)').start;
    const lines = files[module]!.split('\n');
    const line = lines.findIndex((text) => text.includes('box(side'));
    expect(await document.ask<Location[]>('definition', { position })).toMatchObject([
      { uri: uriOf(join(root, module)), range: { start: { line, character: lines[line]!.indexOf('box') } } },
    ]);
    const { contents, range } = await document.ask<Hover>('hover', { position });
    expect(document.textAt(range!)).toBe('box');
    expect(contents).toMatchObject({
      value: expect.stringMatching(
        /^```\w+\n.*box\(side: \w+\)[^]*```\n\nMakes a \\\*box\\\*, as in `box\(1\)`\. See !\\\[x/,
      ),
    });

    await document.replace('(2).area()', '(2).ar');
    const item = (await complete(document, '(2).ar')).find(({ label }) => label === 'area')!;
    await document.edit([item.textEdit as TextEdit]);
    expect(document.text).toBe(files[name]!.replace('(2).area()', '(2).area'));
    expect(server.messages()).toEqual([]);
  });

  test("prose and the host's code get no answer", async () => {
    const { document } = await open(files, name);
    for (const part of name === module ? ['ox(side', 'ox(1)'] : ['ox.']) {
      const position = document.rangeOf(part).start;
      const answers = ['definition', 'hover', 'completion'].map((method) => document.ask(method, { position }));
      expect(await Promise.all(answers)).toEqual([null, null, []]);
    }
  });
});

test.each([
  ['an empty prompt', python, 'shapes.py', '>>> box(2).area()\n    4', '>>> ', 'box'],
  ['a dot that ends the only line', typescript, 'shapes.ts', 'box(2).area() // => 4', 'box(2).', 'area'],
  ['an open bracket', typescript, 'shapes.ts', 'box(2).area() // => 4', 'String(box(2).', 'area'],
])('completion works after %s', async (_, files, name, old, typed, expected) => {
  const { document } = await open(files, name);
  await document.replace(old, typed);
  expect((await complete(document, typed)).map(({ label }) => label)).toContain(expected);
});

test('a claim is no place for completion', async () => {
  const { document } = await open(typescript, 'shapes.ts');
  expect(await complete(document, '// => ')).toEqual([]);
});

describe.each([
  ['TypeScript', typescript, 'shapes.ts'],
  ['Python', python, 'shapes.py'],
])('a rename in %s', (_, files: Record<string, string>, module) => {
  test('reaches the open page from an unsaved buffer, and one action changes all uses', async () => {
    const { root, server, document } = await open(files, 'README.md');
    expect(await document.diagnostics()).toEqual([]);
    const source = await server.open(join(root, module));
    await source.replace('box(side', 'boxed(side');
    await untilRules(document, ['unknown-api']);
    await source.close();
    await untilRules(document, []);

    await server.open(join(root, module), source.text);
    await untilRules(document, ['unknown-api']);
    await document.apply((await document.codeActions({ at: 'import' }))[0]!);
    expect(document.text).toBe(files['README.md']!.replace(/box(?!\.)/g, 'boxed'));
    await untilRules(document, []);
  });

  test('reaches it from the disk, though the editor watches nothing', async () => {
    const { root, document } = await open(files, 'README.md');
    const path = join(root, module);
    expect(await document.diagnostics()).toEqual([]);
    writeFileSync(path, readFileSync(path, 'utf8').replace('box(side', 'boxed(side'));
    await untilRules(document, ['unknown-api']);
    rmSync(path);
    writeFileSync(path, files[module]!);
    await untilRules(document, []);
  });
});

test('an editor that pulls is told when a module changes what a page has', async () => {
  const pulls = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
  const { root, server } = await openProject(python, { capabilities: pulls });
  const page = await server.open(join(root, 'README.md'));
  const pull = async () => rulesOf((await page.ask<FullDocumentDiagnosticReport>('diagnostic')).items);
  expect(await pull()).toEqual([]);
  await server.open(join(root, 'shapes.py'), python['shapes.py'].replace('box(side', 'boxed(side'));
  await eventually(() => expect(server.received('workspace/diagnostic/refresh')).not.toEqual([]));
  expect(await pull()).toEqual(['unknown-api']);
});

test('a finding of a lookup stays in place while the user types above it', async () => {
  const { document } = await open(
    { ...python, 'README.md': python['README.md'].replace('import box', 'import bx') },
    'README.md',
  );
  await untilRules(document, ['unknown-api']);
  await document.replace('Use', 'Do\nuse');
  expect(await document.diagnostics()).toMatchObject([{ range: document.rangeOf('bx') }]);
});

test('a run that passed no longer speaks for a name that was renamed since', async () => {
  const { root, server, document } = await open(
    { ...python, 'README.md': python['README.md'].replace('area()', 'area()  # => 4') },
    'README.md',
  );
  expect(await server.execute('doctest.run', document.uri)).toMatchObject({ message: '1 passed' });
  await server.open(join(root, 'shapes.py'), python['shapes.py'].replace('box(side', 'boxed(side'));
  await untilRules(document, ['unknown-api']);
});
