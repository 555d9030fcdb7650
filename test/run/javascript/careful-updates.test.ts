import { describe, expect, test } from 'vitest';
import { keepWildcards } from '../../../core/compare/keep-wildcards.js';
import { cautionOf, whyHarmful } from '../../../core/run/update-safety.js';
import { docComment, example, runText } from './running.js';

const library = `
class Mass { #kg; constructor(kg) { this.#kg = kg; } toString() { return this.#kg + ' kg'; } }
class Vault { #n = 1; }
const id = (value) => value;
const crash = (options) => options.run();
export {};`;

test.each([
  ['id(9) // =>', 'id(9) // => 9'],
  ['id("a") //=> \nid(1) // => 1', 'id("a") //=> "a"\nid(1) // => 1'],
  ['id([1])\n// =>', 'id([1])\n// => [1]'],
  ['"a\\u200bb" // => "ab"', '"a\\u200bb" // => "a\\u200bb"'],
  ['const { a } = id({ a: 2 }) // => 1', 'const { a } = id({ a: 2 }) // => 2'],
  ['console.log(id(1), 2) // 1 3', 'console.log(id(1), 2) // 1 2'],
  ['id(0.25).toFixed(2) // => 0.51', 'id(0.25).toFixed(2) // => 0.25'],
  ['id(2) // 1', 'id(2) // 2'],
  ['id(6) // => 5 // both are added', 'id(6) // => 6 // both are added'],
  ['id(6) // returns number 5 (the sum).', 'id(6) // returns number 6 (the sum).'],
  ['id(6) // returns `5`', 'id(6) // returns `6`'],
  ['id([0, 2, 3, 9]) // => [1, ..., 9]', 'id([0, 2, 3, 9]) // => [0, ..., 9]'],
  [
    'id({ a: "x", n: 2, z: 0 }) // => { a: String, n: 1, ... }',
    'id({ a: "x", n: 2, z: 0 }) // => { a: String, n: 2, ... }',
  ],
  ['id({ b: Math.PI, c: 1 }) // => {a: 1, b: Math.PI}', 'id({ b: Math.PI, c: 1 }) // => {b: Math.PI, c: 1}'],
  ['const a = {n: 1}\nid([a, 1, 2]) // => [a, 2]', 'const a = {n: 1}\nid([a, 1, 2]) // => [a, 1, 2]'],
  ['id("0xabcdef99") // => "0x12...99"', 'id("0xabcdef99") // => "0xab...99"'],
  ['Math.E // => 3.14...', 'Math.E // => 2.71...'],
  [
    'id([1, 3])\n// => [\n//   1, // one\n//   2, // next\n// ]',
    'id([1, 3])\n// => [\n//   1, // one\n//   3, // next\n// ]',
  ],
  ['id({ a: 2 })\n// @log: {\n// @log:   a: 1\n// @log: }', 'id({ a: 2 })\n// @log: {\n// @log:   a: 2\n// @log: }'],
  ['id([2])\n//=>\n[\n  1\n]', 'id([2])\n//=>\n[\n  2\n]'],
  ['Uint8Array.of(1, 3) // => Uint8Array([0, ...])', 'Uint8Array.of(1, 3) // => Uint8Array([1, ...])'],
  ['new Set([1, 3]) // => Set {1, 2}', 'new Set([1, 3]) // => Set {1, 3}'],
  ['Uint8Array.of(1, 3) // => Uint8Array [1, 2]', 'Uint8Array.of(1, 3) // => Uint8Array [1, 3]'],
  ['new Date(2014, 8, 3) // => Tue Sep 02 2014 00:00:00', 'new Date(2014, 8, 3) // => Wed Sep 03 2014 00:00:00'],
  ['new Date(2014, 8, 3) // => new Date(2014, 8, 2)', 'new Date(2014, 8, 3) // => new Date(2014, 8, 3)'],
  ['id("green_fish") // => green-fish', 'id("green_fish") // => green_fish'],
  ['new Mass(3) // => 4 kg', 'new Mass(3) // => 3 kg'],
  ['new Mass(3) // => "4 kg"', 'new Mass(3) // => "3 kg"'],
  ['console.log("b at 0x7f") // Output: a at 0x...', 'console.log("b at 0x7f") // Output: b at 0x...'],
  ['throw TypeError() // throws RangeError (too far)', 'throw TypeError() // throws TypeError (too far)'],
  ['Array(30).fill(10) // => [1]', `Array(30).fill(10) // => [${Array(30).fill(10).join(', ')}]`],
  [
    'Array(2).fill("x".repeat(90)) // => []',
    `Array(2).fill("x".repeat(90)) // => [\n//   "${'x'.repeat(90)}",\n//   "${'x'.repeat(90)}"\n// ]`,
  ],
])('%j is updated with care', async (before, after) => {
  expect(await (await runText('a.mjs', example(before) + library)).update()).toBe(example(after) + library);
});

