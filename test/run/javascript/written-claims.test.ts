import { describe, expect, test } from 'vitest';
import { docComment, example, fences, runText } from './running.js';

const library = `
class Decimal { #n; constructor(n) { this.#n = n; } toString() { return String(this.#n); } }
class Mass { #kg; constructor(kg) { this.#kg = kg; } toString() { return this.#kg + ' kg'; } }
class Box { constructor(value) { this.value = value; } }
class Bag { add(item) { if (item === null) throw new TypeError('null'); } }
class Row { #items; constructor(...items) { this.#items = items; this.size = items.length; } [Symbol.iterator]() { return this.#items.values(); } }
class Pairs { #data; constructor(data) { this.#data = data; } toJSON() { return this.#data; } }
class Shade { constructor(tone) { this.tone = tone; } toJSON() { return new Shade(this.tone); } }
class Length { constructor(cm, given = cm) { this.cm = cm; this.given = given; } eq(other) { return this.cm === other.cm; } }
class Span { constructor(hours) { this.parts = { hours }; } get hours() { return this.parts.hours; } }
class Moment { constructor(time) { this.time = time; } valueOf() { return this.time; } toJSON() { return new Date(this.time).toJSON(); } }
function* count() { for (let n = 0; ; n++) yield n; }
const Option = { some: (value) => ({ tag: 'some', value }), none: () => ({ tag: 'none' }) };
const just = (value) => new (class Maybe { toString() { return 'Just(' + JSON.stringify(value) + ')'; } })();
const id = (value) => value;
const apply = (f) => f();
const fail = (error = new RangeError('too far')) => { throw error; };
const later = (value) => new Promise((resolve) => setTimeout(resolve, 5, value));
export {};`;

