import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newerRuntimes } from '../../../scripts/newer-runtimes.js';
import { repository } from '../../support/project.js';
import { docComment, example, fences, runText, withJavaScript, withSetup } from './running.js';

const documenting = (body: string) => `${example(body)}export function half(n) { return n / 2; }\n`;
const lastOf = async (...given: Parameters<typeof runText>) => (await runText(...given)).results.at(-1)!;

describe('what the own code of an example needs', () => {
  test.each([
    ['half(document.body.clientWidth) // => 1', 'the `document` of a browser'],
    ['half(Deno.pid) // => 1', 'the `Deno` of Deno'],
    ['navigator.clipboard.readText() // => "a"', 'the `navigator` of a browser'],
    ['navigator.onLine // => true', 'the `navigator` of a browser'],
    ['localStorage.getItem("a") // => "b"', 'the `localStorage` of a browser'],
    ['await fetch("/api/users") // => []', 'a server for `/api/users`'],
    ['import x from "not-installed"\nhalf(x) // => 1', '`not-installed`, which is not installed'],
    ['require("node:fs").readFileSync("./my-data.json") // => "a"', 'the file `my-data.json`'],
    ['half(Just(2)) // => 1', '`Just`, which no example before it declares'],
    ['require(["half"], (half) => {\n  half(2) // => 1\n})', 'an AMD loader'],
    ['import x from "/js/x.js"\nhalf(x) // => 1', '`/js/x.js`, which is not installed'],
    ['half(process.argv[9]) // => 1', 'the arguments of a command line'],
    ['process.argv[9].trim() // => "a"', 'the arguments of a command line'],
    ['half(price) // => 1', '`price`, which no example before it declares'],
    ['half(order.total()) // => 1', '`order`, which no example before it declares'],
  ])('%s', async (body, reason) => {
    expect(await lastOf('a.mjs', documenting(body))).toMatchObject({
      verdict: 'unchecked',
      reason: expect.stringContaining(reason),
    });
  });

  test('a server that refuses', async () => {
    const refusal = "Object.assign(new Error('refused'), { code: 'ECONNREFUSED', syscall: 'connect' })";
    const source = `${example('await ask() // => 1')}const ask = async () => { throw new Error('no', { cause: ${refusal} }); };`;
    expect((await lastOf('a.mjs', source)).reason).toBe('it needs a server that is out of reach');
  });

  test('a global that the set-up supplies is compared', async () => {
    const settings = withSetup(
      "Object.defineProperty(globalThis, 'navigator', { value: { onLine: false }, configurable: true })",
    );
    expect((await lastOf('a.mjs', example('navigator.onLine // => true'), { settings })).verdict).toBe('failed');
  });
});

describe('a newer runtime', () => {
  const table: Record<string, string[]> = JSON.parse(
    readFileSync(join(repository, 'core/run/javascript/newer-runtimes.json'), 'utf8'),
  );
  const lacked = (owner: string, has: (member: string) => boolean) =>
    table[owner]!.find((member) => member && !has(member));

  test('is known from the published data', () => expect(table).toEqual(newerRuntimes()));

  // Some proposal is ahead of every Node.
  const helper = lacked('Iterator', (member) => member in [].values() || member in Object(globalThis.Iterator));
  test.runIf(helper)('has a method, and a library that lost one of that name does not', async () => {
    const { results } = await runText(
      'a.mjs',
      example(`[].values().${helper}() // => 1`) + example(`({}).${helper}() // => 1`),
    );
    expect(results).toMatchObject([
      { verdict: 'unchecked', reason: expect.stringContaining(`Iterator.${helper}`) },
      { verdict: 'failed' },
    ]);
  });

  const module = Object.keys(table).find(
    (name) => name.startsWith('node:') && table[name]!.includes('') && !isBuiltin(name),
  );
  test.runIf(module)('has a module, but not a misspelt one', async () => {
    const imports = [
      `import * as m from '${module}'`,
      `const m = require('${module}')`,
      "import * as m from 'node:fss'",
    ];
    const { verdicts } = await runText(
      'a.mjs',
      imports.map((line) => example(`${line}\ntypeof m // => 'object'`)).join(''),
    );
    expect(verdicts).toBe('unchecked unchecked failed');
  });

  const util = lacked('node:util', (member) => member in process.getBuiltinModule('node:util'));
  test.runIf(util)('has a function in a module', async () => {
    const uses = [
      `import { ${util} as f } from 'util'\nf()`,
      `import util from 'node:util'\nutil.${util}()`,
      "import { gone } from 'util'\ngone()",
    ];
    expect((await runText('a.mjs', uses.map((use) => example(`${use} // => 1`)).join(''))).verdicts).toBe(
      'unchecked unchecked failed',
    );
  });
});

