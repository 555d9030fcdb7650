import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyse, applyEdits, createProjectLoader, lint } from '../../core/index.js';
import { checkApi } from '../../core/symbols/index.js';
import { makeProject } from '../support/project.js';

const fence = (code, info = 'js') => `\`\`\`${info}\n${code}\n\`\`\`\n\n`;
const comment = (code, declaration) => `/**\n * @example\n * ${code.replaceAll('\n', '\n * ')}\n */\n${declaration}\n`;
const manifest = (fields = {}) => JSON.stringify({ name: 'lib', ...fields });

function open(files, name = 'README.md') {
  const path = join(makeProject({ 'package.json': manifest(), ...files }), name);
  return analyse({ path, text: files[name] }, createProjectLoader().load(path).project);
}
const marked = (analysis) => lint(analysis).map(({ span }) => analysis.text.slice(span.start, span.end));
/** What is reported of a README's blocks, for a package whose entry is `index`. */
const found = (files, ...blocks) => marked(open({ ...files, 'README.md': blocks.map((code) => fence(code)).join('') }));

const typed = {
  'package.json': manifest({ type: 'module', exports: { '.': './dist/index.js', './extras': './dist/extras.js' } }),
  'src/extras.ts': 'export const extra = 1;',
  'src/index.ts': `
    export * from './extras.js';
    export * as text from './extras.js';
    export interface Options { limit?: number; retry?: { times: number }; steps?: { name: string }[] }
    export class Queue {
      static of(): Queue { return new Queue(); }
      constructor(options?: Options) {}
      push(job: unknown): this { return this; }
      each(visit: (job: Job) => void): void {}
    }
    export class Job { cancel(): void {} }
    export enum Level { Low }
    export const connect = async (url: string, options: Partial<Options> = {}) => new Queue();
    export const jobs = (): Job[] => [];`,
};

