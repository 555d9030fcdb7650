// The values of statements without a claim, which an editor shows beside them.
import { expect, test } from 'vitest';
import { fences, runText } from './running.js';

async function valuesOf(block: string, showsValues = true): Promise<string[][]> {
  const page = fences(`${block}\n1 // => 1`);
  const { results } = await runText('a.md', page, { showsValues });
  return results.flatMap(({ values = [] }) => values.map(({ span, text }) => [page.slice(span.start, span.end), text]));
}

test.each([
  ['const sum = 1 + 2', '3'],
  ['"ab".split("");', "[ 'a', 'b' ]"],
  ['console.log("sum", 1 + 2)', 'sum 3'],
  ['new (class Mass { #kg = 2; toString() { return this.#kg + " kg" } })()', '2 kg'],
])('%s shows %s', async (statement, text) => {
  expect(await valuesOf(statement)).toEqual([[statement, text]]);
});

test.each(['const n = 1', '[].at(0)', 'Promise.resolve(1)', '1 + 1 // => 2'])('%s shows nothing', async (statement) => {
  expect(await valuesOf(statement)).toEqual([]);
});

test('a statement in a loop shows its last value', async () => {
  expect(await valuesOf('for (const n of [1, 2]) {\n  n * 2;\n}')).toEqual([['n * 2;', '4']]);
});

test('a run that does not ask has none', async () => {
  expect(await valuesOf('1 + 2', false)).toEqual([]);
});