test('what the library lacks is one finding', async () => {
  const source = `${example('width() // => 1').repeat(2)}const width = () => window.innerWidth;`;
  expect(await runText('a.mjs', source)).toMatchObject({
    verdicts: 'failed failed',
    found: ['unexpected-error width()'],
  });
});

describe('a missing name', () => {
  test.each([
    ['halve(2) // => 1', 'is called'],
    ['const total = 2\nhalf(totla) // => 1', 'is near a defined one'],
    ['half(new Size(2)) // => 1', 'is a class'],
    ['Units.of(2).map(half) // => 1', 'is a class'],
    ['find(2) // => 1', 'has a namesake in browsers, and took the place of what is documented'],
    ['tools.divide(2) // => 1', 'took the place of what is documented'],
    ['// This throws an error.\nhalf(gone())\n1 // => 1', 'has a comment about errors above it'],
  ])('fails in a doc comment: %j %s', async (body) => {
    expect((await lastOf('a.mjs', documenting(body))).verdict).toBe('failed');
  });

  const files = { 'lib.mjs': 'export const total = (xs) => xs.length;' };
  test.each([
    ['failed', "import { total } from './lib.mjs'", 'addUp([1]) // => 1'],
    ['failed', 'const basket = [1]', 'basket.length + baskett.length // => 2'],
    ['unchecked', "import { total } from './lib.mjs'", 'total(prices) // => 1'],
    ['unchecked', "import { total } from './lib.mjs'", 'const xs = load()\ntotal(xs) // => 1'],
    ['unchecked', "import { sep } from 'node:path'", 'addUp([sep]) // => 1'],
    ['unchecked', "import { total } from './lib.mjs'", 'assert.equal(yourFunction(), yourValue)'],
    ['unchecked', 'const old = null', 'old.total() === yourValue // => true'],
    ['unchecked', 'const items = [1]', 'items.includes(item) // => true'],
    ['unchecked', "import { total } from './lib.mjs'\n```\n```js no_run\nfunction addUp() {}", 'addUp([1]) // => 1'],
  ])('on a page is %s: %j, %j', async (verdict, ...blocks) => {
    expect((await lastOf('a.md', fences(...blocks), { files })).verdict).toBe(verdict);
  });
});

describe('a block that was not run', () => {
  const files = {
    'geo.mjs': 'export const area = (w, h) => w + h; export default { area, use() {}, perimeter() {} };',
  };
  const head = "import geo, { area } from './geo.mjs'\nconst sides = [2, 3]\nlet unit = 1";

  test.each([
    ['unchecked', 'sides.push(4)', 'sides // => [2, 3, 4]'],
    ['unchecked', 'sides[0] = 1', 'sides // => [1, 3]'],
    ['unchecked', 'Object.assign(sides, [1])', 'const copy = [...sides]\ncopy // => [1, 3]'],
    ['unchecked', 'unit++', 'unit // => 2'],
    ['unchecked', 'geo.use({ metric: true })', 'geo.area(2, 3) // => 6'],
    ['unchecked', 'sides.push(4, ...)', 'sides // => [2, 3, 4]'],
    ['failed', 'unit++', 'unit = 5\nunit // => 6'],
    ['failed', 'area(2, 3)', 'area(2, 3) // => 6'],
    ['failed', 'geo.area(1, 1)', 'geo.area(2, 3) // => 6'],
    ['failed', 'geo.perimeter(width, height)', 'geo.area(2, 3) // => 6'],
    ['failed', 'area(sides, unit)', 'area(sides[0], unit) // => 6'],
    ['failed', 'console.log(sides)', 'sides // => [1]'],
    ['failed', 'new Map({ sides: 1 }', 'new Set(sides).size // => 1'],
  ])('leaves a claim %s: %j, %j', async (verdict, ...blocks) => {
    expect((await lastOf('a.md', fences(head, ...blocks), { files })).verdict).toBe(verdict);
  });
});

