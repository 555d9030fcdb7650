import { describe, expect, test } from 'vitest';
import { docComment, example, runText } from './running.js';

const library = `
class Point { constructor(x, y) { this.x = x; this.y = y; } }
class Secret { #n; constructor(n) { this.#n = n; } toString() { return 'secret ' + this.#n; } }
class ParseError extends Error {}
const Just = (value) => new Point(value, 0);
const fail = (error = new RangeError('too far')) => { throw error; };
const later = (value) => new Promise((resolve) => setTimeout(resolve, 5, value));
export {};`;

const claims = {
  passed: [
    '1 //=> 1',
    '1 // → 1',
    '1 // Returns: 1',
    '1 // returns 1.',
    '1 // returns `1`',
    '1 // Output: 1',
    '1 /* => 1 *\\/',
    '1; // a remark\n// => 1',
    'const { a } = { a: 1 } // => { a: 1 }',
    'const f = () => {} // => [Function: f]',
    '({ b: "x", a: [1] }) // => {"a":[1], b: \'x\'};',
    '({ a: [1, 2] })\n// => {\n//   a: [1, 2],\n// }\n// Prose goes on.',
    '[1, 2]\n// =>\n// [1,\n//  2]',
    '-0 // => 0',
    '0 / 0 // => NaN',
    '2n ** 3n // => 8n',
    'Math.PI // => Math.PI',
    'Just(1) // => Just (1)',
    'new Point(1, 2) // => { x: 1, y: 2 }',
    'new Point(1, 2) // => Point {x:1,y:2}',
    'new Point(1, 2) // => Point',
    '({ id: "a" }) // => { id: String }',
    'new Secret(1) // => new Secret(1)',
    'new Secret(1) // => secret 1',
    'new Set([1, 2]) // => new Set([2, 1])',
    'new Date(0) // => 1970-01-01T00:00:00.000Z',
    '[new Date(2020, 0, 2)] // => [Thu Jan 02 2020 00:00:00]',
    '"ab".match(/a/) // => ["a"]',
    '({ a: { b: { c: { d: 1 } } } }) // => { a: { b: { c: [Object] } } }',
    '[1, 2, 3, 4] // => [1, ..., 4]',
    '({ a: 1, b: [2] }) // => { b: [...], ... }',
    '"abcdef" // => "ab..."',
    'Math.PI // => 3.14...',
    'Math.PI // => 3.142 // doctest: +NUMBER',
    '[1, 2] // => [1, 2] (in any order)',
    'later(1) // => 1',
    'later(1) // => Promise { 1 }',
    'later(1) // => Promise',
    'new Promise(() => {}) // => Promise { <pending> }',
    'console.log("1") // => 1',
    'console.log("a") // => "a"',
    'console.error("a") // => a',
    'console.log("a", 1) // => "a 1"',
    'console.log("a") // Output: a (after a while)',
    'console.log(new Error("m"))\n// Output:\n// Error: m\n//   ...stack trace...',
    'console.log("a\\nb") // => a\n// b',
    'console.log(1); console.log(2)\n// Output:\n// 1\n// 2',
    'for (const n of [1, 2]) console.log(n)\n// => 1\n// => 2',
    'for (const n of [1, 2]) {\n  console.log(n) // => 1\n  // => 2\n}',
    'later(1).then(console.log) // => 1',
    'later(1).then((n) => {\n  console.log(n) // => 1\n})',
    'later(1)\n  .then((n) => console.log(n) // => 1\n)',
    'setTimeout(() => console.log("late"), 20) // Output: late',
    'function f() {\n  return 1 // => 1\n}\nf()',
    'fail() // throws',
    'fail() // throws RangeError: too far',
    'fail() // throws RangeError: too ...',
    'fail() // throws an Error',
    'fail() // => throws RangeError("too far")',
    'fail() // => RangeError: too far',
    'const x = fail() // => RangeError: too far',
    'const x = fail() // throws RangeError',
    'fail(new ParseError("m")) // throws ParseError: m',
    'Promise.reject(new TypeError("m")) // throws TypeError: m',
    'const c = 1; c = 2 // throws TypeError',
    'assert.equal(1, 1)',
    'import { ok } from "node:assert"\nok(true)',
    'expect({ a: 1, b: undefined }).toEqual({ a: 1 })',
    'await expect(later(1)).resolves.not.toBe(2)',
    'const a = 1\nconst a = 2 // => 2',
    'export const a = 1 // => 1',
    'typeof import.meta.url // => "string"',
    '(await import("node:path")).posix.sep // => "/"',
    'const p = Promise.reject(1)\nawait later()\nawait p.catch(() => 2) // => 2',
  ],
  failed: [
    '"1" // => 1',
    '1 // => "1"',
    '0 // => -0',
    'null // => undefined',
    '({ a: 1, b: 2 }) // => { a: 1 }',
    '[1, 2] // => [2, 1]',
    '[] // => {}',
    'new Map() // => {}',
    'Just(1) // => Just (2)',
    'new Secret(1) // => new Secret(2)',
    '({ x: 1, y: 2 }) // => Point',
    'new Point(1, 2) // => Point { x: 1, y: 3 }',
    '[1, 2, 3] // => [2, ...]',
    'Math.PI // => 3.14',
    'Math.PI // => 3.15 // doctest: +NUMBER',
    'console.log("a") // Output: b',
    'console.log(5) // => undefined',
    'later(1).then((n) => {\n  n // => 2\n})',
    '1 // throws',
    '1 // throws TypeError',
    'fail() // throws TypeError',
    'fail() // throws RangeError: too near',
    'missing() // throws',
    'assert.deepStrictEqual([1], [2])',
    'expect(1).toBe(2)',
    'expect(() => {}).toThrow()',
    'Promise.reject(new Error("lost"))\n1 // => 1',
    'new Promise(() => {}) // => 1',
    '1 // => 1\nfail()',
    '1 // => 1\n// This throws an error.\nfail()',
    'function f(n) { assert(n) }\nf(0)',
    'test("a", () => { expect(1).toBe(2) })',
  ],
  unchecked: [
    '4 // => 0-5',
    '1 // => 1,000',
    '2 // => n = 1',
    '4 // => process.exit(3)',
    '4 // => some number',
    '4 // => unknownName',
    '4 // returns `Some`',
    '[2, 1] // => [1, 2] (in any order)',
    '2 // => 1 or 2',
    '[1] // => [f(0)]',
    '1 // throws if the list is empty',
    'console.log("a") // => b',
    'if (false) {\n  1 // => 2\n}',
    'for (const n of [1, 2]) {\n  n // => 3\n}',
    'document.title // => "a"',
    '$(button).click() // => opens the menu',
    'expect(1).toMatchSnapshot()',
  ],
  skipped: [
    'fail() // a remark',
    'fail()\n// Returns the deleted account\nfail()',
    'fail() // Output:',
    'fail()\n\n\n// => 1',
    '// returns 1\nfail()\n// returns 2\nfail()',
  ],
};

