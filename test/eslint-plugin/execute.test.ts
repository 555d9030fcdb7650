import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import tseslint from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import doctest from '../../eslint-plugin/index.js';
import { makeProject } from '../support/project.js';
import { applied, brief, configFile, eslints } from './eslints.js';

const { recommended, execute } = doctest.configs;
const claiming = (claim) => `/**\n * @example\n * double(2) // => ${claim}\n */\nexport const double = (n) => n * 2;\n`;
const logsRuns = `import { appendFileSync } from 'node:fs';\nappendFileSync(new URL('runs', import.meta.url), '.');\n`;
/** A second process confirms a mismatch. */
const oneStaleRun = '..';
const config = configFile('doctest.configs.recommended, doctest.configs.execute');

describe.each(eslints)('ESLint $major', ({ open, lintFile, command }) => {
  test('stale output is an error, and its update a suggestion that --fix does not take', async () => {
    const saved = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    const root = makeProject({ 'src/a.mjs': saved(claiming(5)) });
    const { messages, output } = await lintFile(root, [execute], 'src/a.mjs', { fix: true });
    expect(messages).toMatchObject([{ ruleId: 'doctest/stale-output', severity: 2, line: 3, column: 20 }]);
    expect(messages[0].message).toMatch(/5.*4/);
    expect(output).toBeUndefined();
    expect(applied(saved(claiming(5)), messages[0].suggestions[0])).toBe(saved(claiming(4)));
  });

  test('both rules share one run', async () => {
    const root = makeProject({ 'a.mjs': `${claiming(5)}// >>> null.a\n${logsRuns}` });
    const { messages } = await lintFile(root, [recommended, execute], 'a.mjs');
    expect(brief(messages)).toEqual(['3:20 doctest/stale-output', '6:8 doctest/unexpected-error']);
    expect(readFileSync(join(root, 'runs'), 'utf8')).toBe(oneStaleRun);
  });

  test('runs TypeScript', async () => {
    const root = makeProject({ 'a.ts': claiming(5).replace('(n)', '(n: number)') });
    const { messages } = await lintFile(root, [{ ...tseslint.configs.base, files: ['*.ts'] }, execute], 'a.ts');
    expect(brief(messages)).toEqual(['3:20 doctest/stale-output']);
  });

  test('--cache does not hide a change in an imported file', () => {
    const root = makeProject({
      'eslint.config.mjs': config,
      'a.mjs': `// >>> limit\n// 1\nimport { limit } from './b.mjs';\n`,
      'b.mjs': 'export const limit = 1;\n',
    });
    expect(command(root, '--cache', 'a.mjs')).toMatchObject({ status: 0, found: [] });
    writeFileSync(join(root, 'b.mjs'), 'export const limit = 2;\n');
    expect(command(root, '--cache', 'a.mjs')).toMatchObject({ status: 1, found: ['2:4 doctest/stale-output'] });
  });

  test('--fix still reports stale output in a file that it mends, at its new place', () => {
    const root = makeProject({
      'eslint.config.mjs': configFile(
        `doctest.configs.recommended, doctest.configs.execute, { rules: { 'no-multiple-empty-lines': [2, { max: 0 }] } }`,
      ),
      'a.mjs': '\n\n// >>>1 + 1\n// 3\nexport {};\n',
    });
    expect(command(root, '--fix', 'a.mjs')).toMatchObject({ status: 1, found: ['2:4 doctest/stale-output'] });
    expect(readFileSync(join(root, 'a.mjs'), 'utf8')).toBe('// >>> 1 + 1\n// 3\nexport {};\n');
  });

  test('a buffer runs only while it equals the disk', async () => {
    const root = makeProject({ 'a.mjs': claiming(5) + logsRuns });
    const eslint = open(root, [recommended, execute]);
    const inEditor = async (text, filePath = 'a.mjs') => brief((await eslint.lintText(text, { filePath }))[0].messages);
    expect(await inEditor(claiming(5) + logsRuns)).toEqual(['3:20 doctest/stale-output']);
    expect(await inEditor(`${claiming(6)}${logsRuns}// >>>1\n`)).toEqual(['8:4 doctest/prompt-spacing']);
    expect(await inEditor(claiming(5) + logsRuns, 'new.mjs')).toEqual([]);
    expect(readFileSync(join(root, 'runs'), 'utf8')).toBe(oneStaleRun);
  });

  test('a hang that ignores SIGTERM costs its passage only', async () => {
    const root = makeProject({
      'doctest.config.json': '{ "timeout": 3000 }',
      'a.mjs': `// >>> process.on('SIGTERM', () => {}); for (;;);\n\n${claiming(5)}`,
    });
    const { messages } = await lintFile(root, [execute], 'a.mjs');
    expect(messages.map(({ ruleId }) => ruleId)).toEqual(['doctest/unexpected-error', 'doctest/stale-output']);
  });

  test("what an example prints stays out of ESLint's report", () => {
    const root = makeProject({ 'eslint.config.mjs': config, 'a.mjs': `${claiming(4)}console.log('loaded');\n` });
    expect(command(root, 'a.mjs')).toMatchObject({ status: 0, found: [] });
  });

  test('under bad settings nothing runs, and the gate fails', () => {
    const root = makeProject({
      'eslint.config.mjs': config,
      'doctest.config.json': '{ "exclud": ["a.mjs"] }',
      'a.mjs': claiming(4) + logsRuns,
    });
    const { status, messages } = command(root, 'a.mjs');
    expect([status, messages[0].message]).toEqual([1, expect.stringMatching(/not run.*exclud/)]);
    expect(existsSync(join(root, 'runs'))).toBe(false);
  });

  test('works in worker threads', () => {
    const root = makeProject({ 'eslint.config.mjs': config, 'a.mjs': claiming(5), 'b.mjs': claiming(4) });
    expect(command(root, '--concurrency', '2', '.').found).toEqual(['3:20 doctest/stale-output']);
  });
});
