import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import tseslint from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { ruleIds } from '../../core/index.js';
import doctest from '../../eslint-plugin/index.js';
import { makeProject } from '../support/project.js';
import { applied, brief, configFile, eslints } from './eslints.js';

const { recommended } = doctest.configs;
const cramped = '/**\n * >>>1 + 1\n * 2\n */\nexport const a = 1;\n';
const spaced = cramped.replace('>>>', '>>> ');

test.each(ruleIds)('the link of `%s` leads to its page', (id) => {
  const page = fileURLToPath(doctest.rules[id].meta.docs.url);
  expect(readFileSync(page, 'utf8').split('\n')[0]).toContain(id);
});

describe.each(eslints)('ESLint $major', ({ open, lintFile, command }) => {
  test('reports a fault at its place, in UTF-16 columns', async () => {
    const root = makeProject({ 'a.js': '"\u2028";\n/* é😀\n>>> "é😀" + (]\n*/\n' });
    const { messages } = await lintFile(root, [recommended], 'a.js');
    expect(messages).toMatchObject([{ ruleId: 'doctest/syntax', severity: 2, line: 4, column: 14, endColumn: 15 }]);
  });

  test.each([
    ['LF', (text) => text],
    ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ])('--fix keeps the rest of a file with %s', async (_, saved) => {
    const root = makeProject({ 'a.js': saved(`// é😀\n${cramped}`) });
    expect(brief((await lintFile(root, [recommended], 'a.js')).messages)).toEqual(['3:4 doctest/prompt-spacing']);
    const { output, messages } = await lintFile(root, [recommended], 'a.js', { fix: true });
    expect({ output, messages }).toEqual({ output: saved(`// é😀\n${spaced}`), messages: [] });
  });

  test('--fix leaves a file that is not UTF-8, whose accents ESLint would lose', async () => {
    const root = makeProject({ 'a.js': Buffer.from(`// café\n${cramped}`, 'latin1') });
    const { output, messages } = await lintFile(root, [recommended], 'a.js', { fix: true });
    expect([output, brief(messages)]).toEqual([undefined, ['3:4 doctest/prompt-spacing']]);
  });

  test('offers a suggestion, which --fix does not take', async () => {
    const text = '\ufeff// >>> 1  // doctest: +ELIPSIS\n// 1\n';
    const { output, messages } = await lintFile(makeProject({ 'a.js': text }), [recommended], 'a.js', { fix: true });
    expect(output).toBeUndefined();
    expect(applied(text, messages[0].suggestions[0])).toBe(text.replace('ELIPSIS', 'ELLIPSIS'));
  });

  test("a user's braces stay text in a message", async () => {
    const root = makeProject({ 'a.js': '// >>> 1  // doctest: +{{message}}\n// 1\n' });
    expect((await lintFile(root, [recommended], 'a.js')).messages[0].message).toContain('+{{message}}`');
  });

  test('checks text that has no file', async () => {
    const [{ messages }] = await open(makeProject({}), [recommended]).lintText(cramped);
    expect(brief(messages)).toEqual(['2:4 doctest/prompt-spacing']);
  });

  test('runs nothing', async () => {
    const root = makeProject({ 'a.cjs': `require('fs').writeFileSync(__dirname + '/ran', '');\n// >>> 1\n// 2\n` });
    expect((await lintFile(root, [recommended], 'a.cjs')).messages).toEqual([]);
    expect(existsSync(join(root, 'ran'))).toBe(false);
  });

  test('adds no file to the run', async () => {
    const root = makeProject({ 'a.js': '', 'b.ts': 'let a: 1', 'c.md': '>>>1', 'd.py': '', 'e.jsx': '<a />' });
    const { markdown, execute } = doctest.configs;
    const results = await open(root, [recommended, markdown, execute]).lintFiles(['.']);
    expect(results.map(({ filePath }) => filePath)).toEqual([join(root, 'a.js')]);
  });

  test('reports beside @eslint/js and the type-checked config of typescript-eslint', async () => {
    const root = makeProject({
      'tsconfig.json': '{ "compilerOptions": { "lib": ["es2022"] } }',
      'a.ts': `${cramped}Promise.resolve(a);\ndebugger;\n`,
    });
    const typed = { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: root } } };
    const config = [js.configs.recommended, ...tseslint.configs.recommendedTypeChecked, typed, recommended];
    expect(brief((await lintFile(root, config, 'a.ts')).messages)).toEqual([
      '2:4 doctest/prompt-spacing',
      '6:1 @typescript-eslint/no-floating-promises',
      '7:1 no-debugger',
    ]);
  });

  test("ESLint's `rules` pick findings and set their severity", async () => {
    const root = makeProject({ 'a.js': `${cramped}// >>> gone\n// 1\n\n// >>> (]\n` });
    const rules = { 'doctest/prompt-spacing': 'warn', 'doctest/syntax': 'off', 'doctest/undefined-name': 'error' };
    expect((await lintFile(root, [recommended, { rules }], 'a.js')).messages).toMatchObject([
      { ruleId: 'doctest/prompt-spacing', severity: 1 },
      { ruleId: 'doctest/undefined-name', severity: 2 },
    ]);
  });

  test('an option is refused, with the place for settings', async () => {
    const rules = { 'doctest/directive': ['error', { customFlags: [] }] };
    await expect(lintFile(makeProject({ 'a.js': '' }), [recommended, { rules }], 'a.js')).rejects.toThrow(
      /doctest\/directive takes no options.*doctest\.config\.json/,
    );
  });

  test('a shebang and a string are no comments', async () => {
    const root = makeProject({ 'a.js': `#!/bin/node >>>1\n'/* >>>1 */';\n${cramped}` });
    expect(brief((await lintFile(root, [recommended], 'a.js')).messages)).toEqual(['4:4 doctest/prompt-spacing']);
  });

  test('`types` and `undefined-name` share a fault', async () => {
    const root = makeProject({ 'a.ts': '/**\n * @example\n * gone(a.length);\n */\nexport const a = 1;\n' });
    const rules = { 'doctest/types': 'error', 'doctest/undefined-name': 'error' };
    const config = [{ ...tseslint.configs.base, files: ['*.ts'] }, recommended, { rules }];
    expect(brief((await lintFile(root, config, 'a.ts')).messages)).toEqual([
      '3:4 doctest/undefined-name',
      '3:11 doctest/types',
    ]);
  });

  test.each(['/* eslint-disable doctest/prompt-spacing */', '/* doctest-lint-disable prompt-spacing */'])(
    '`%s` silences it',
    async (comment) => {
      const root = makeProject({ 'a.js': `${comment}\n${cramped}// >>> (]\n` });
      expect(brief((await lintFile(root, [recommended], 'a.js')).messages)).toEqual(['7:9 doctest/syntax']);
    },
  );

  test('follows the doctest settings, also when they change under an editor', async () => {
    const root = makeProject({ 'a.js': '// >>> 1  // doctest: +WINDOWS\n// 1\n' });
    const eslint = open(root, [recommended]);
    const under = async (settings) => {
      writeFileSync(join(root, 'doctest.config.json'), JSON.stringify(settings));
      return brief((await eslint.lintFiles(['a.js']))[0].messages);
    };
    expect(await under({})).toEqual(['1:23 doctest/directive']);
    expect(await under({ customFlags: ['WINDOWS'] })).toEqual([]);
    expect(await under({ exclude: ['a.js'] })).toEqual([]);
    expect(await under({ rules: { directive: 'off' } })).toEqual([]);
    expect(await under({})).toEqual(['1:23 doctest/directive']);
  });

  test('a bad setting is named once, and the defaults are used', () => {
    const root = makeProject({
      'eslint.config.mjs': configFile('doctest.configs.recommended'),
      'doctest.config.json': '{ "exclud": [] }',
      'a.js': cramped,
      'b.js': cramped,
    });
    const { found, stderr } = command(root, '.');
    expect(found).toEqual(['2:4 doctest/prompt-spacing', '2:4 doctest/prompt-spacing']);
    expect(stderr.match(/doctest\.config\.json.*exclud\b.*exclude\b/g)).toHaveLength(1);
  });

  test('--cache serves a result until the doctest settings change', () => {
    const root = makeProject({ 'eslint.config.mjs': configFile('doctest.configs.recommended'), 'a.js': cramped });
    command(root, '--cache', 'a.js');
    const cache = join(root, '.eslintcache');
    writeFileSync(cache, readFileSync(cache, 'utf8').replace('"doctest/prompt-spacing"', '"cached"'));
    expect(command(root, '--cache', 'a.js').found).toEqual(['2:4 cached']);
    writeFileSync(join(root, 'doctest.config.json'), '{ "rules": { "prompt-spacing": "off" } }');
    expect(command(root, '--cache', 'a.js').found).toEqual([]);
  });

  test('works in worker threads', () => {
    const files = { 'eslint.config.mjs': configFile('doctest.configs.recommended'), 'a.js': cramped, 'b.js': cramped };
    expect(command(makeProject(files), '--concurrency', '2', '.').found).toHaveLength(2);
  });

  test('an example past the limits does not end the run', () => {
    const root = makeProject({
      'eslint.config.mjs': configFile('doctest.configs.recommended'),
      'a.js': `// >>> ${'['.repeat(100_000)}\n`,
      'b.js': cramped,
    });
    const { status, found } = command(root, '.');
    expect([status, found.at(-1)]).toEqual([1, '2:4 doctest/prompt-spacing']);
  });
});