describe.each(Object.entries(claims))('%s', (verdict, bodies) => {
  test.each(bodies)('%s', async (body) => {
    const { verdicts, findings } = await runText('a.mjs', example(body) + library);
    expect([verdicts, findings.length]).toEqual([verdict, verdict === 'failed' ? 1 : 0]);
  });
});

test.each([
  ['passed', '>>> 1 + 1'],
  ['passed', '>>> {a: 1}\n{ a: 1 }'],
  ['passed', '>>> console.log("a"), 2\na\n2'],
  ['passed', '>>> console.log("a")\na\nundefined'],
  ['passed', '>>> console.warn("old"), 1\n1'],
  ['passed', '>>> throw "text"\nUncaught \'text\''],
  ['passed', '>>> fail()\nUncaught:\nRangeError: too far\n    at somewhere (a.js:1:1)'],
  ['failed', '>>> fail()\nUncaught Error: too far'],
  ['failed', '>>> fail()'],
  ['failed', '>>> 4\nsome number'],
  ['failed', '>>> 4\n2 + 2'],
  ['passed', '@example\n> 4\n2 + 2'],
  ['passed', '@example\n> path.posix.sep\n"/"'],
  ['failed', '>>> [1, 2]\n[1, ...]'],
  ['failed', '>>> console.log("a  b"); console.log("c")\na b c'],
  ['passed', '>>> console.log("a  b"); console.log("c") // doctest: +NORMALIZE_WHITESPACE\na b c'],
  ['failed', '>>> console.log("a\\n\\nb") // doctest: +DONT_ACCEPT_BLANKLINE\na\n<BLANKLINE>\nb'],
  ['passed', '>>> console.log("pi", Math.PI) // doctest: +NUMBER\npi 3.14'],
  ['passed passed', '>>> n = 1\n>>> n + _\n2'],
  ['passed passed passed', '>>> var n = 1\n>>> var n = n + 1\n>>> n\n2'],
  ['passed passed', '>>> const n = 1\n>>> n = 2\nUncaught TypeError: Assignment to constant variable.'],
  ['passed passed passed passed', '>>> const up = () => ++n\n>>> let n = 1\n>>> up()\n>>> n\n2'],
  ['passed passed passed', '>>> const a = () => b()\n>>> function b() { return 1 }\n>>> a()\n1'],
  ['passed passed passed', '>>> const _ = 1\n>>> 2\n>>> _\n1'],
  ['failed passed', '>>> fail()\n>>> 1\n1'],
  ['failed skipped', '>>> 1 // doctest: +FAIL_FAST\n2\n>>> 1\n1'],
])('prompts: %s: %s', async (verdicts, body) => {
  expect((await runText('a.mjs', docComment(body) + library)).verdicts).toBe(verdicts);
});