const bodies = {
  passed: [
    'id(true) // true',
    'const n = id(-1.5) // -1.5',
    "id({ a: ['x'] })\n// {\n//   a: ['x'],\n// }\n// Prose goes on.",
    'Math.SQRT2 // 1.414',
    'console.log(id("a")) // "a"',
    'const list = [1]\nlist.push(2) // [1, 2]',
    'id(1) // Good\n// => 1',
    'id(1) // 2\n// => 1',
    'id("a-b") // -> a-b',
    'console.log("hello world") // prints hello world',
    'console.log(1)\n\n// Output:\n// 1',
    'id({ a: 1 }) // [!code focus]\n//  ^?\n// @log: {\n// @log:   a: 1, // [!code hl]\n// @log: }',
    'fail(new RangeError("a\\nb\\nc"))\n\n// @error: RangeError: a\n// @error: b',
    'console.error("a")\n// @error: a',
    'id(33)\n//=>\n33',
    'id({ a: 1, b: 2 })\n// =>\n{\n  a: 1,\n  b: 2\n}',
    'id([1, 2]) // => [\n  1,\n  2\n]',
    'new Set([1, 2]) // => Set {2, 1}',
    'new Set([1, 2]) // Set(2) { 1, ... }',
    '[new Map([["a", new Set()]])] // => [Map {"a" => Set {}}]',
    'new Map([[1, 2], [3, 4]]) // => Map { 3 => 4, ... }',
    'Uint8Array.of(1, 2) // => Uint8Array [1, 2]',
    'id([1]) // => Array [1]',
    'console.log(id(true)) // logs "true"',
    'id({ a: 1, b: 2 }) // => { a: 1 b: 2 }',
    'fail() // RangeError: too far',
    'fail(new Error("[Ruler Error] too far")) // "[Ruler Error] too far"',
    'fail() // => "RangeError: too far"',
    'const text = id("Error: none") // => "Error: none"',
    'id(1 - 2 ** -53) // => 0.999…',
    'id(0.21685932244884087) // => 0.21685932244884043',
    'id(0.5164).toFixed(3) // => 0.516',
    'const list = [2, 1], sort = (all) => void all.sort()\nsort(list) // = [1, 2]',
    'console.log(id("Task.Done(1)")) // `Done(1)`',
    'for (const n of ["a", "b"]) console.log(n)\n// "a"\n// "b"',
    'id([1, 2]).forEach((n) => console.log(n)) // 1, 2',
    'console.log(id("a"), 2) // logs "a" 2',
    'const [first] = id([1, 2]) // => 1',
    'let n = 0\nn++ // 1',
    'new Map([["a", 2]]) // => Map { a: 2 }',
    'new Set([1]) // => {1}',
    'new Error("x") // => [Error: x]',
    'new Date(0) // => "1970-01-01T00:00:00.000Z"',
    'new Date(0) // => Date("1970-01-01")',
    'id(5).toFixed(2) // 5.00',
    'JSON.stringify({ a: 1 }) // => {"a":1}',
    String.raw`/\[a\]/.source // => '\[a\]'`,
    'Uint8Array.of(1, 2) // => Uint8Array([1, ...])',
    'id({ data: new Uint8Array(20) }) // => { data: Uint8Array(20) }',
    'new Box(1) // => Box(1)',
    'id("0x1f") // => 0x1f',
    'console.log(id("Err(not found)")) // Err(not found)',
    'console.log(id("Task.Done(1)")) // Done(1);',
    'id("a\\nb")\n// @log: "a\n// @log: b"',
    'fail()\n// ^ here\n// @error: RangeError',
    'id([1]);\n\n// [1]',
    'id(1)\n\n// => 1',
    'id(1) // 1;',
    'id([1]) // [1] // a copy',
    'id({ a: 1, "b.c": 2 })\n// => {\n//   "a": 1\n//   "b.c": 2\n// }',
    'new Row(1, 2) // => [1, 2]',
    'id([new Decimal(7), new Decimal(4)]) // "7, 4"',
    'id({ valueOf: () => 1 / 3, toString: () => "1/3" }) // 0.333...',
    'JSON.stringify({ a: 1 }) // {"a": 1}',
    'fail(new Error("Cannot go: too far away")) // throws Error: too far',
    'Uint8Array.of(1, 2) // => [1, 2]',
    'new Pairs({ a: 1 }) // => { a: 1 }',
    'new Shade(1) // => { tone: 1 }',
    'console.log("Real part:", id(3)) // 3',
    'console.log("all =", id(["a"])) // => ["a"]',
    'fail() // @error: Error: RangeError',
    'fail(new Error("Parse error: at 3")) // => Parse error',
    'new Length(100, "1 m") // => new Length(100)',
    'new Span(2) // => { hours: 2 }',
    'new Moment(0) // ~> 1970-01-01T00:00:00Z',
    'new Set([1]).keys() // => [1]',
    'count() // => [0, 1, 2, ...]',
    'count().next() // 0',
    'id({ toString: () => "Just Sum 1" }) // => Just (Sum 1)',
    'id({ a: 1 }) // => Object { a: 1 }',
    'new Box(new Box(1)) // => Box { value: Box {...} }',
    'Option.some(2) // => Option.some(2)',
    'Option.none() // => Option.none()',
    'id(5) // returns number 5',
    'new Decimal(0.2) // "0.2"',
    'id([new Decimal(3)]) // => [3]',
    'new Mass(2) // returns Mass 2 kg',
    'just("a") // => Just(a)',
    'id(5) // => 5 (the sum)',
    'new Date(2014, 8, 2, 11, 30, 5, 250) // => Tue Sep 2 2014 11:30:05.250',
    'id({ at: new Date(0) }) // => { at: 1970-01-01T00:00Z }',
    'new Date(0) // => Thu Jan 01 1970 01:00:00 GMT+0100 (Central European Time)',
    'id(Promise.reject(1)) instanceof Promise // => true',
    'const no = Promise.reject(1)\ntypeof no // => "object"',
    'apply(null) // throws TypeError',
    'id(1)(2) // => Error! (1 is no function)',
    'new Bag().put() // throws TypeError: ... is not a function',
    'nothing // throws ReferenceError',
    'assertEquals([1], [1])',
    'import { assertThrows } from "jsr:@std/assert"\nassertThrows(() => fail(), RangeError, "far")',
    'console.assert(id(1) === 1)',
    'assert.throws(() => new Bag().add(null), TypeError)',
    'let n\ndescribe("a", () => {\n  beforeEach(() => { n = 1 })\n  it("b", () => { expect(n).toBe(1) })\n})',
  ],
  failed: [
    'id([1]);\n\n// [2]',
    'id([1]) // [2] // a copy',
    'id({ a: 1, b: 3 })\n// => {\n//   a: 1\n//   b: 2\n// }',
    'new Row(1, 3) // => [1, 2]',
    'id([new Decimal(7), new Decimal(5)]) // "7, 4"',
    'id([7, 4]) // "7,4"',
    'id({ valueOf: () => 2 / 3, toString: () => "2/3" }) // 0.333...',
    'JSON.stringify({ a: 2 }) // {"a": 1}',
    'fail(new Error("Cannot go: too near")) // throws Error: too far',
    'fail() // "[Ruler Error] too near"',
    'id("fine") // => "Error: none"',
    'new Set([1]) // => [1]',
    'new Pairs({ a: 2 }) // => { a: 1 }',
    'new Shade(2) // => { tone: 1 }',
    'console.log("Real part:", id(4)) // 3',
    'console.log(id("a"), id(3)) // 3',
    'fail() // @error: Error: TypeError',
    'fail(new Error("No input")) // => Parse error',
    'new Length(200) // => new Length(100)',
    'new Span(3) // => { hours: 2 }',
    'id({ a: 1, b: 2 }) // => { a: 1 }',
    'new Set([2]).keys() // => [1]',
    'count() // => [1, 2, ...]',
    'count().next() // 1',
    'id(1) // 2',
    'id(undefined) // true',
    'id("1") // 1',
    'id([1])\n// [2]',
    'Math.SQRT2 // 1.52',
    'id(1) // -> 2',
    'console.log(1 + 1) // logs 3',
    'console.log("a") // Prints: b',
    'id(1) // =>',
    'id("33")\n//=>\n33',
    'fail()\n// @error: TypeError: too far',
    'new Set([1]) // => Set {2}',
    'new Set([1]) // => Set(2) {1}',
    'id([1]) // => Set {1}',
    'id(1) // => 0.999…',
    'for (const n of [1, 2]) console.log(n)\n// 1\n// 3',
    'id(6) // => 5 because both are added',
    'id([1]) // => [2] as a new array',
    'new Date(0) // => Invalid Date',
    'Uint8Array.of(1) // => Uint8Array([2])',
    'new Uint8Array(2) // => Uint8Array(20)',
    'new Box(1) // => Box(2)',
    'Int8Array.of(1) // => Uint8Array [1]',
    'Option.some(2) // => Option.some(3)',
    'id(6) // returns number 5',
    'new Decimal(0.3) // "0.2"',
    'new Mass(3) // => 2 kg',
    'just(2) // => Just(1)',
    'id("green_fish") // => green-fish',
    'id(["a", "c"]) // => [a, b]',
    'id(6) // => 5 // both are added',
    'id(6) // => 5 (the sum)',
    'id(6) // => 5, the sum',
    'id("5") // => 5 - the sum',
    'id([1, 3]) // => [1, 2] (in any order)',
    'new Date(2014, 8, 3) // => Tue Sep 02 2014 00:00:00',
    'new Date(0) // => 1970-01-02T00:00:00.000Z',
    'id(undefined) // => 1970-01-02T00:00:00.000Z',
    'new Bag().put(null) // throws',
    'new Bag().put(null) // throws TypeError',
    'new Bag().gone.add(null) // throws TypeError',
    'new Bag().put(null) // throws if the item is null',
    'id(1) // throws TypeError (it is no string)',
    'assert.throws(() => new Bag().put(null), TypeError)',
    'await assert.rejects(async () => gone())',
    'expect(() => gone()).toThrow()',
    'assertEquals(1, 2)',
    'console.assert(id(1) === 2)',
    'later(1).then((n) => assert.equal(n, 2))',
    'async function main() {\n  assert.equal(await later(1), 2)\n}\nmain()',
    'function check(n) { assert.equal(n, 2) }\ncheck(1)',
    'test("a", async () => { expect(await later(1)).toBe(2) })',
    'import { it } from "vitest"\nit.each([1, 2])("a", (n) => { assert.equal(n, 1) })',
    'const test = require("node:test")\ntest("a", (t) => { t.assert.equal(1, 2) })',
    'it("a", (done) => { later(1).then((n) => { assert.equal(n, 2); done() }) })',
    'Deno.test("a", () => { assertEquals(1, 2) })',
    'test("a", () => { fail(); assert(true) })',
    'for (let n = 0; n < 300; n++) assert(n < 299)',
  ],
  unchecked: [
    'id([{ name: "Dog" }]) // => [Dog]',
    'id({ a: 1 }) // => { a: number }',
    'id({ a: 1, b: 2 }) // => { a: number; b?: number }',
    'id("a") // => "a" | "b"',
    'id([1]) // => number[]',
    'id(5000) // => 5 seconds',
    'id(false) // returns true if it is empty',
    'id(3.14159) // => 3.14 (roughly)',
    'new Box(80) // 80',
    'id([{ a: 1 }, 2]) // => [the first, two]',
    'id(false) // returns true for even numbers',
    'const keys = new Set([1]).keys() // => [1]',
    'count() // => [0, 1]',
    'const counter = { up() {} }\ncounter.up() // 1',
    'id(() => console.log(1)) // logs 1',
    'console.log(id(2)) // logs "1" a second later',
    'test("a", (t) => { t.mock.fn(); assert(true) })',
  ],
  skipped: [
    'fail() // 3 times at most',
    'fail()\n\n// [1]\nfail()',
    'fail()\n\n// => the menu opens',
    'fail() // O(1)',
    'fail() // Good',
    'fail() // [a, b]',
    'fail() // 1.',
    'fail() // logs the user out',
    'fail() // -> opens the menu',
    'fail() // Error: no such thing',
    'fail()\n// Option.some(1)',
    'fail()\n// =>\nfail()',
    'const limit = 5 // 10\nfail()',
    'fail.limit = [1] // [2]',
    'console.log("first") // 1\nfail()',
    'const n = fail()\n// Prints: 1\nconsole.log(n)',
    'function unused() { assert(false) }',
    'assertIsUser(fail())',
    'import test from "ava"\ntest("a", () => { assert(false) })',
    'test("a", () => { vi.useFakeTimers(); expect(1).toBe(2) })',
  ],
};