describe('it finds', () => {
  test.each([
    ['a subpath', "import 'lib/gone';", 'lib/gone'],
    ['a name', "import { extra, gone } from 'lib';", 'gone'],
    ['a default', "import lib from 'lib';", 'lib'],
    ['a module that is called for its default', "const lib = require('lib');\nlib();\nlib();", 'lib'],
    ['a name that is passed on', "export { gone } from 'lib';", 'gone'],
    ['a name of `require`', "const { Queue, gone } = require('lib');", 'gone'],
    ['a name of `import()`', "const { gone } = await import('lib');", 'gone'],
    ['a name in `then`', "import('lib').then(({ gone }) => gone);", 'gone'],
    ['a member of a namespace', "import { text } from 'lib';\ntext.extra;\ntext.gone;", 'gone'],
    ['a member in a `try`', "import * as lib from 'lib';\ntry { lib.gone(); } catch {}", 'gone'],
    [
      'a member of an ES module, whatever plug-ins there are',
      "import 'lib-a';\nimport * as lib from 'lib';\nlib.gone();",
      'gone',
    ],
    ['a static member', "import { Queue } from 'lib';\nQueue.gone();", 'gone'],
    ['a member of an enum', "import { Level } from 'lib';\nLevel.Low;\nLevel.Gone;", 'Gone'],
    ['a method in a chain', "import { Queue } from 'lib';\nQueue.of().push(1).gone();", 'gone'],
    ['a method after `await`', "import { connect } from 'lib';\n(await connect('')).gone();", 'gone'],
    ['a method of an element', "import { jobs } from 'lib';\nfor (const job of jobs()) job.gone();", 'gone'],
    ['a method of an annotated value', "import { Job } from 'lib';\nconst stop = (job: Job) => job.gone();", 'gone'],
    ['a slip in a callback', "import { Queue } from 'lib';\nQueue.of().each((job) => job.cancle());", 'cancle'],
    ['a type of a namespace', "import * as lib from 'lib';\nlet a: lib.Options, b: lib.Gone;", 'Gone'],
    ['an option', "import { connect } from 'lib';\nconnect('', { limit: 1, gone: 2 });", 'gone'],
    ['a nested option', "import { Queue } from 'lib';\nnew Queue({ retry: { gone: 1 } });", 'gone'],
    ['an option in a list', "import { Queue } from 'lib';\nnew Queue({ steps: [{ gone: 1 }] });", 'gone'],
    ['an annotated option', "import type { Options } from 'lib';\nconst o: Options = { gone: 1 };", 'gone'],
  ])('%s', (_, code, name) => expect(found(typed, code)).toEqual([name]));

  test('a name of an earlier block, until something else binds it', () => {
    const start = "import { Queue } from 'lib';\nconst queue = new Queue();";
    expect(found(typed, start, 'queue.gone();', 'const queue = other();', 'queue.lost();')).toEqual(['gone']);
    expect(found(typed, start, 'function use(queue) { queue.mine(); }', 'queue.mine();')).toEqual([]);
    expect(found(typed, start, 'if (a) { const queue = b; queue.mine(); }\nqueue.gone();')).toEqual(['gone']);
  });

  test('a member of another package of the workspace, and of one that `packages` names', () => {
    const files = {
      'package.json': manifest({ private: true, workspaces: ['packages/*'] }),
      'packages/a/package.json': '{ "name": "a" }',
      'packages/a/index.js': 'export const one = 1;',
      'doctest.config.json': '{ "packages": ["b"] }',
      'node_modules/b/package.json': '{ "name": "b" }',
      'node_modules/b/index.d.ts': "export * from 'c';",
      'node_modules/c/package.json': '{ "name": "c" }',
      'node_modules/c/index.d.ts': 'export const two: 2;',
    };
    const code = "import { one, x } from 'a';\nimport { two, y } from 'b';\nimport { z } from 'c';";
    expect(found(files, code)).toEqual(['x', 'y']);
  });

  test('a name of a module that another augments', () => {
    const more = "export const p = new Proxy({}, {});\ndeclare module './index.js' { interface More { a: 1 } }";
    const files = { 'index.ts': "export { p } from './more.js';", 'more.ts': more };
    expect(found(files, "import { More, gone } from 'lib';")).toEqual(['gone']);
  });

  test('a name of an ambient module', () => {
    const files = { 'index.d.ts': "declare module 'lib' { export const one: 1; }\ndeclare module 'lib/made' {}" };
    expect(found(files, "import { one, gone } from 'lib';\nimport 'lib/made';")).toEqual(['gone']);
  });

  test('a relative module, if a neighbour has taken its place', () => {
    const files = { 'src/tickets.js': 'export const pad = 1;' };
    const code = "import { pad } from './src/ids.js';\nimport { store } from './src/store.js';";
    expect(found(files, code)).toEqual(['./src/ids.js']);
  });

  test('an option of a JSDoc type', () => {
    const files = { 'index.js': '/** @param {{ limit?: number }} o */\nexport function run(o) { return o.secret; }' };
    expect(found(files, "import { run } from 'lib';\nrun({ limit: 1, secret: 2, gone: 3 });")).toEqual(['gone']);
  });
});

test.each([
  ['named exports', 'exports.a = () => {};', 'lib.a()'],
  ['an object', 'const api = { a() {} };\napi.b = 1;\nmodule.exports = api;', 'lib.a(lib.b)'],
  ['a function', 'module.exports = function () {};\nmodule.exports.a = 1;', 'lib(lib.a)'],
  ['both names of the exports', 'exports = module.exports = function () {};\nexports.a = 1;', 'lib(lib.a)'],
  ['defined properties', "Object.defineProperty(exports, 'a', { value: 1 });", 'lib.a'],
])('CommonJS with %s', (_, module, use) => {
  expect(found({ 'index.js': module }, `const lib = require('lib');\n${use};\nlib.gone();`)).toEqual(['gone']);
});

