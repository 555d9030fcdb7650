import fc from 'fast-check';
import { expect } from 'vitest';
import { runText } from '../run/javascript/running.js';
import { property } from '../support/property.js';

/** Text that could end a comment or a fence, or be read as a prompt, a tag or a claim. */
const awkward = fc
  .array(
    fc.constantFrom(
      ...['*/', '/*', '```', '>>> ', '> ', '... ', '@example', '// => ', '\n', '\r', '\t', '\u2028'],
      ...[...'\\\'"`$ aé😀', '<BLANKLINE>'],
    ),
    { maxLength: 6 },
  )
  .map((parts) => parts.join(''));

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    awkward,
    fc.constantFrom(0, -1.5, 1e21, true, null),
    fc.array(tie('value'), { maxLength: 8 }),
    fc.dictionary(awkward, tie('value'), { maxKeys: 4 }),
  ),
}));

/** The value as code that no host takes amiss. */
const codeOf = (data: unknown) =>
  `JSON.parse(Buffer.from('${Buffer.from(JSON.stringify(data)).toString('hex')}', 'hex'))`;

const styles = [
  (code: string) => `${code} // => 7`,
  (code: string) => `${code}\n//=> [7]`,
  (code: string) => `console.log(${code})\n// Output: stale`,
  (code: string) => `>>> ${code}\n7`,
  (code: string) => `>>> console.log(${code})\nstale`,
  (code: string) => `> ${code}\n7`,
];

/** A file's name, what stands before the example, the margin of its lines, and what follows. */
const hosts = [
  ['a.mjs', '/**\n * @example\n', ' * ', '\n */\nexport const last = 1;\n'],
  ['a.ts', '/// ```ts\n', '/// ', '\n/// ```\nexport const last = 1;\n'],
  ['a.md', '> ```js\n', '> ', '\n> ```\n\nThe end.\n'],
] as const;

property(
  'after an update a second run passes, and nothing around the example has changed',
  fc.tuple(value, fc.constantFrom(...styles), fc.constantFrom(...hosts)),
  async ([data, style, [name, before, margin, after]]) => {
    const text = before + style(codeOf(data)).replace(/^/gm, margin) + after;
    const run = await runText(name, text);
    expect(run.verdicts).toBe('failed');
    const updated = await run.update();
    // Printed text may be more than a comment can hold, but every value has a literal.
    if (updated === text && text.includes('console.log')) return;
    expect([updated.startsWith(before), updated.endsWith(after)]).toEqual([true, true]);
    expect((await run.rerun(updated)).map(({ verdict }) => verdict)).toEqual(['passed']);
  },
  50,
);
