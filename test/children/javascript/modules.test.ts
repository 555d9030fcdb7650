import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { docComment, example, fences, runText, withSetup } from '../../run/javascript/running.js';

const esm = { 'package.json': '{"type": "module"}' };
const one = 'export const one = 1;';
const typedOne = 'export const one: number = 1;';

/** A name, the file, its example, the rest of its text, and the other files. */
const passing: [string, string, string, string, Record<string, string>?][] = [
  ['CommonJS names and exports', 'a.js', 'hidden + shown // => 3', 'const hidden = 1; exports.shown = 2;', {}],
  ['a default export without a name', 'add-one.mjs', 'addOne(1) // => 2', 'export default (n) => n + 1;'],
  ['a function as module.exports', 'a.cjs', 'inc(1) // => 2', 'module.exports = function inc(n) { return n + 1; };'],
  ['a top-level await', 'a.mjs', 'n // => 1', 'const n = await Promise.resolve(1);'],
  ['export *', 'a.mjs', 'one // => 1', 'export * from "./b.mjs";', { 'b.mjs': one }],
  ['an export that hides a global', 'a.mjs', 'Map // => 1', 'export { one as Map } from "./b.mjs";', { 'b.mjs': one }],
  [
    'a global beside its namesake',
    'a.mjs',
    '[isNaN("x"), lib.isNaN("x")] // => [true, false]',
    'const isNaN = Number.isNaN, lib = { isNaN };',
  ],
  [
    'live imports',
    'a.mjs',
    'import { n, up } from "./b.mjs"\nup()\nn // => 1',
    '',
    { 'b.mjs': 'export let n = 0; export const up = () => n++;' },
  ],
  ['a console of its own', 'a.mjs', 'console.log(1) // Output: 1', 'const console = {};'],
  [
    'a folder whose name is no URL',
    'c# 100%/a.cjs',
    'require("./b") // => 1',
    '',
    { 'c# 100%/b.js': 'module.exports = 1;' },
  ],
  [
    'a hashbang',
    'a.cjs',
    'n // => 1',
    'const n = require("./b");',
    { 'b.js': '#!/usr/bin/env node\nmodule.exports = 1;' },
  ],
  ['hoisted imports', 'a.mjs', 'one // => 1\nimport { one } from "./b.mjs"', '', { 'b.mjs': one }],
  ['no extension', 'a.js', 'one // => 1', 'import { one } from "./b";', { ...esm, 'b/index.js': one }],
  ['.js for .ts', 'a.ts', 'one // => 1', 'export { one } from "./b.js";', { 'b.ts': typedOne }],
  ['require of TypeScript', 'a.cts', 'b.one // => 1', 'import b = require("./b"); export = b;', { 'b.ts': typedOne }],
  [
    'import() in CommonJS',
    'a.cjs',
    '(await load()).one // => 1',
    'const load = () => import("./b");',
    { 'b.ts': typedOne },
  ],
  [
    'require beside import',
    'a.ts',
    'n // => "string"',
    'export const n = typeof require("node:path").join(__dirname);',
    {},
  ],
  [
    'JSON and styles',
    'a.mjs',
    'data // => [1]',
    'import data from "./b.json"; import "./c.css";',
    { 'b.json': '[1]', 'c.css': 'a {}' },
  ],
  [
    'tsconfig paths',
    'a.ts',
    'one // => 1',
    'export * from "@/b";',
    { 'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}} // remark', 'src/b.ts': typedOne },
  ],
  [
    'an import that only examples use',
    'a.ts',
    'one // => 1',
    'import { one, T } from "./b";',
    { 'b.ts': `${typedOne} export type T = 1;` },
  ],
  [
    'a type that is imported or exported as a value',
    'a.ts',
    'import { T, one } from "./b"\nconst n: T = one // => 1',
    'export { T } from "./b";',
    { 'b.ts': `${typedOne} export type T = 1;` },
  ],
  [
    'TypeScript in an example',
    'a.ts',
    'enum E { A }\nnamespace N { export const b = 1 }\nid<number>(E.A + N.b) // => 1',
    'const id = <T,>(x: T) => x;',
  ],
  [
    'decorators',
    'a.ts',
    'let b; @mark class B {}\nmarked // => ["A", "B"]',
    'const marked: string[] = []; const mark = (_: unknown, c: any) => { marked.push(c.name) }; @mark export class A {}',
  ],
  [
    'JSX with a pragma',
    'a.jsx',
    '<A /> // => ["b"]',
    '/** @jsx h */\nconst h = (tag) => (tag.call ? tag() : [tag]); export const A = () => <b />;',
  ],
  [
    'JSX in a .js file',
    'a.js',
    '[b, <i />] // => ["b", "i"]',
    'export const b = <b />;',
    { 'node_modules/react/jsx-runtime.js': 'exports.jsx = (tag) => tag;', 'node_modules/react/package.json': '{}' },
  ],
  [
    'its own name, with exports, as one instance',
    'src/a.js',
    'import { A as B } from "lib/a"\nA === B // => true',
    'export class A {}',
    { 'package.json': '{"name": "lib", "type": "module", "exports": {"./a": "./src/a.js"}}' },
  ],
  [
    'its own name before a build',
    'a.ts',
    'require("lib").one // => 1',
    '',
    { 'package.json': '{"name": "lib", "main": "dist/index.js"}', 'src/index.ts': typedOne },
  ],
  [
    'a compiled default export',
    'a.ts',
    'import f from "dep"\nf // => 1',
    '',
    { 'node_modules/dep/index.js': 'exports.__esModule = true; exports.default = 1;' },
  ],
  [
    'a cycle',
    'a.mjs',
    'b() // => 1',
    'import { b } from "./b.mjs"; export const a = 1;',
    { 'b.mjs': 'import { a } from "./a.mjs"; export const b = () => a;' },
  ],
  ['a top-level return', 'a.mjs', 'return 1 // => 1\nfail()', ''],
];

