import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inProject } from '../../cli/run-cli.js';
import { example, fences, runText } from './running.js';

const manifest = (fields: object = {}) =>
  JSON.stringify({ name: 'steps', type: 'module', exports: './dist/index.js', ...fields });
const files = {
  'package.json': manifest(),
  'src/index.ts': "export * from './chain';\nexport const shared = 'entry';",
  'src/chain.ts': 'export const chain = (x, f) => f(x);',
};

describe('what the entry exports', () => {
  test("is in scope in a doc comment, below the module's own names", async () => {
    const source = `${example("chain(10, halve) // => 5\nshared // => 'own'\nsteps.shared // => 'entry'")}const halve = (n) => n / 2, shared = 'own';`;
    expect((await runText('src/halve.ts', source, { files })).verdicts).toBe('passed passed passed');
  });

  test("stands under the package's name with a capital too", async () => {
    expect((await runText('a.md', fences("Steps.shared // => 'entry'"), { files })).verdicts).toBe('passed');
  });

  test('is in scope on a page, with the default export under its name', async () => {
    const library = {
      'package.json': manifest({ exports: './main.js' }),
      'main.js': 'export default class Big {}; export const one = 1;',
    };
    expect(
      (await runText('README.md', fences('one // => 2', 'new Big() // => Big'), { files: library })).verdicts,
    ).toBe('failed passed');
  });

  const site = (fields: object = {}) =>
    JSON.stringify({ name: 'site', private: true, scripts: { build: 'next build' }, ...fields });
  const workspace = {
    'package.json': '{ "private": true, "workspaces": ["docs", "libs/*"] }',
    'libs/a/package.json': manifest({ exports: './main.js' }),
    'libs/a/main.js': 'export const shared = "entry";',
  };
  const second = {
    'libs/b/package.json': manifest({ name: 'b', exports: './main.js' }),
    'libs/b/main.js': 'export const shared = 2;',
  };

  test.for<[string, Record<string, string>, string]>([
    ['inside the library', { ...files, 'docs/package.json': site() }, 'passed'],
    ['beside the only library', { ...workspace, 'docs/package.json': site() }, 'passed'],
    [
      'that needs one of two',
      { ...workspace, ...second, 'docs/package.json': site({ dependencies: { steps: 'workspace:*' } }) },
      'passed',
    ],
    ['that is not marked private', { ...workspace, 'docs/package.json': site({ private: false }) }, 'passed'],
    ['beside two libraries', { ...workspace, ...second, 'docs/package.json': site() }, 'unchecked'],
  ])('is in scope on a site of docs %s, if that settles the library', async ([, tree, verdict]) => {
    const { verdicts, findings } = await runText('docs/a.md', fences("shared // => 'entry'"), { files: tree });
    expect([verdicts, findings]).toEqual([verdict, []]);
  });

  test('comes from the build, if it is the build that adds the exports', async () => {
    const library = {
      'package.json': manifest({ scripts: { build: 'join' } }),
      'src/index.js': 'const one = 1;',
      'dist/index.js': 'const one = 1; export { one };',
    };
    expect((await runText('a.md', fences('one // => 1'), { files: library })).verdicts).toBe('passed');
  });

  test('does not come from the build of a program, which mentions `exports` all the same', async () => {
    const program = {
      'package.json': manifest({ type: undefined }),
      'src/index.ts': "import { exit } from 'node:process';\nexit(1);",
      'dist/index.js': "Object.defineProperty(exports, '__esModule', { value: true });\nprocess.exit(1);",
    };
    expect((await runText('a.md', fences('one // => 1'), { files: program })).verdicts).toBe('unchecked');
  });

  test('is not loaded for examples that lack nothing, nor if it is a command', async () => {
    const exits = 'process.exit(1); export const two = 2;';
    const run = (entry: string, code: string) =>
      runText('a.md', fences(code), { files: { ...files, 'src/index.ts': entry } });
    expect((await run(exits, 'const one = 1\n```\n```js\none // => 1')).verdicts).toBe('passed passed');
    expect((await run(`#!/usr/bin/env node\n${exits}`, 'two // => 2')).verdicts).toBe('unchecked');
  });

  test('is a finding if it does not load', async () => {
    const { findings } = await runText('a.md', fences('chain(1, String) // => "1"'), {
      files: { ...files, 'src/chain.ts': 'export const chain = null.x;' },
    });
    expect(findings).toMatchObject([
      { message: expect.stringContaining('the entry of the package does not load: TypeError') },
    ]);
  });

  test('may include the types of a file that holds nothing else', async () => {
    const library = {
      'package.json': manifest({ type: undefined }),
      'src/index.ts': "export { Size } from './types';\nexport const one = 1;",
      'src/types.ts': 'export type Size = number;',
    };
    expect((await runText('a.md', fences('one // => 1'), { files: library })).verdicts).toBe('passed');
  });

  test('loads first if a cycle works only from there', async () => {
    const base = `${example('new Base().sub() instanceof Base // => true')}import { Sub } from './sub.js';\nexport class Base { sub() { return new Sub(); } }`;
    const cycle = {
      ...files,
      'src/index.ts': "export * from './sub.js';",
      'src/sub.js': "import { Base } from './base.js';\nexport class Sub extends Base {}",
    };
    expect((await runText('src/base.js', base, { files: { ...cycle, 'src/base.js': base } })).verdicts).toBe('passed');
  });
});

