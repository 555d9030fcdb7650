import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { fences, runText } from '../../run/javascript/running.js';
import { makeProject } from '../../support/project.js';

/** Imports `./one.mjs`'s `one`, and exports `next`, which is `one() + 1`. */
const wasm = Buffer.from(
  '0061736d010000000105016000017f021101092e2f6f6e652e6d6a73036f6e65000003020100070801046e65787400010a09010700100041016a0b',
  'hex',
);
const shelf = 'export const shelf = []; export let count = 0; export const add = () => ++count; export default 1;';
const installed = {
  'node_modules/dep/package.json': '{"type": "module", "exports": {".": "./index.js", "./shelf": "./shelf.js"}}',
  'node_modules/dep/index.js': 'export * from "./shelf.js";',
  'node_modules/dep/shelf.js': shelf,
};
const withWasm = { 'next.wasm': wasm, 'one.mjs': 'export const one = () => 1;' };
const [major] = process.versions.node.split('.').map(Number);

/** A name, the body of a CommonJS function, and the files. Node itself gives the right answer. */
const programs: [string, string, Record<string, string | Buffer>, number?][] = [
  [
    'an export named module.exports',
    'return require("./a.mjs")',
    { 'a.mjs': 'const a = 1; export { a as "module.exports" };' },
  ],
  [
    'the mark of a default export',
    'return [{ ...require("./a.mjs") }.__esModule, "__esModule" in require("./b.mjs")]',
    { 'a.mjs': shelf, 'b.mjs': 'export {};' },
  ],
  [
    'required, then imported',
    'const a = require("./a.mjs"), b = await import("./a.mjs"); a.add(); return [a.shelf === b.shelf, a.count, b.count]',
    { 'a.mjs': shelf },
  ],
  [
    'imported, then required',
    'const b = await import("./a.mjs"), a = require("./a.mjs"); b.add(); return [a.shelf === b.shelf, a.count]',
    { 'a.mjs': shelf },
  ],
  [
    'one instance of what an installed module imports',
    'return require("dep").shelf === (await import("dep/shelf")).shelf',
    installed,
  ],
  [
    'required by a module that is being linked',
    'return (await import("./top.mjs")).same',
    {
      'top.mjs': 'import { shelf } from "./a.mjs"; import other from "./b.cjs"; export const same = shelf === other;',
      'a.mjs': shelf,
      'b.cjs': 'module.exports = require("./a.mjs").shelf;',
    },
  ],
  [
    'a top-level await',
    'try { require("./a.mjs") } catch (error) { return error.code }',
    { 'a.mjs': 'import "./b.mjs";', 'b.mjs': 'await 1;' },
  ],
  [
    'a module that throws',
    'try { require("./a.mjs") } catch (error) { return error.message }',
    { 'a.mjs': 'throw new Error("no");' },
  ],
  [
    'a cycle through require',
    'return (await import("./a.mjs")).code',
    {
      'a.mjs':
        'import { createRequire } from "node:module"; export let code; try { createRequire(import.meta.url)("./a.mjs") } catch (error) { code = error.code }',
    },
  ],
  [
    'a data: address',
    'return (await import("./a.mjs")).n',
    { 'a.mjs': 'export { n } from "data:text/javascript,export const n = 1";' },
  ],
  ['WebAssembly', 'return (await import("./next.wasm")).next()', withWasm, 22],
  [
    'import source',
    'return (await import("./a.mjs")).kinds',
    {
      ...withWasm,
      'one.mjs': 'throw 1;',
      'a.mjs':
        'import source a from "./next.wasm"; export const kinds = [a instanceof WebAssembly.Module, a === await import.source("./next.wasm")];',
    },
    24,
  ],
];

test.each(programs.filter(([, , , since = 0]) => major >= since))('as in Node: %s', async (_, body, others) => {
  const files = { ...others, 'program.cjs': `module.exports = async () => { ${body} };` };
  const print = 'require("./program.cjs")().then((value) => console.log(JSON.stringify(value)))';
  const { stdout, stderr } = spawnSync(process.execPath, ['-e', print], { cwd: makeProject(files), encoding: 'utf8' });
  expect(stdout, stderr).toMatch(/^(?!undefined)\S/);
  const page = fences(`await require("./program.cjs")() // => ${stdout.trim()}`);
  const { verdicts, findings } = await runText('a.md', page, { files });
  expect([findings.map(({ detail, message }) => detail ?? message), verdicts]).toEqual([[], 'passed']);
});

test.each([
  ['module.exports', 'import { sep } from "node:path"; module.exports = { n: sep.length };'],
  ['require', 'export const n = require("node:path").sep.length;'],
])('a file that is written for a compiler has %s beside import', async (_, code) => {
  const page = fences('require("./a.js").n // => 1', '(await import("./a.js")).n // => 1');
  expect((await runText('a.md', page, { files: { 'a.js': code } })).verdicts).toBe('passed passed');
});
