import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';
import { cache } from './fixtures.js';

// VS Code's own tokenizer and grammars, without its window.
const vscode = join(cache, 'code-server/node_modules/code-server/lib/vscode');
const require = createRequire(join(vscode, 'package.json'));
const textmate = require('vscode-textmate');
const oniguruma = require('vscode-oniguruma');

const paths: Record<string, string> = {
  'source.ts': join(vscode, 'extensions/typescript-basics/syntaxes/TypeScript.tmLanguage.json'),
  'source.python': join(vscode, 'extensions/python/syntaxes/MagicPython.tmLanguage.json'),
  'doctest.injection.javascript': join(repository, 'clients/vscode/syntaxes/javascript.json'),
  'doctest.injection.python': join(repository, 'clients/vscode/syntaxes/python.json'),
};
await oniguruma.loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope: string) => JSON.parse(readFileSync(paths[scope]!, 'utf8')),
  getInjections: (scope: string) =>
    ({ 'source.ts': ['doctest.injection.javascript'], 'source.python': ['doctest.injection.python'] })[scope],
});

/** The text, with `«code»`, `⟨prompt⟩` and `‹result›` marked, and whether its last line is the host's code. */
async function marked(scope: string, text: string) {
  const grammar = await registry.loadGrammar(scope);
  let stack = textmate.INITIAL;
  let lastScopes = '';
  const lines = text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    const parts = tokens.map(({ startIndex, endIndex, scopes }) => {
      lastScopes = scopes.join(' ');
      const [open = '', close = ''] = /prompt\.doctest/.test(lastScopes)
        ? '⟨⟩'
        : /result\.doctest/.test(lastScopes)
          ? '‹›'
          : /meta\.embedded/.test(lastScopes)
            ? '«»'
            : '';
      return open + line.slice(startIndex, endIndex) + close;
    });
    return parts.join('').replaceAll('»«', '');
  });
  return { text: lines.join('\n'), endsInHost: !/comment|string|doctest/.test(lastScopes) };
}

test.each([
  [
    'source.ts',
    '/**\n * Prose.\n * @example\n * «const a = f(1); »// ⟨=>⟩‹ 2›\n * This is a sentence.\n * @returns it\n */',
  ],
  ['source.ts', '/**\n * ⟨>>>⟩ «f([1,»\n * ⟨...⟩ «2])»\n * ‹3›\n *\n * Prose.\n */'],
  ['source.ts', '/**\n * @example A title\n * ⟨>⟩ «f()»\n * ‹1›\n * @example <caption>More</caption>\n * «g()»\n */'],
  ['source.ts', '/**\n * ```ts\n * «f()»\n * ```\n * Prose.\n * ```sh\n * npm i\n * ```\n */'],
  ['source.ts', '/** @example «f(`open, { »*/'],
  ['source.ts', '/** ⟨>>>⟩ «f("open »*/'],
  ['source.ts', '/**\n * @example\n * «f(`open {»\n * «/* too»\n */'],
  [
    'source.python',
    'def f():\n    """Prose.\n\n    ⟨>>>⟩ «for x in (1,»\n    ⟨...⟩     «2): pass»\n    ‹3›\n\n    Prose.\n    """',
  ],
  ['source.python', 'r"""⟨>>>⟩ «f(\'open, [»"""'],
  ['source.python', '"""\n⟨>>>⟩ «1»\n‹1›"""'],
  ['source.python', '"""\n```python\n«f()  »⟨# =>⟩‹ 1›\n```\n\n.. code-block:: python\n\n    «g(»\n\nProse.\n"""'],
])('%s is coloured as in %j, and no further', async (scope, expected) => {
  const host = '\nx = 1';
  expect(await marked(scope, expected.replace(/[«»⟨⟩‹›]/g, '') + host)).toEqual({
    text: expected + host,
    endsInHost: true,
  });
});
