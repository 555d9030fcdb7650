import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits } from '../../../core/index.js';
import { docComment, example, runText } from './running.js';

test.each([
  ['"b" // => "a"', '"b" // => "b"'],
  ['f("b") // => 0', 'f("b") // => "b"'],
  ["({ a: ['x', 2] }) // => { 'a': [] }", "({ a: ['x', 2] }) // => { 'a': ['x', 2] }"],
  ['({ a: [1, 2] }) //=> {a:[1,3]}', '({ a: [1, 2] }) //=> {a:[1,2]}'],
  ['[1, 2] // => [ 1 ] // doctest: +NUMBER', '[1, 2] // => [ 1, 2 ] // doctest: +NUMBER'],
  ['new Set([1]) // => new Set([2])', 'new Set([1]) // => new Set([1])'],
  ['new Set([1]) // => Set(1) { 2 }', 'new Set([1]) // => Set(1) { 1 }'],
  [
    '({ a: 1, b: 2 })\n// => {\n//   a: 1,\n//   b: 3,\n// }',
    '({ a: 1, b: 2 })\n// => {\n//   a: 1,\n//   b: 2,\n// }',
  ],
  ['console.log("a\\n\\nb")\n// Output:\n// c', 'console.log("a\\n\\nb")\n// Output:\n// a\n//\n// b'],
  ['console.log("a\\nb")\n// Output: c', 'console.log("a\\nb")\n// Output: a\n//         b'],
  ['console.log("n:", f(2)) // 1', 'console.log("n:", f(2)) // 2'],
  ['console.log("n:", f(2)) // => n: 1', 'console.log("n:", f(2)) // => n: 2'],
  ['null.a // throws RangeError', 'null.a // throws TypeError'],
  ['throw Error("b") // throws Error: a', 'throw Error("b") // throws Error: b'],
  ['> throw Error("b")\n! Error: a', '> throw Error("b")\n! Error: b'],
  ['>>> console.log("a\\n\\nb")\nc\n>>> 1', '>>> console.log("a\\n\\nb")\na\n<BLANKLINE>\nb\n>>> 1'],
])('an update keeps the style of %j', async (before, after) => {
  const code = 'const f = (x) => x;';
  expect(await (await runText('a.mjs', example(before) + code)).update()).toBe(example(after) + code);
});

test.each([
  ['output whose finding is silenced', `// doctest-lint-disable stale-output\n${example('1 // => 2')}`],
  ['output that reads as a prompt', docComment('>>> console.log("a\\n>>> 1")\nb')],
  ['output that reads as a tag', docComment('>>> console.log("a\\n@param b")\nb')],
])('%s is not written', async (_, source) => {
  const { verdicts, update } = await runText('a.mjs', source);
  expect([verdicts, await update()]).toEqual(['failed', source]);
});

test('a value that changes is not written', async () => {
  const source = example('Math.random() // => 2');
  const { verdicts, update } = await runText('a.mjs', source);
  expect([verdicts, await update()]).toEqual(['unchecked', source]);
});

test('a prompt without output is offered its value, which an update of the file leaves alone', async () => {
  const source = docComment('>>> [1]');
  const { results, update } = await runText('a.mjs', source);
  expect(applyEdits(source, results[0]!.update!.edits)).toBe(docComment('>>> [1]\n[ 1 ]'));
  expect(await update()).toBe(source);
});

