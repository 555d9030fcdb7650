// Every regression of a library has to fail every style of claim on it.
import { expect, test } from 'vitest';
import { docComment, example, fences, runText } from './running.js';

const working = "(n) => { if (n < 0) throw new RangeError('negative'); return n / 2; }";
const regressions = {
  rename: `export const divide = ${working};`,
  delete: 'export {};',
  throw: "export const half = () => { throw new TypeError('broken'); };",
  'wrong value': 'export const half = (n) => n * 2;',
  'wrong type': 'export const half = (n) => String(n / 2);',
  'broken syntax': 'export const half = (n) => n / ;',
  'crash on load': `export const half = ${working};\nnull.x;`,
};

const blocks = [
  'half(8) // => 4',
  'half(8) // 4',
  'half(8) // -> 4',
  'half(8) // returns 4',
  'half(8)\n// @log: 4',
  'half(8) // => 4 // rounded',
  'const result = half(8)\n//=> 4',
  '[half(8), 1, 2] // => [4, ...]',
  'await Promise.resolve(half(8)) // => 4',
  'Promise.resolve(8).then((n) => {\n  half(n) // => 4\n})',
  'console.log({ size: half(8) }) // Output: { size: 4 }',
  'console.log([half(8)]) // logs [4]',
  'new Date(2020, 0, half(8) + 1) // => Sun Jan 05 2020 00:00:00',
  'half(-1) // throws RangeError',
  'half(-1) // throws RangeError: negative',
  'assert.strictEqual(half(8), 4)',
  'assert.throws(() => half(-1), RangeError)',
  'assertEquals(half(8), 4)',
  'console.assert(half(8) === 4)',
  'expect(half(8)).toBe(4)',
  'test("half", () => {\n  expect(half(8)).toBe(4)\n})',
  'function main() {\n  assert.strictEqual(half(8), 4)\n}\nmain()',
];
/** These hold for any error of the library's, so only one that is gone can fail them. */
const anyError = ['half(-1) // throws', 'assert.throws(() => half(-1))', 'expect(() => half(-1)).toThrow()'];
const prompts = ['>>> half(8)\n4', '>>> half(-1)\nUncaught RangeError: negative', '@example\n> half(8)\n4'];

const places = {
  'a doc comment': (library: string, bodies: string[]) =>
    runText('half.mjs', [...bodies.map(example), ...prompts.map(docComment), library].join('')),
  'a page': (library: string, bodies: string[]) =>
    runText('README.md', fences(...bodies.map((body) => `import { half } from './half.mjs'\n${body}`)), {
      files: { 'half.mjs': library },
    }),
  'a page that requires': (library: string, bodies: string[]) =>
    runText(
      'README.md',
      fences(...bodies.map((body) => `const lib = require('./half.mjs');\n${body.replace('half(', 'lib.half(')}`)),
      {
        files: { 'half.mjs': library },
      },
    ),
};

for (const [place, run] of Object.entries(places)) {
  async function stylesWhere(library: string, bodies: string[], isMeant: (verdicts: string[]) => boolean) {
    const { results, findings } = await run(library, bodies);
    const styles = place === 'a doc comment' ? [...bodies, ...prompts] : bodies;
    const verdictsOf = (index: number) =>
      results.filter(({ passage }) => passage === index).map(({ verdict }) => verdict);
    return { styles: styles.filter((_, index) => isMeant(verdictsOf(index))), isRed: findings.length > 0 };
  }

  test(`in ${place}, every style passes while the library works`, async () => {
    const hasDoubt = (verdicts: string[]) => verdicts.join() !== 'passed';
    expect(await stylesWhere(`export const half = ${working};`, [...blocks, ...anyError], hasDoubt)).toEqual({
      styles: [],
      isRed: false,
    });
  });

  test.each(Object.entries(regressions))(`in ${place}, no style survives: %s`, async (name, library) => {
    const bodies = name === 'throw' ? blocks : [...blocks, ...anyError];
    expect(await stylesWhere(library, bodies, (verdicts) => !verdicts.includes('failed'))).toEqual({
      styles: [],
      isRed: true,
    });
  });
}