test.each([
  ['a class', 'class A { constructor() { this.b = 1; } }\nA.prototype.a = function () {};'],
  ['a constructor function', 'function A() { this.b = 1; }\nA.prototype.a = function () {};'],
  ['a whole prototype', 'function A() { this.b = 1; }\nA.prototype = { a() {} };'],
])('an instance of %s in CommonJS', (_, declaration) => {
  const code = "const A = require('lib');\nconst one = new A();\none.a(one.b, one.toString());\none.gone();";
  expect(found({ 'index.js': `${declaration}\nmodule.exports = A;` }, code)).toEqual(['gone']);
});

describe('it is silent', () => {
  const use = "const lib = require('lib');\nlib.maybe();\nnew lib.A({ maybe: 1 }).maybe();";

  test.each([
    ['exports that are made in a loop', { 'index.js': 'exports.a = 1;\nfor (const k of keys) exports[k] = 1;' }],
    ['exports that are handed over', { 'index.js': "exports.a = 1;\nfill(require('x'), exports);" }],
    ['a spread of a dependency', { 'index.js': "module.exports = { a: 1, ...require('other') };" }],
    ['a proxy', { 'index.js': 'module.exports = new Proxy({ a: 1 }, handler);' }],
    ['`export *` of a dependency', { 'index.ts': "export * from './a.js';", 'a.ts': "export * from 'other';" }],
    ['an import cycle', { 'index.ts': "export * from './a.js';", 'a.ts': "export * from '.';\nexport * from 'x';" }],
    ['`any`', { 'index.d.ts': 'declare const lib: any;\nexport = lib;' }],
    ['an index signature', { 'index.d.ts': 'declare const lib: { a: 1; [name: string]: any };\nexport = lib;' }],
    [
      'code that has more than its declarations',
      { 'index.d.ts': 'export {};', 'index.js': 'exports.maybe = exports.A = 1;' },
    ],
  ])('on %s', (_, files) => expect(found(files, use)).toEqual([]));

  test.each([
    ['an unknown base', 'ts', "import { B } from 'other';\nexport class A extends B {}"],
    [
      'a base with an unknown base',
      'ts',
      "import { C } from 'other';\nclass B extends C {}\nexport class A extends B {}",
    ],
    ['a decorator', 'ts', "import { d } from 'other';\n@d export class A {}"],
    ['computed methods', 'js', 'export class A {}\nfor (const k of keys) A.prototype[k] = f;'],
    ['a prototype under another name', 'js', 'export class A {}\nconst p = A.prototype;\nfill(p);'],
    ['copied options', 'js', 'export class A { constructor(o) { Object.assign(this, o); } }'],
    ['`inherits`', 'js', 'export function A() {}\nA.prototype.a = 1;\ninherits(A, Base);'],
    ['a mixin in another module', 'js', "import './more.js';\nexport class A {}"],
  ])('on a class with %s', (_, extension, module) => {
    const files = {
      [`index.${extension}`]: module,
      'more.js': "import { A } from './index.js';\nA.prototype.maybe = 1;",
    };
    expect(found(files, "import { A, gone } from 'lib';\nnew A().maybe();")).toEqual(['gone']);
  });

  test.each([
    ['an unknown base', 'interface O extends Other { a?: 1 }', 'O'],
    ['an unknown base under `Omit`', 'interface O extends Other { a?: 1; b?: 1 }', "Omit<O, 'b'>"],
    ['an empty base', 'interface More {}\ninterface O extends More { a?: 1 }', 'O'],
    ['a type parameter', 'interface O { a?: 1 }', 'O & T'],
    ['a generic mapped type', '', 'Partial<T>'],
    ['an alternative that has it', '', '{ a: 1 } | { maybe: 1 }'],
    ['an overload that has it', 'export function f(o: { maybe: 1 }): void;', '{ a: 1 }'],
  ])('on options with %s', (_, types, type) => {
    const files = { 'index.d.ts': `import { Other } from 'other';\n${types}\nexport function f<T>(o: ${type}): void;` };
    expect(found(files, "import { f, gone } from 'lib';\nf({ maybe: 1 });")).toEqual(['gone']);
  });

  test('on options that have no declared type', () => {
    const files = { 'index.js': 'export function f({ a = 1 } = {}, o = { a: 1 }) {}' };
    expect(found(files, "import { f } from 'lib';\nf({ maybe: 1 }, { maybe: 1 });")).toEqual([]);
  });

  test('on a member of a subtype, unless `new` has made the value', () => {
    const files = {
      'index.ts': 'export class A { a = 1 }\nclass B extends A { b = 1 }\nexport const f = (): A => new B();',
    };
    expect(found(files, "import { A, f } from 'lib';\nf().b;")).toEqual([]);
    expect(found(files, "import { A, f } from 'lib';\nnew A().b;")).toEqual(['b']);
  });

  test.each([
    ['a guarded import', "try { const { maybe } = require('lib'); require('lib/maybe'); } catch {}"],
    ['a caught import', "import('lib/maybe').catch(() => {});"],
    ['a test for it', 'if (queue.maybe) queue.maybe();'],
    ['an assignment', 'queue.maybe = 1;\nqueue.maybe;'],
    ['a member that is named in a string', "queue.push('maybe');\nqueue.maybe;"],
    ['a foreign plug-in', "import plugin from 'other';\nqueue.push(plugin);\nqueue.maybe();"],
    ['a page that loads a plug-in of the package', "require('lib-mongo');\nQueue.Mongo;"],
    ['an option that a hook reads', "const hook = (o) => 'maybe' in o;\nnew Queue({ maybe: 1 });"],
    ['a value that other code has had', 'promisifyAll(queue);\nqueue.pushAsync();'],
    ['what a callback is given', 'queue.each((job) => job.maybe);'],
    ['an augmentation', "declare module 'lib' { interface Options { maybe: 1 } }\nnew Queue({ maybe: 1 });"],
    ['a mock', "jest.mock('lib');\nQueue.mockClear();"],
    ['an expected error', 'queue.maybe(); // throws TypeError'],
    ['an asserted error', 'assert.throws(() => queue.maybe());'],
    ['@ts-expect-error', '// @ts-expect-error\nqueue.maybe();'],
    ['a claim that it is undefined', 'queue.maybe; // => undefined'],
    ['a placeholder in a specifier', "import a from 'lib/<name>';"],
    ['a value that a guard has narrowed', 'if (isSpecial(queue)) queue.maybe();'],
    ['a value that `instanceof` has narrowed', 'if (!(queue instanceof Special)) return;\nqueue.maybe();'],
    ['an option on a page that loads a plug-in of the package', "require('lib-mongo');\nnew Queue({ maybe: 1 });"],
    ["a name that stands for the reader's", 'new Queue({ myOption: 1 });'],
    ['an argument behind something that is left out', 'new Queue(..., { maybe: 1 });'],
    ['a dependency', "import { maybe } from 'other';\nmaybe.a({ b: 1 });"],
  ])('on %s', (_, code) => {
    const start = "import { Queue, gone } from 'lib';\nconst queue = new Queue();";
    expect(found(typed, start, code)).toEqual(['gone']);
  });

  const built = (index) => ({
    'package.json': manifest({ type: 'module', main: 'dist/index.js' }),
    'src/index.ts': index,
  });

  test('on a member of what a callback is given', () => {
    const files = built('export function on(listen: (event: { job: { id: 1 } }) => void) {}');
    expect(found(files, "import { on } from 'lib';\non(({ job }) => job.maybe);")).toEqual([]);
  });

  test("on options that extend the platform's, unless one is misspelt", () => {
    const files = built("export function get(init: Omit<RequestInit, 'body'> & { retries?: 1 }) {}");
    expect(found(files, "import { get } from 'lib';\nget({ dispatcher, retres: 1 });")).toEqual(['retres']);
  });

  test('on the keys below one that a type parameter does not name', () => {
    const files = built('export function make<T extends { options?: 1 }>(config: T) {}');
    expect(found(files, "import { make } from 'lib';\nmake({ start: { actions: [] } });")).toEqual([]);
  });

  test('on an option that one alternative of a constraint has', () => {
    const files = built('export function make<T extends { _input: 1 } | { input: 1 }>(config: T) {}');
    expect(found(files, "import { make } from 'lib';\nmake({ input: 1 });")).toEqual([]);
  });

  test('on an empty interface that the project adds to itself', () => {
    const files = built('interface State {}\ninterface State { key?: 1 }\nexport function go(state: State) {}');
    expect(found(files, "import { go } from 'lib';\ngo({ from: 1 });")).toEqual([]);
  });

  test('on a name that the page says is removed, but not on one that it calls deprecated', () => {
    const notice = 'In 2.0, `Timer` was removed. `Clock` is deprecated.\n\n';
    const text = notice + fence("import { Timer, Clock } from 'lib';");
    expect(marked(open({ ...typed, 'README.md': text }))).toEqual(['Clock']);
  });

  test('on a name that the page confines to earlier versions, but not on one that a version brought', () => {
    const notice = 'From 2.0 on, `Timer` is not needed anymore. Since 1.4, there is `Clock`.\n\n';
    const text = notice + fence("import { Timer, Clock } from 'lib';");
    expect(marked(open({ ...typed, 'README.md': text }))).toEqual(['Clock']);
  });

  test('on the members of a lone default, which a build may export by name', () => {
    const index = 'export default { spy() {} };';
    const code = "import { spy, gone } from 'lib';";
    expect(found(built(index), code)).toEqual(['gone']);
    const published = { 'package.json': manifest({ type: 'module', main: 'index.js' }), 'index.js': index };
    expect(found(published, code)).toEqual(['spy', 'gone']);
  });

  test('on a module that any of the published declarations tells of', () => {
    const exports = { '.': './index.js', './client': { types: './client.d.ts' } };
    const files = {
      'package.json': manifest({ exports }),
      'index.js': '',
      'client.d.ts': "declare module 'lib/made' {}",
    };
    expect(found(files, "import 'lib/made';\nimport 'lib/gone';")).toEqual(['lib/gone']);
  });

  test("on a module of the reader's whose name has a dot, beside a page of that name", () => {
    expect(found({ 'queries.md': '' }, "import { Query } from './queries.generated';")).toEqual([]);
  });

  test.each([
    ['^7.5.0', []],
    ['^9.0.0', ['gone']],
    ['workspace:*', ['gone']],
  ])('in a member that depends on another version: %s', (range, expected) => {
    const files = {
      'package.json': manifest({ name: 'root', private: true, workspaces: ['lib', 'site'] }),
      'lib/package.json': manifest({ version: '9.1.0-beta.1' }),
      'lib/index.js': 'export const a = 1;',
      'site/package.json': manifest({ name: 'site', dependencies: { lib: range } }),
      'site/use.md': fence("import { gone } from 'lib';"),
    };
    expect(marked(open(files, 'site/use.md'))).toEqual(expected);
  });

  test("in API Extractor's report", () => {
    const text = `## API Report File for "lib"\n\n${fence("import { gone } from 'lib';")}`;
    expect(marked(open({ ...typed, 'README.md': text }))).toEqual([]);
  });

  test('on a name of another entry point, in a block that does not import for itself', () => {
    const start = "import * as lib from 'lib/extras';\nlib.connect();";
    expect(found(typed, start, 'lib.jobs();\nlib.gone();')).toEqual(['connect', 'gone']);
  });

  test('under a skip mark, though the block still binds its names', () => {
    const text = fence("import * as lib from 'lib';\nlib.maybe();", 'js ignore') + fence('lib.gone();');
    expect(marked(open({ ...typed, 'README.md': text }))).toEqual(['gone']);
  });

  test('in a section about an upgrade', () => {
    const block = (name) => fence(`import { ${name} } from 'lib';`);
    const text = `## Upgrading\n\n${block('former')}## Use\n\n${block('gone')}`;
    expect(marked(open({ ...typed, 'README.md': text }))).toEqual(['gone']);
  });

  test.each([
    ['a module that does not parse', { 'index.ts': 'export const a = (;' }, /index\.ts does not parse/],
    ['a broken manifest', { 'package.json': '{ "name": "lib", ' }, /package\.json/],
  ])('on %s, and says why', (_, files, reason) => {
    const analysis = open({ ...files, 'README.md': fence("import maybe, { other } from 'lib';") });
    expect(checkApi(analysis)).toEqual({ missing: [], open: [expect.stringMatching(reason)] });
  });
});

