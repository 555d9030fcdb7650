import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, fix, run, SettingsError, update } from '../../api/index.js';
import { makeProject } from '../support/project.js';

const module = (claim: string) => `/**\n * @example\n * add(1, 2) // => ${claim}\n */\nconst add = (a, b) => a + b;\n`;

test('`check` gives positions, the fix and a summary', () => {
  expect(check('Sum:\n\n>>>1 + 1\n2\n', { filename: 'a.rst', settings: {} })).toEqual({
    findings: [
      {
        line: 3,
        column: 1,
        endLine: 3,
        endColumn: 4,
        rule: 'prompt-spacing',
        severity: 'error',
        message: 'Missing space after `>>>`',
        fix: { title: 'Insert a space', edits: [{ start: 9, end: 9, text: ' ' }] },
        suggestions: [],
      },
    ],
    summary: { examples: 1, passed: 0, failed: 0, skipped: 0, unchecked: 0 },
  });
});

test('`check` and `fix` run nothing', () => {
  const folder = makeProject({});
  const text = `\`\`\`js\nrequire('fs').writeFileSync(${JSON.stringify(join(folder, 'ran'))}, '') // => undefined\n\`\`\`\n`;
  expect(check(text, { filename: join(folder, 'a.md') }).summary.examples).toBe(1);
  fix(text, { filename: join(folder, 'a.md') });
  expect(existsSync(join(folder, 'ran'))).toBe(false);
});

test('`fix` reports what is left in the new text', () => {
  expect(fix('>>>f()\n>>> g(,)\n', { filename: 'a.rst' })).toMatchObject({
    text: '>>> f()\n>>> g(,)\n',
    findings: [{ rule: 'syntax', line: 2 }],
  });
});

test('the nearest settings file holds, unless settings are handed in', () => {
  const filename = join(makeProject({ 'doctest.config.json': '{"rules": {"prompt-spacing": "off"}}' }), 'a.rst');
  expect(check('>>>1\n', { filename }).findings).toEqual([]);
  expect(check('>>>1\n', { filename, settings: { rules: { 'prompt-spacing': 'warn' } } }).findings).toMatchObject([
    { severity: 'warn' },
  ]);
});

test('bad arguments and bad settings are named', () => {
  expect(() => check('', { filename: 'a.css' })).toThrow('`filename` must end as');
  expect(() => check(Buffer.from('') as never, { filename: 'a.md' })).toThrow('as a string');
  expect(() => check('', { filename: 'a.md', settings: { rule: {} } as never })).toThrow(/rule.*rules/);
  const filename = join(makeProject({ 'doctest.config.json': '{"timeout": "long"}' }), 'a.rst');
  expect(() => check('', { filename })).toThrow(SettingsError);
});

test('`run` uses the text that it is given, not the file', async () => {
  const filename = join(makeProject({ 'a.mjs': module('3') }), 'a.mjs');
  expect(await run(module('4'), { filename })).toMatchObject({
    findings: [{ rule: 'stale-output', line: 3, expected: '4', actual: '3' }],
    summary: { examples: 1, failed: 1 },
  });
});

test('`update` returns the new text and writes no file', async () => {
  const filename = join(makeProject({ 'a.mjs': module('4') }), 'a.mjs');
  expect(await update(module('4'), { filename })).toMatchObject({
    text: module('3'),
    findings: [],
    summary: { passed: 1 },
  });
  expect(readFileSync(filename, 'utf8')).toBe(module('4'));
});

test('a signal ends a run', async () => {
  const filename = join(makeProject({}), 'a.md');
  const settings = { timeout: 600_000 };
  const hanging = run('```js\n> for (;;);\n```\n', { filename, settings, signal: AbortSignal.timeout(300) });
  await expect(hanging).rejects.toMatchObject({ name: 'TimeoutError' });
});
