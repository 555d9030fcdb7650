import { basename, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { analyse, createProjectLoader } from '../../core/index.js';
import { setBuffer } from '../../core/project/sources.js';
import { compiler } from '../../core/symbols/compiler/process.js';
import { candidatesAt, checkApi, referentAt } from '../../core/symbols/index.js';
import { programWith } from '../../core/symbols/javascript/programs.js';
import { makeProject } from '../support/project.js';

const library = `\ufeff// é😀
/**
 * Holds jobs.
 *
 * More.
 */
export class Queue {
  constructor(options?: { limit?: number; name?: string }) {}
  /** Adds a job. */
  push(job: string): this { return this; }
  private grow(): void {}
}
export function half(n: number): number { return n / 2; }
`;

function project(files = {}) {
  const root = makeProject({ 'package.json': '{ "name": "lib" }', 'index.ts': library, ...files });
  /** The file with `|` for the cursor. */
  const at = (name, text) => {
    const path = join(root, name);
    const analysis = analyse({ path, text: text.replace('|', '') }, createProjectLoader().load(path).project);
    return [analysis, text.indexOf('|')] as const;
  };
  return { root, at };
}
const page = (code) =>
  `\`\`\`js\nimport * as lib from 'lib';\nconst queue = new lib.Queue();\n\`\`\`\n\n\`\`\`js\n${code}\n\`\`\`\n`;
const comment = (code) =>
  `/**\n * @example\n * ${code}\n */\nexport const twice = (n: number) => ({ value: n * 2 });\n`;

function shown(referent) {
  const places = referent?.definitions.map(
    ({ path, text, span }) => `${basename(path)} ${text.slice(span.start, span.end)}`,
  );
  return referent && [referent.signature, referent.summary, ...places];
}

describe('a name refers to', () => {
  test.each([
    ['queue.pu|sh("a");', ['push(job: string): Queue', 'Adds a job.', 'index.ts push']],
    ['lib.|half(1);', ['function half(n: number): number', undefined, 'index.ts half']],
    [
      "import { Queue| as Q } from 'lib';",
      [expect.stringMatching(/^new Queue\(options/), 'Holds jobs.', 'index.ts Queue'],
    ],
    ['new lib.Queue({ li|mit: 1 });', ['limit?: number | undefined', undefined, 'index.ts limit']],
    ['qu|eue;', ['const queue: Queue', undefined, 'README.md queue']],
    ['console.l|og(1);', undefined],
  ])('%s', (code, expected) => {
    expect(shown(referentAt(...project().at('README.md', page(code))))).toEqual(expected);
  });

  test('the unsaved module of a doc comment', () => {
    expect(shown(referentAt(...project().at('a.ts', comment('tw|ice(1);'))))?.at(-1)).toBe('a.ts twice');
  });

  test('a method of a prototype', () => {
    const { at } = project({ 'old.js': 'function A() {}\nA.prototype.run = function (a) {};\nmodule.exports = A;' });
    const code = "const A = require('./old.js');\nnew A().r|un();";
    expect(shown(referentAt(...at('README.md', page(code))))).toEqual(['run = function (a)', undefined, 'old.js run']);
  });
});

test.each([
  ['README.md', page('lib.|'), ['Queue', 'half']],
  ['README.md', page('console.log(queue.push("a").p|'), ['push']],
  ['README.md', page('queue.|\nconst next = 1;'), ['push']],
  ['README.md', page('if (queue.|'), ['push']],
  ['README.md', page('new lib.Queue({ |'), ['limit', 'name']],
  ['README.md', page("import { half, | } from 'lib';"), ['Queue', 'half']],
  ['README.md', page('q|'), ['lib', 'queue']],
  ['README.md', page('Math.|'), []],
  ['README.md', `${page('')}lib.|`, []],
  ['a.ts', comment('twice(1).|'), ['value']],
  ['a.ts', comment('show(tw|'), ['Queue', 'half', 'twice']],
  ['a.ts', `${comment('twice(1)')}twice(1).|`, []],
])('candidates in %s: %j', (name, text, expected) => {
  const names = candidatesAt(...project({ [name]: text.replace('|', '') }).at(name, text)).map((each) => each.name);
  expect(names.sort()).toEqual(expected);
});

describe('the compiler', () => {
  const missing = ([analysis]) =>
    checkApi(analysis).missing.map(({ span }) => analysis.text.slice(span.start, span.end));

  test('follows a buffer, and the saved file again', () => {
    const { root, at } = project();
    const path = join(root, 'index.ts');
    onTestFinished(() => void setBuffer(path, undefined));
    const steps = [library, library.replace('half', 'halve'), library.replace('push', 'add'), undefined].map((text) => {
      setBuffer(path, text);
      return missing(at('README.md', page('lib.half(1);\nqueue.push("a");')));
    });
    expect(steps).toEqual([[], ['half'], ['push'], []]);
  });

  test('has one program for the pages and modules of a package', () => {
    const { root, at } = project({ 'index.ts': "export * from './a.js';", 'a.ts': comment('twice(1);') });
    const programs = [
      programWith(at('README.md', page(''))[0], [join(root, 'index.ts')]),
      programWith(at('a.ts', comment('twice(1);'))[0], [join(root, 'a.ts')]),
    ];
    expect(programs[1]).toBe(programs[0]);
  });

  test('is replaced when it dies', () => {
    const { at } = project();
    expect(missing(at('README.md', page('lib.gone();')))).toEqual(['gone']);
    const dead = compiler();
    dead.client.channel.child.kill('SIGKILL');
    expect(missing(at('README.md', page('lib.lost();')))).toEqual(['lost']);
    expect(compiler()).not.toBe(dead);
  });
});
