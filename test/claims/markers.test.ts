import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mentionsClaim } from '../../core/examples/claims/claims.js';
import { markers } from '../../core/examples/claims/markers.js';
import { example, runText } from '../run/javascript/running.js';
import { repository } from '../support/project.js';

const page = readFileSync(join(repository, 'docs/claims.md'), 'utf8');
const kinds = { value: 'value', output: 'output', error: 'throws' } as const;
const listed = [...page.matchAll(/^\| (`.*`) \| the (value|output|error) \| (always|before a value) \|$/gm)].flatMap(
  ([, texts, subject, when]) =>
    texts!.split(', ').map((text) => ({
      text: text.slice(1, -1),
      kind: kinds[subject as keyof typeof kinds],
      isWeak: when === 'always' ? undefined : true,
    })),
);

test('the manual lists the markers that are read', () => {
  const sorted = (all: readonly { text: string }[]) => all.toSorted((a, b) => (a.text < b.text ? -1 : 1));
  expect(sorted(listed)).toEqual(sorted(markers));
});

test.each(listed)('$text passes and fails', async ({ text, kind }) => {
  const [code, right, wrong] = {
    value: ['1 + 1', '2', '3'],
    output: ['console.log(1 + 1)', '2', '3'],
    throws: ['JSON.parse("")', 'SyntaxError', 'TypeError'],
  }[kind];
  const body = `${code} // ${text} ${right}\n${code} // ${text} ${wrong}`;
  expect((await runText('a.mjs', example(body))).verdicts).toBe('passed failed');
});

test.each([
  ['f(1 //=> 2', true],
  ['f(1)) // true', true],
  ['f(1 // returns 2', true],
  ['assert.equal(f(1, 2)', true],
  ['f(1 // returns the sum', false],
  ['port: 80, // 443', false],
  ['get https://a.example // -> the page', false],
])('whether %j holds a claim: %s', (code, holds) => {
  expect(mentionsClaim(code)).toBe(holds);
});