describe.each(Object.entries(bodies))('%s', (verdict, all) => {
  test.each(all)('%s', async (body) => {
    const { verdicts, findings } = await runText('a.mjs', example(body) + library);
    expect([verdicts, findings.length]).toEqual([verdict, verdict === 'failed' ? 1 : 0]);
  });
});

test.each([
  ['just(1) // Just(1)\nid("Nothing") // Nothing\njust("a") // Just(a)', 'passed passed passed'],
  ['id(1) // 1\nid(2) // 3 (the next)\nfail() // RangeError: too far', 'passed failed passed'],
  ['id(1) // 1\n[2].at(0)\n// => 2\n\n(3) // => 4', 'passed passed failed'],
  ['id(1) // 1\nfail() // RangeError\nfail() // Error!', 'passed passed passed'],
  ['let done = false\nlater().then(() => (done = true)) && 0 // logs 1 later\ndone // false', 'unchecked passed'],
  ['id(1) // 1\nid(2) // Good', 'passed'],
  ['id(1) // 1\n+id("2") // 2', 'passed passed'],
  ['[...id([1])]\n// [1]\n\n[...id([2])]\n// [3]', 'passed failed'],
  ['function half(n) { assert(n > 0); return n / 2 }\nhalf(2) // => 1\nhalf(0) // throws', 'passed passed passed'],
])('in %j the claims are %s', async (body, verdicts) => {
  expect((await runText('a.mjs', example(body) + library)).verdicts).toBe(verdicts);
});