test.each([
  ['>>> const cart = []\n>>> cart.add("tea")\n>>> cart\n["tea"]', true],
  ['>>> register(null)\n>>> count()\n1', true],
  ['>>> JSON.parse("{")\n>>> count()\n1', false],
])('below an example that threw, %j fails, and its update is withheld: %s', async (body, isWithheld) => {
  const library = 'const all = []; const register = ({ id }) => all.push(id); const count = () => all.length;';
  const { failure, update, withheld } = await lastOf('a.mjs', docComment(body) + library);
  expect([failure?.kind, update === undefined, /threw/.test(withheld ?? '')]).toEqual([
    'mismatch',
    isWithheld,
    isWithheld,
  ]);
});

test('an option that one block of a page leaves on fails no other', async () => {
  const files = {
    'lib.mjs': 'export default { strict: false, read(n) { if (this.strict) throw new TypeError("no"); return n; } };',
  };
  const blocks = [
    "import lib from './lib.mjs'",
    'lib.strict = true\nlib.read(1) // throws TypeError',
    'lib.read(1) // => 1',
  ];
  expect((await runText('a.md', fences(...blocks), { files })).verdicts).toBe('passed passed passed');
  const stale = [blocks[0], 'lib.strict = true\nx = lib.strict // => false', 'x = lib.read(1)\nx // => 1'];
  const below = 'x = lib.read(x + 1)\nx // => 2';
  expect((await runText('a.md', fences(...stale, below), { files })).verdicts).toBe('passed failed passed passed');
});

test('nor does an option that a call leaves on, but the variables of the page count', async () => {
  const files = {
    'package.json': '{ "name": "sizes", "main": "lib.mjs" }',
    'lib.mjs': 'let unit = "em"; export const use = (name) => (unit = name), size = (n) => n + unit;',
  };
  const blocks = [
    'use("px") // => "px"',
    'size(1) // => "1em"',
    'size(2) // => "2px"',
    'size(3) // => "4em"',
    'const list = []',
    'list.push(1) // => 1',
    'list.length // => 0',
  ];
  expect((await runText('a.md', fences(...blocks), { files })).verdicts).toBe(
    'passed passed passed failed passed passed failed',
  );
});

test('a block may assign to the constant of another, but not to its own', async () => {
  expect((await runText('a.md', fences('const n = 1\nn // => 1', 'n = 2\nn // => 2'))).verdicts).toBe('passed passed');
  expect((await runText('a.md', fences('const n = 1\nn = 2\nn // => 2'))).verdicts).toBe('failed');
});

test.each([
  "import half from './vendor/half.min.js'",
  "import half from '@mirror/half'",
  "import half from 'https://example.com/a.js'",
])('%s hides no import that works', async (other) => {
  const files = { 'package.json': '{ "name": "half", "main": "lib.mjs" }', 'lib.mjs': 'export default (n) => n / 2;' };
  expect((await lastOf('a.md', fences("import half from 'half'", other, 'half(2) // => 2'), { files })).verdict).toBe(
    'failed',
  );
});

test.each([
  ['deno.json', 'unchecked'],
  ['package.json', 'failed'],
])('with a %s, a library that needs `Deno` is %s', async (manifest, verdict) => {
  const source = `${example('pid() // => 1')}export const pid = () => Deno.pid;`;
  expect((await lastOf('a.mjs', source, { files: { [manifest]: '{ "name": "pid" }' } })).verdict).toBe(verdict);
});

