import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Parser } from 'web-tree-sitter';
import { lazy, packageFile } from '../../installation.js';

type TreeSitter = typeof import('web-tree-sitter');

const vm = lazy<typeof import('node:vm')>('node:vm');

/**
 * web-tree-sitter starts through promises, and rules are synchronous. In a context with a microtask queue of its own,
 * Node settles that context's promises before `runInContext` returns, and runs none of the host program's. Nothing
 * else is waited for, since the WebAssembly is instantiated here.
 */
const start = `
  const { Parser, Language } = module.exports;
  const instantiateWasm = (imports, receive) => {
    const compiled = new WebAssembly.Module(runtime);
    receive(new WebAssembly.Instance(compiled, imports), compiled);
  };
  Parser.init({ instantiateWasm })
    .then(() => (outcome.parser = new Parser().setLanguage(Language.loadSync(new WebAssembly.Module(grammar)))))
    .catch((error) => (outcome.error = error));`;

/** A parser of Python, in an instance of its own. */
export function loadParser(): Parser {
  const require = createRequire(import.meta.url);
  const filename = require.resolve('web-tree-sitter');
  const module = { exports: {} as TreeSitter };
  const outcome: { parser?: Parser; error?: unknown } = {};
  const globals = {
    ...{ require, module, exports: module.exports, __filename: filename, __dirname: dirname(filename) },
    ...{ process, console, performance, TextDecoder, URL, outcome },
    runtime: readFileSync(require.resolve('web-tree-sitter/web-tree-sitter.wasm')),
    grammar: readFileSync(packageFile('dist', 'tree-sitter-python.wasm')),
  };
  const context = vm().createContext(globals, { microtaskMode: 'afterEvaluate' });
  vm().runInContext(`(() => {${readFileSync(filename, 'utf8')}\n})();${start}`, context, { filename });
  if (!outcome.parser) throw new Error(`The Python parser did not start: ${String(outcome.error)}`);
  return outcome.parser;
}