test('a function that is gone is an error, and not the error that is claimed', async () => {
  const { found, results } = await runText('a.mjs', example('new Bag().put(null) // throws RangeError') + library);
  expect([found, results[0]!.update]).toEqual([['unexpected-error new Bag().put(null)'], undefined]);
});

test('a bare `throws` that does not hold says that nothing was thrown', async () => {
  const { findings } = await runText('a.mjs', example('id(1) // throws') + library);
  expect(findings).toMatchObject([{ message: 'Expected an error to be thrown, but nothing was' }]);
});

test('a claim about a type makes nothing run', async () => {
  expect((await runText('a.ts', example("IsText<'a'>; //=> true"))).verdicts).toBe('skipped');
});

test('a block may show the files that it imports', async () => {
  const block = `// @filename: half.js
export const half = (n) => n / 2;
export default 8;
// @filename: index.js
import eight, { half, half as halve } from './half';
import * as all from './half.js';
[half(eight), halve(2), all.half(4)]; // => [4, 1, 2]`;
  expect((await runText('a.md', fences(block))).verdicts).toBe('passed');
});

test.each([
  ['an indented section', 'Examples:\n\n   id(1) // 1\n\n   id(2) // 3\n\nSee also:\n\n   id(3) // 4', 'passed failed'],
  ['a paragraph under a heading', '# Example\nid(1) // 2\n\nProse (more) // 3', 'failed'],
  ['a fence without a label', 'Use it so:\n```\nid(1) // => 2\n```', 'failed'],
  ['a quoted fence', '> [!NOTE]\n> ```js\n> id(1) // => 2\n> ```', 'failed'],
  ['a transcript', 'Gives it back.\n> id(1)\n2', 'failed'],
  ['a quotation', '> Deprecated\nUse the other one instead.\n\n> [!NOTE]\n> Mind this', ''],
  ['prose under a heading', 'Examples:\n\n  see the manual', ''],
])('a doc comment is read in %s', async (_, body, verdicts) => {
  expect((await runText('a.mjs', docComment(body) + library)).verdicts).toBe(verdicts);
});
