import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hostOf } from '../../core/index.js';

test('the hook takes the files that the command takes, but for .txt', () => {
  const hooks = readFileSync(new URL('../../.pre-commit-hooks.yaml', import.meta.url), 'utf8');
  const files = new RegExp(/files: '\(\?i\)(.*)'/.exec(hooks)![1]!, 'i');
  const names = 'js mjs cjs jsx ts mts cts tsx py pyi md MD markdown mdx rst doctest json pyc mjsx md.bak'
    .split(' ')
    .map((extension) => `a.${extension}`);
  expect(names.filter((name) => files.test(name))).toEqual(names.filter((name) => hostOf(name)));
  expect(files.test('a.txt')).toBe(false);
});
