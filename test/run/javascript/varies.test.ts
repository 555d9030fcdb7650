import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { docComment, example, runText, withJavaScript } from './running.js';

/** One run for many comments, since each mismatch of a file shares its further runs. */
async function resultsOf(bodies: string[], library = '', surroundings = {}) {
  const { results } = await runText('a.mjs', bodies.map(example).join('') + library, surroundings);
  return bodies.map((_, index) => results.findLast(({ passage }) => passage === index)!);
}

const library = `
import { randomBytes, randomInt, randomUUID } from 'node:crypto';
const started = Date.now();
const dayOf = (date) => date.toDateString();
const isToday = (date) => dayOf(date) === dayOf(new Date());
const isTomorrow = (date) => dayOf(date) === dayOf(new Date(Date.now() + 864e5));
const timed = (value) => (Date.now(), Math.random(), new Date().getHours(), value);`;

test('a claim that varies is unchecked, with its source, and has no update', async () => {
  const rows = [
    ['new Date().toISOString().slice(0, 10) // => "2019-03-08"', 'the clock'],
    ['new Date().getUTCFullYear() // => 2019', 'the clock'],
    ['Date.now() > 2e12 // => true', 'the clock'],
    ['new Intl.DateTimeFormat("en", { timeZone: "UTC" }).format() // => "3/8/2019"', 'the clock'],
    ['isToday(new Date(2014, 9, 6, 14)) // => true', 'the clock'],
    ['isTomorrow(new Date(2014, 9, 7)) // => true', 'the clock'],
    ['Math.floor(started / 864e5) // => 17963', 'the clock'],
    ['new Date(0).getHours() // => 99', 'the time zone'],
    ['new Date(2014, 8, 1) // => 2014-08-31T22:01:00.000Z', 'the time zone'],
    ['Math.random() // => 0.25', 'chance'],
    ['Math.random() < 0.5 ? 0 : 1 // => 2', 'chance'],
    ['Math.random() < 1e-9 // => true', 'chance'],
    ['randomInt(2) // => 2', 'chance'],
    ['randomBytes(1)[0] % 2 // => 2', 'chance'],
    ['crypto.getRandomValues(new Uint32Array(1))[0] & 1 // => 2', 'chance'],
    ['randomUUID() // => "a"', 'chance'],
    ['assert.equal(Math.random(), 0.25)', 'chance'],
    ['process.pid // => 1234567890', ''],
  ];
  const results = await resultsOf(
    rows.map(([body]) => body!),
    library,
  );
  expect(results.map(({ verdict, reason, update }, index) => [rows[index]![0], verdict, reason, update])).toEqual(
    rows.map(([body, source]) => [
      body,
      'unchecked',
      expect.stringContaining(`varies ${source && `with ${source}`}`),
      undefined,
    ]),
  );
});

test('a prompt that varies fails, says so, and has no update', async () => {
  const { results } = await runText('a.mjs', docComment('>>> Math.random() < 0.5 ? 0 : 1\n2'));
  expect(results).toMatchObject([
    { failure: { message: expect.stringContaining('varies with chance') }, withheld: 'its result varies with chance' },
  ]);
  expect(results[0]!.update).toBeUndefined();
});

test('a mismatch that repeats fails, whatever the prose says and the code reads', async () => {
  const [prose, reads, bit, date, ids] = await resultsOf(
    [
      '// Picks a random pair. If today is 1 May 2020:\n[9, 8] // => [1, 2]',
      'timed(1) // => 2',
      'timed(false) // => true',
      'new Date(2014, 8, 11) // => Fri Sep 12 2014 00:00:00',
      'const id = () => Math.random().toString(36).slice(2, 9)\nconst ids = [id(), id()]\nnew Set([...ids, id()]).size // => 4',
    ],
    library,
  );
  expect([prose, reads, bit, date, ids].map((each) => each!.verdict)).toEqual(Array(5).fill('failed'));
  expect([prose, reads, ids].map((each) => each!.update!.edits[0]!.text)).toEqual(['[9, 8]', '1', '3']);
  expect(bit).toMatchObject({ withheld: expect.stringContaining('by luck') });
  expect(bit!.update).toBeUndefined();
});

test('a local date in place of another value fails, though its text depends on the zone', async () => {
  const [result] = await resultsOf(['new Date(2014, 8, 11) // => 5']);
  expect([result!.verdict, result!.update?.edits[0]!.text ?? '']).toEqual(['failed', expect.not.stringContaining('Z')]);
});

describe('the settings pin the clock and the zone', () => {
  const settings = { timeZone: 'Asia/Tokyo', ...withJavaScript({ clock: '2020-05-01T20:00:00Z' }) };

  test('so that such results are compared and updated', async () => {
    const bodies = ['new Date().getDate() // => 2', 'Date.now() // => 1588363200000', 'new Date().getHours() // => 4'];
    const results = await resultsOf([...bodies, 'new Date().constructor === Date // => true'], '', { settings });
    expect(results.map(({ verdict }) => verdict)).toEqual(['passed', 'passed', 'failed', 'passed']);
    expect(results[2]!.update!.edits[0]!.text).toBe('5');
  });

  test('for no other run of the process', async () => {
    await resultsOf(['1 // => 1'], '', { settings });
    const offset = new Date(0).getTimezoneOffset();
    const results = await resultsOf([
      'Date.now() > 16e11 // => true',
      `new Date(0).getTimezoneOffset() // => ${offset}`,
    ]);
    expect(results.map(({ verdict }) => verdict)).toEqual(['passed', 'passed']);
  });
});

test('an example that holds alone does not fail for the state that another one leaves', async () => {
  const bodies = ['next() // => 1', 'next() // => 1', 'next() // => 7'];
  const results = await resultsOf(bodies, 'let count = 0; const next = () => ++count;');
  expect(results.map(({ verdict }) => verdict)).toEqual(['passed', 'passed', 'failed']);
  expect(results[2]!.update!.edits[0]!.text).toBe('1');
});

test('an option that one comment leaves on fails no other, however many there are', async () => {
  const bodies = [
    'unit.name = "px"\nsize(1) // => "1px"',
    ...Array<string>(12).fill('size(2) // => "2em"'),
    'size(2) // => "3em"',
  ];
  const results = await resultsOf(bodies, 'const unit = { name: "em" }, size = (n) => n + unit.name;');
  expect(results.map(({ verdict }) => verdict)).toEqual([...Array<string>(13).fill('passed'), 'failed']);
  expect(results.at(-1)!.failure!.actual).toBe('"2em"');
});

test('a result that a timer changes is unchecked under a remark, and else fails', async () => {
  const results = await resultsOf(
    [
      'const a = lamp()\n// A minute later\na.on // => false',
      'const a = lamp()\na.on // => false',
      'const a = lamp()\n// A minute later\na.watts // => 9',
    ],
    'function lamp() { const it = { on: true, watts: 5 }; setTimeout(() => (it.on = false), 6e4); return it; }',
  );
  expect(results).toMatchObject([
    { verdict: 'unchecked', reason: 'its result varies with the time that passes between its statements' },
    { verdict: 'failed' },
    { verdict: 'failed' },
  ]);
});

test('a file that passes runs once', async () => {
  const source = `${example('count() // => 1\nMath.random() < 2 // => true')}
    import { appendFileSync, readFileSync } from 'node:fs';
    const count = () => (appendFileSync('runs', 'x'), readFileSync('runs').length);`;
  const { root, verdicts } = await runText('a.mjs', source, { files: {} });
  expect([verdicts, readFileSync(join(root, 'runs'), 'utf8')]).toEqual(['passed passed', 'x']);
});