test('a throw ends a block, but a failed assertion and a throw that is handled do not', async () => {
  const body = `
    assert.equal(1, 2)
    try {
      fail() // throws RangeError
    } catch (error) {
      error.message // => 'too far'
    }
    fail()
    1 // => 1
    2 // => 2`;
  expect(await runText('a.mjs', example(body) + library)).toMatchObject({
    verdicts: 'failed passed passed failed unchecked',
    found: ['stale-output assert.equal(1, 2)', 'unexpected-error fail()'],
  });
});

test('a declaration that throws is one finding, however often its name is used', async () => {
  const { verdicts, found } = await runText('a.mjs', docComment('>>> const a = fail()\n>>> a.b\n1') + library);
  expect([verdicts, found]).toEqual(['failed failed', ['unexpected-error const a = fail()']]);
});

test('long texts get a diff, and REPORT_ONLY_FIRST_FAILURE keeps later ones quiet', async () => {
  const body = docComment('>>> console.log("a\\nb\\nc")\na\nx\nc\n>>> 1\n2');
  const { findings, verdicts } = await runText('a.mjs', body, { settings: { flags: ['REPORT_ONLY_FIRST_FAILURE'] } });
  expect(verdicts).toBe('failed failed');
  expect(findings).toMatchObject([{ expected: 'a\nx\nc', detail: expect.stringContaining(' a\n-x\n+b\n c') }]);
});

test('a request that reaches no server leaves its claim unchecked', async () => {
  const fetch = "const fetch = async () => { throw new TypeError('fetch failed'); };";
  expect(await runText('a.mjs', example('(await fetch("/a")).status // => 200') + fetch)).toMatchObject({
    verdicts: 'unchecked',
    findings: [],
  });
});

describe('late output is waited for', () => {
  const late = example(`
    setTimeout(() => console.log('late'), 150)
    // Output:
    // late`);

  test('in a process that has only just started', async () => {
    expect((await runText('a.ts', `${late}export const a: number = 1;`, { files: {} })).verdicts).toBe('passed');
  });

  test('while a timer of an earlier comment runs out', async () => {
    expect((await runText('a.mjs', example('void setTimeout(() => {}, 50) // => undefined') + late)).verdicts).toBe(
      'passed passed',
    );
  });
});