test('a comment in a namespace sees its members, exported or not', async () => {
  const source = `const unit = 1;\nexport namespace Geo.Flat {\nconst unit = 2;\nnamespace Inner {\n${example('half(8) * unit + side // => 11')}export const half = (n: number) => n / 2;\n}\nexport let side = 3;\n}`;
  expect((await runText('geo.ts', source + example('unit // => 1'))).verdicts).toBe('passed passed');
});

describe('the examples of a declaration file', () => {
  const source = `${example("shout('a') // => 'A'\nloudly // => false")}export default function shout(text: string): string;`;

  test('run against the module that it describes', async () => {
    const module = 'export default (text) => text.toUpperCase(); export const loudly = true;';
    expect((await runText('index.d.ts', source, { files: { 'index.js': module } })).verdicts).toBe('passed failed');
  });

  test('are skipped if there is none', async () => {
    const { results } = await runText('index.d.ts', source, { files: {} });
    expect(results).toMatchObject(Array(2).fill({ verdict: 'skipped', reason: expect.stringContaining('no module') }));
  });
});

test.each([
  ['R', "export * from './a.js'; export * from './b.js';", "import * as R from './src/index.js'"],
  [
    '_',
    "import { a } from './a.js'; import { b } from './b.js'; export default { a, b };",
    "import _ from './src/index.js'",
  ],
])('a missing `%s` is one finding, whose line of set-up works', (alias, entry, line) => {
  const module = (name: string) =>
    `${example(`1 // => 1\n${alias}.${name}() // => 1`).repeat(2)}export const ${name} = () => 1;`;
  const { json, cwd } = inProject({
    'package.json': manifest(),
    'src/index.js': entry,
    'src/a.js': module('a'),
    'src/b.js': module('b'),
  });
  const { findings } = json('--run');
  expect(findings).toMatchObject([{ rule: 'unexpected-error', message: expect.stringContaining(line) }]);
  writeFileSync(join(cwd, 'doctest.config.json'), `{ ${/"javascript".*/.exec(findings[0].message)![0]} }`);
  expect(json('--run')).toMatchObject({ findings: [], summary: { passed: 8 } });
});

test.each([
  [4, 4],
  [5, 1],
])('a name that %i comments lack gives %i findings, and fails them all', (comments, count) => {
  const { json } = inProject({ 'a.js': `${example('request() // => 1').repeat(comments)};` });
  const { findings, summary } = json('--run');
  expect([findings.length, summary.failed]).toEqual([count, comments]);
});

test("the reader's own variable is no alias", async () => {
  expect((await runText('a.md', fences('result.chain(f) // => 1'), { files })).verdicts).toBe('unchecked');
});

test.each([
  ["import './generated/table.js';", 'needs its own build step'],
  ['// @flow\nconst size = (n: ?number) => n;', 'needs its own build step'],
  ["import 'not-installed';", '`not-installed`, which is not installed'],
  ["import 'helper/size';", 'which no manifest declares'],
])('a library that starts with %j gets one finding', (head, message) => {
  const module = `${head}\n${example('1 // => 1').repeat(2)}export {};`;
  const { json } = inProject({
    'package.json': manifest({ dependencies: { 'not-installed': '1' } }),
    '.gitignore': 'generated/',
    'src/a.js': module,
    'src/b.js': module,
  });
  expect(json('--run').findings).toMatchObject([
    { rule: 'unexpected-error', message: expect.stringContaining(message) },
  ]);
});

test.for<[Record<string, string>, string]>([
  [{ '@rollup/plugin-buble': '1' }, 'turns its classes into functions'],
  [{ rollup: '4' }, "cannot be invoked without 'new'"],
])('a class that is called without `new`, in a project built with %j', async ([devDependencies, message]) => {
  const library = { 'package.json': manifest({ devDependencies }), 'src/index.js': 'export class List {}' };
  const { findings } = await runText('a.md', fences('List().size // => 0'), { files: library });
  expect(findings).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test('where the entry does not load, the module is not offered as the library', async () => {
  const library = { 'package.json': manifest(), 'src/index.ts': 'export const broken = null.x;' };
  const { findings } = await runText(
    'src/half.ts',
    `${example('S.half(2) // => 1')}export const half = (n) => n / 2;`,
    { files: library },
  );
  expect(findings).toMatchObject([{ message: expect.stringContaining('the entry of the package does not load') }]);
});