describe('in a doc comment', () => {
  const inComment = (code, declaration, files = {}) =>
    marked(open({ ...files, 'pad.ts': comment(code, declaration) }, 'pad.ts'));
  const padTicket = 'export function padTicket(n: number, options?: { width: number }) {}';

  test("the module's names are followed", () => {
    expect(inComment('padTicket(7, { size: 3 });', padTicket)).toEqual(['size']);
    expect(inComment('new Box().open();', 'class Box { close() {} }')).toEqual(['open']);
  });

  test('a call of a former name is found', () => {
    expect(inComment('show(padId(7));', padTicket)).toEqual(['padId']);
    expect(inComment('pad(7);', `${padTicket}\nexport default padTicket;`)).toEqual(['pad']);
    expect(inComment('R.pad(7);', padTicket)).toEqual(['pad']);
    expect(inComment('_.pad(7);', padTicket)).toEqual(['pad']);
  });

  test.each([
    ['mentions what it documents', 'show(padTicket(7));', padTicket],
    ['calls a global', 'parseInt("7");', padTicket],
    ['calls another name of the module', 'helper();', `${padTicket}\nfunction helper() {}`],
    ['calls another export of the package', 'format(7);', padTicket],
    ['calls the default export by the name of its file', 'pad(7);', 'export default function run() {}'],
    ['calls what a factory makes', 'bin(2);', "export const createBin = factory('bin', () => {});"],
    ['documents a class, and calls a placeholder', 'work();', 'export class Failure {}'],
    ['documents a function with a capital, and makes a placeholder', 'new Store();', 'export function Hook() {}'],
    ['documents a type', 'start({ width: 1 });', 'export interface Options { width: number }'],
    ['uses a placeholder with the name of a function', 'list.push(1);', 'export function list() {}'],
  ])('nothing is found if it %s', (_, code, declaration) => {
    expect(inComment(code, declaration, { 'index.ts': 'export const format = 1;' })).toEqual([]);
  });
});