test.each(passing)('%s', async (_, name, body, code, files) => {
  const { verdicts, findings } = await runText(name, example(body) + code, { files });
  expect([findings.map(({ detail, message }) => detail ?? message), verdicts]).toEqual([[], 'passed']);
});

test('examples inside a UMD factory see its names', async () => {
  const source = `(function (f) { module.exports = f(); })(function () {\n'use strict';\n${example('n // => 1')}var n = 1;\nreturn {};\n});`;
  expect((await runText('a.cjs', source)).verdicts).toBe('passed');
});

test('a stack points into the TypeScript and the comment', async () => {
  const source = `${example('const n: number = 1;\n  boom(n) // => 1')}type T = 1;\n\nexport function boom(n: T) {\n  throw new Error('no');\n}`;
  const { findings } = await runText('a.ts', source, { files: {} });
  expect(findings[0]!.detail).toBe('Error: no\n    at boom (a.ts:9:9)\n    at a.ts:4:6');
});

test('a module that does not load is reported once', async () => {
  const { verdicts, findings } = await runText('a.mjs', `${example('1 // => 1').repeat(2)}import './gone.js';`);
  expect(verdicts).toBe('failed failed');
  expect(findings).toMatchObject([
    { message: expect.stringContaining("does not load: Error: Cannot find module './gone.js'") },
  ]);
});

test('a file with nothing to run is not loaded', async () => {
  const source = `${example('f()')}require('node:fs').writeFileSync('ran', '');`;
  const { root, verdicts } = await runText('a.cjs', source, { files: {} });
  expect([verdicts, existsSync(join(root, 'ran'))]).toEqual(['skipped', false]);
});