const prefixed = (body: string, margin: string) => body.replace(/^/gm, margin);
const python = (body: string) => body.replace('console.log', 'print');
const hosts: [name: string, styles: RegExp, wrap: (body: string) => string][] = [
  ['a.mjs', /./, (body) => `// é😀\n${example(body)}export {};\n`],
  ['a.ts', /./, (body) => `class A {\n\t/**\n\t * @example\n${prefixed(body, '\t * ')}\n\t */\n\tm() {}\n}`],
  ['a.cjs', /^>/, (body) => `${prefixed(body, '//. ')}\nlet a;\n`],
  ['a.md', /./, (body) => `# é\n\n\`\`\`js\n${body}\n\`\`\`\nEnd`],
  ['b.md', /./, (body) => `- item\n\n  > ~~~js\n${prefixed(body, '  > ')}\n  > ~~~\n`],
  ['a.rst', /./, (body) => `.. code-block:: javascript\n\n${prefixed(body, '   ')}\n\nEnd\n`],
  [
    'a.py',
    /^>>> console/,
    (body) => `def f():\n    """\n${prefixed(python(body).replaceAll('\\', '\\\\'), '    ')}\n    """\n`,
  ],
  ['a.txt', /^>>> console/, (body) => `Text\n\n${python(body)}\n`],
];
const styles = [
  (value: string) => `(${value}) // => 'STALE'`,
  (value: string) => `(${value});\n//=> "STALE"`,
  (value: string) => `>>> (${value})\n'STALE'`,
  (value: string) => `> (${value})\n'STALE'`,
  (value: string) => `console.log(${value})\n// Output:\n// STALE`,
  (value: string) => `>>> console.log(${value})\nSTALE`,
];
const pieces = [
  'a',
  ' ',
  '\n',
  '\t',
  '\r',
  '*/',
  '//',
  '```',
  '~~~',
  '"""',
  "'",
  '\\',
  '...',
  '>>> ',
  '> ',
  '@param',
  'é',
  '\u2028',
  '${',
  '[',
  '=> ',
  '<BLANKLINE>',
];
const awkward = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join(''));
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    awkward,
    fc.integer(),
    fc.constantFrom(null, true, 0.5),
    fc.array(tie('data'), { maxLength: 8 }),
    fc.dictionary(awkward, tie('data'), { maxKeys: 4 }),
  ),
}));
/** Code for a value, with nothing in it that means something to a host. */
const codeOf = (value: unknown) =>
  JSON.stringify(value).replace(/[*/`~>@é\u2028]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);

test.each(hosts)(
  'in %s, a second run passes after an update, and no other byte changes',
  { timeout: seconds * 1000 + 120_000 },
  async (name, accepted, wrap) => {
    const usable = styles.filter((style) => accepted.test(style('')));
    const cases = fc.constantFrom(...usable).chain((style) => {
      const prints = style('').includes('console');
      const value = name === 'a.py' || name === 'a.txt' ? awkward : data;
      return fc.record({ body: value.map((each) => style(codeOf(each))), prints: fc.constant(prints) });
    });
    let written = 0;
    const property = fc.asyncProperty(cases, fc.constantFrom('\n', '\r\n'), async ({ body, prints }, lineEnd) => {
      const source = (lineEnd === '\n' ? '' : '\ufeff') + wrap(body).replaceAll('\n', lineEnd);
      const { verdicts, update, rerun } = await runText(name, source);
      expect(verdicts).toBe('failed');
      const updated = await update();
      // A value can be written as a literal, unless it looks like a prompt. Not all text can stand under one.
      if ((prints || body.includes('\\u003e'.repeat(3))) && updated === source) return;
      written++;
      const [before, after] = source.split(/['"]?STALE['"]?/) as [string, string];
      // An example that prints nothing loses the line of its output.
      expect([updated.startsWith(before.replace(/\r?\n[^\n]*$/, '')), updated.endsWith(after)]).toEqual([true, true]);
      if (!prints) expect(updated.startsWith(before)).toBe(true);
      expect(updated.replaceAll(lineEnd, '')).not.toMatch(/[\r\n]/);
      expect((await rerun(updated)).map(({ verdict }) => verdict)).toEqual(['passed']);
    });
    const limits = seconds
      ? { numRuns: Infinity, interruptAfterTimeLimit: (seconds * 1000) / hosts.length }
      : { numRuns: 10 };
    await fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), ...limits });
    expect(written).toBeGreaterThan(0);
  },
);