test('the message names the entry point that has the name', () => {
  const [finding] = lint(open({ ...typed, 'README.md': fence("import { connect } from 'lib/extras';") }));
  expect(finding!.message).toBe('`lib/extras` does not export `connect`, but `lib` does');
});

test('a type is not suggested for what is called', () => {
  const messages = (code) => lint(open({ ...typed, 'README.md': fence(code, 'ts') })).map(({ message }) => message);
  expect(messages("import { Option } from 'lib';\nlet a: Option;")[0]).toContain('Did you mean `Options`?');
  expect(messages("import { Option } from 'lib';\nOption();")).toEqual(['`lib` does not export `Option`']);
});

test('the suggestion renames every use in the file', () => {
  const page = (name, method) =>
    fence(`import { ${name} } from 'lib';\n${name}('');`) +
    fence(`(await ${name}('')).${method}(1);\nimport { ${name} as open } from 'lib';`);
  const analysis = open({ ...typed, 'README.md': page('conect', 'push') });
  const findings = lint(analysis);
  expect(findings.map(({ message }) => message)).toEqual(
    Array(2).fill('`lib` does not export `conect`. Did you mean `connect`?'),
  );
  expect(applyEdits(analysis.text, findings[1]!.suggestions![0]!.edits)).toBe(page('connect', 'push'));
});