describe('setup and teardown', () => {
  test('a missing namespace names the setting', async () => {
    const { findings } = await runText('a.mjs', example('R.inc(1) // => 2'));
    expect(findings[0]!.message).toMatch(/R is not defined.*`javascript\.setup` supplies it/);
  });

  test('run around each comment, with imports relative to the settings', async () => {
    const settings = withSetup('import { log } from "./log.mjs"; const own = []; log.push("up")', 'log.push("down")');
    const source = example('own.push(1) // => 1').repeat(2) + example('log // => ["up", "down", "up", "down", "up"]');
    const files = { 'log.mjs': 'export const log = [];' };
    expect((await runText('deep/a.mjs', source, { files, settings })).verdicts).toBe('passed passed passed');
  });

  test.each([
    ['setup', withSetup('throw new Error("no")')],
    ['teardown', withSetup('', 'throw new Error("no")')],
  ])('a %s that throws is reported once', async (key, settings) => {
    const { findings } = await runText('a.mjs', example('1 // => 1').repeat(2), { settings });
    expect(findings.map(({ message }) => message)).toEqual([`The setting \`javascript.${key}\` fails: Error: no`]);
  });

  test('one that does not parse is an error of the settings', async () => {
    await expect(runText('a.mjs', example('1 // => 1'), { settings: withSetup('(]') })).rejects.toThrow(
      'javascript.setup',
    );
  });
});

describe('a Markdown file', () => {
  const files = { 'package.json': '{"name": "lib"}', 'index.js': 'exports.add = (a, b) => a + b;' };
  const imported = 'const { add } = require("lib")';
  test.each([
    ['passed passed passed', ['const a = 1', 'const b = a + 1', 'b // => 2']],
    ['skipped passed passed', ['const a = process.exit()', 'const a = 2', 'a // => 2']],
    ['passed passed', ['const a = 1 // => 1', 'const a = 2 // => 2']],
    ['passed failed', ['class A {}', '[] // => A']],
    ['passed skipped unchecked', ['const list = []', 'list.push(1)', 'list.length // => 1']],
    [
      'passed skipped unchecked',
      ['const list = []', 'const n = list.push(1)', 'const size = list.length\nsize // => 1'],
    ],
    ['passed skipped failed', ['const list = []', 'const list2 = [1]', 'list.length // => 1']],
    ['passed skipped failed', [imported, 'const sum = add(1, 1)', 'add(1, 2) // => 4']],
    ['passed skipped unchecked', [imported, 'add.precision = 2', 'add(1, 2) // => 4']],
    ['skipped unchecked', ['const db = connect(...)', 'db.size // => 1']],
    ['unchecked', ['yourClient.size // => 1']],
    ['unchecked', ['import express from "not-installed"\nexpress.length // => 1']],
    ['unchecked', ['import { add } from "npm:other"\nadd(1, 2) // => 3']],
    ['unchecked unchecked', [`${imported}\nimport { sub } from "npm:other"`, 'add(1, 2) // => 3']],
    ['passed', ['import { add } from "npm:lib"\nadd(1, 2) // => 3']],
    ['failed', ['import gone from "lib/gone"\ngone // => 1']],
    ['failed unchecked', ['import { sum } from "lib"', 'sum(1, 2) // => 3']],
  ])('%s: %j', async (verdicts, blocks) => {
    expect((await runText('README.md', fences(...blocks), { files })).verdicts).toBe(verdicts);
  });

  test('one passage runs after what it depends on, and without the rest', async () => {
    const source = fences('const list = []', 'list.push(1) // => 1', 'process.exit() // => 1', 'list // => [1]');
    expect((await runText('README.md', source, { passage: 3 })).verdicts).toBe('passed');
  });

  test('a block that ends the process costs no other block its names', async () => {
    const source = fences('const a = 1 // => 1', 'process.exit(3) // => 1', 'a // => 1');
    expect(await runText('README.md', source)).toMatchObject({
      verdicts: 'passed failed passed',
      findings: [{ message: 'The example ended its process, with exit code 3' }],
    });
  });
});

test('a long transcript keeps all its names', async () => {
  const prompts = Array.from({ length: 1500 }, (_, index) => `>>> const n${index} = ${index}`);
  const { findings, results } = await runText('a.mjs', docComment(`${prompts.join('\n')}\n>>> n1 + n1499\n1500`));
  expect([findings, results.at(-1)!.verdict]).toEqual([[], 'passed']);
});