test.each([
  ['half(price) // => 1\nhalf(2) // => 1\nhalf(4) // => 3', 'unchecked passed failed'],
  ['const list = []\nlist.push(price) // => 1\nlist.length // => 1\nhalf(2) // => 1', 'unchecked unchecked passed'],
  ['halve(2) // => 1\nhalve(4) // => 2\nhalf(2) // => 1', 'failed unchecked unchecked'],
])("a block goes on past a claim that needs a name of the reader's: %j is %s", async (body, verdicts) => {
  expect((await runText('a.mjs', documenting(body))).verdicts).toBe(verdicts);
});

test("on a page, a capitalised function that makes an argument is the reader's", async () => {
  const files = { 'lib.mjs': 'export const check = () => true;' };
  const page = fences("import { check } from './lib.mjs'\ncheck(Uuid('a')) // => true", 'Uuid(1) // => true');
  expect((await runText('a.md', page, { files })).verdicts).toBe('unchecked failed');
});

test('a page may show a method above the block that installs it', async () => {
  const files = { 'lib.mjs': 'export const lib = { use: (plugin) => !!Object.assign(lib, plugin) };' };
  const blocks = [
    "import { lib } from './lib.mjs'",
    'lib.one() // => 1',
    'lib.two() // => 2',
    'lib.use({ one: () => 1 }) // => true',
  ];
  expect((await runText('a.md', fences(...blocks), { files })).verdicts).toBe('passed passed failed passed');
});

test.each([
  ['es5', 'needs its own build step'],
  ['es2020', "cannot be invoked without 'new'"],
])('with the target %s, a call of a class %s', async (target, message) => {
  const files = { 'tsconfig.json': JSON.stringify({ compilerOptions: { target } }) };
  const { findings } = await runText('a.ts', `${example('Box() // => {}')}export class Box {}`, { files });
  expect(findings).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test('a run tells which code it got past', async () => {
  const source = example(
    'const f = () => a.b\nif (f.length) c.d; else 1\nf() // throws ReferenceError\n2 // => 2\nnull.x\n3',
  );
  const { results } = await runText('a.mjs', source);
  expect(results[0]!.reached!.map(({ start, end }) => source.slice(start, end))).toEqual([
    'const f = ',
    'if (f.length) ',
    ' else ',
    '2',
  ]);
});

test('`run: "all"` runs the blocks without a claim', async () => {
  const page = fences('[1].map(String)', 'JSON.parse("{")', 'save(user)');
  expect((await runText('a.md', page)).verdicts).toBe('skipped skipped skipped');
  expect((await runText('a.md', page, { settings: withJavaScript({ run: 'all' }) })).verdicts).toBe(
    'passed failed unchecked',
  );
});

test.each([
  ['1, 2, 3, ...', 'unchecked'],
  ['1, 2, 3', 'failed'],
])('a loop that prints without end under the claim `%s` is %s', async (claim, verdict) => {
  const page = fences(`for (let n = 1; ; n++) {\n  console.log(n);\n}\n// ${claim}`);
  expect((await runText('a.md', page)).verdicts).toBe(verdict);
});

test.each([
  ['../../src/half.js', 'unchecked'],
  ['./src/gone.js', 'failed'],
])('a page that imports %s, which is not there, is %s', async (specifier, verdict) => {
  const files = { 'package.json': '{ "name": "halves", "type": "module" }' };
  const page = fences(`import { half } from '${specifier}';\nhalf(2) // => 1`);
  expect((await runText('a.md', page, { files })).verdicts).toBe(verdict);
});

test('a request that fails is no stale result where the example catches its error', async () => {
  const source = `${example("try {\n  await ask()\n} catch (error) {\n  console.log(error.message) // => 'too slow'\n}")}const ask = async () => { throw new TypeError('fetch failed'); };`;
  expect((await lastOf('a.mjs', source)).reason).toBe('it needs a server that is out of reach');
});

test.each([
  ['UPGRADING.md', 'passed unchecked unchecked failed'],
  ['docs/v1-migration/sum.md', 'passed unchecked unchecked failed'],
  ['docs/sum.md', 'passed failed failed failed'],
])('old results in %s are %s', async (name, verdicts) => {
  const page = fences('Math.abs(-1) // => 1', 'Math.abs(-1) // => 2', 'Math.gone(1) // => 1', '>>> 1\n2');
  expect((await runText(name, page)).verdicts).toBe(verdicts);
});