test.each([
  [{}, ['unknown-api', 'unknown-api', 'unknown-api', 'unknown-api']],
  [{ 'undefined-name': 'warn' }, ['unknown-api', 'unknown-api', 'unknown-api', 'undefined-name']],
  [{ types: 'warn' }, ['types', 'types', 'types', 'types']],
  [{ types: 'warn', 'undefined-name': 'warn' }, ['types', 'types', 'types', 'undefined-name']],
])('one fault is one finding under %j', (rules, expected) => {
  const code = "import { Queue, gone } from 'lib';\nimport 'lib/gone';\nnew Queue({ size: 1 });\npadId(7);";
  const files = { ...typed, 'doctest.config.json': JSON.stringify({ rules }) };
  const analysis = open({ ...files, 'src/pad.ts': comment(code, 'export function padTicket() {}') }, 'src/pad.ts');
  expect(lint(analysis).map(({ rule }) => rule)).toEqual(expected);
});

test('a name that only an earlier block imports may be a global of the same name', () => {
  const files = { ...typed, 'src/index.ts': 'export class Node { static textOf(): void {} }' };
  const opening = "import { Node } from 'lib';";
  expect(found(files, opening, 'Node.ELEMENT_NODE;')).toEqual([]);
  expect(found(files, opening, 'Node.text();')).toEqual(['text']);
  expect(found(files, `${opening}\nNode.ELEMENT_NODE;`)).toEqual(['ELEMENT_NODE']);
});