test('further lines in a quotation stay in it', async () => {
  const quoted = (lines: string) =>
    docComment(`> \`\`\`js\n> id([1, 2])\n> // => [\n${lines}\n> // ]\n> \`\`\``) + library;
  expect(await (await runText('a.mjs', quoted('> //   1'))).update()).toBe(quoted('> //   1,\n> //   2'));
});

test.each([
  [example('new Vault() // => 1'), '`Vault {}` shows nothing'],
  [example('id([new Vault()]) // => []'), '`Vault {}` shows nothing'],
  [example('crash({}) // throws RangeError: no'), 'looks like a crash'],
  [example('id(1) // throws'), 'nothing was thrown'],
  [example('Array(40).fill("a long item") // => []'), 'its one line would become 42'],
  [docComment('>>> id(9)\n8\nThat is all there is.'), 'read as prose'],
  [docComment('>>> console.log("a\\n>>> 1")\nb'), 'reads back'],
])('%j is left, with the reason', async (comment, reason) => {
  const { results, update } = await runText('a.mjs', comment + library);
  expect(results).toMatchObject([{ verdict: 'failed', withheld: expect.stringContaining(reason) }]);
  expect(await update()).toBe(comment + library);
});

describe('in every language', () => {
  test.each([
    ['8\n:param n: a number', '9', 'prose'],
    ['8\nArgs:\n    n: a number', '8', 'prose'],
    ['Then we go on', '', 'prose'],
    [
      'Traceback (most recent call last):\nValueError: no',
      "Traceback (most recent call last):\nNameError: name 'f'",
      'missing',
    ],
    ['1\n2', '1', undefined],
    ['the first line\nthe second line', 'the first line', undefined],
    ["NameError: name 'a'", "NameError: name 'b'", undefined],
  ])('from %j to %j does the harm: %s', (want, accept, harm) => {
    expect(whyHarmful(want, accept)).toEqual(harm && expect.stringContaining(harm));
  });

  test.each([
    ['[1, ..., 9]', '[0, 2, 3, 9]', 'ELLIPSIS', '[0, ..., 9]'],
    ['a\n...\nz', 'b\nc\nd\nz', 'ELLIPSIS', 'b\n...\nz'],
    ["{'id': '...', 'n': 1}", "{'id': 'k7', 'n': 2}", 'ELLIPSIS', "{'id': '...', 'n': 2}"],
    ['[1, ...]', '[0, 2]', 'NUMBER', '[0, 2]'],
    ['(3.14, 1)', '(3.14159, 2)', 'NUMBER', '(3.14, 2)'],
    ['[1,\n 2]', '[1, 3]', 'NORMALIZE_WHITESPACE', '[1,\n 3]'],
  ])('what holds of %j is kept', (want, actual, flag, kept) => {
    expect(keepWildcards(want, actual, new Set([flag]))).toBe(kept);
  });

  test.each([
    ["'/home/kim/notes'", 'your home folder'],
    ["'Bearer s3cr3t'", 'the value of the environment variable `TOKEN`'],
    ["'/home/kimberly'", undefined],
    ["'production'", undefined],
    ['true', undefined],
  ])('writing %s is cautioned: %s', (accept, caution) => {
    const environment = { HOME: '/home/kim', TOKEN: 's3cr3t', MODE: 'production', CI: 'true' };
    expect(cautionOf(accept, 'mode("production")', environment)).toBe(caution);
  });
});