test('a function that is named after an owner may be shown as its method', () => {
  const shown = (code) =>
    marked(open({ ...typed, 'src/a.ts': comment(code, 'export function cell_getValue() {}') }, 'src/a.ts'));
  expect([shown('cell.getValue();'), shown('lib.getValue();')]).toEqual([[], ['getValue']]);
});

test('a helper of the reader is not taken for the old name of what a comment documents', () => {
  const inner = comment('git.log({ depth: ask(5) });', 'export function _log() {}');
  const shown = (entry) => marked(open({ ...typed, 'src/index.ts': entry, 'src/a.ts': inner }, 'src/a.ts'));
  expect([shown('export function log() {}'), shown('export {};')]).toEqual([[], ['log']]);
  const fences = (...blocks) => `/**\n${blocks.map((code) => ` * \`\`\`js\n * ${code}\n * \`\`\`\n`).join('')} */\n`;
  const guide = (...blocks) =>
    marked(open({ ...typed, 'src/a.ts': `${fences(...blocks)}export function walk() {}` }, 'src/a.ts'));
  const hooks = ['a', 'b', 'c', 'd'].map((name) => `const ${name} = (entry) => entry;`);
  expect(guide(...hooks, 'const e = (entry) => diff(entry);')).toEqual([]);
  expect(guide(hooks[0], 'visit({ a });')).toEqual(['visit']);
});

test('a flavour of a bundle may be among what a build writes', () => {
  const files = {
    'package.json': JSON.stringify({ name: 'lib', exports: { '.': './dist/index.js', './dist/*': './dist/*.js' } }),
    'src/index.ts': 'export {};',
    'src/lib.ts': 'export {};',
  };
  expect(found(files, "import 'lib/dist/lib.min';")).toEqual([]);
  expect(found(files, "import 'lib/dist/gone.min';")).toHaveLength(1);
});

test("the page of a plug-in may show the plug-in's methods on the objects of the library", () => {
  const page = fence("import { Queue } from 'lib';\nQueue.of().drain();\nQueue.of().gone();");
  const files = {
    ...typed,
    'plugins/drain/package.json': JSON.stringify({ name: 'lib-drain', type: 'module', main: 'index.js' }),
    'plugins/drain/index.js': 'export default { drain() {} };',
    'plugins/drain/README.md': page,
    'README.md': page,
  };
  expect(marked(open(files, 'plugins/drain/README.md'))).toEqual(['gone']);
  expect(marked(open(files))).toEqual(['drain', 'gone']);
});
