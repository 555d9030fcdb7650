import js from '@eslint/js';
import eslintMarkdown from '@eslint/markdown';
import tseslint from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import doctest from '../../eslint-plugin/index.js';
import { makeProject } from '../support/project.js';
import { applied, brief, eslints } from './eslints.js';

const { recommended, documents, markdown } = doctest.configs;
const python = 'def f():\n    """é😀\n    >>>print("a ")\n    a \n    """\n';
const page = '# Title\n\n### Too deep é😀\n\n```pycon\n>>>1\n1\n```\n';
const files = { 'a.py': python, 'b.rst': 'Title\n\n>>>1\n1\n', 'c.md': page };
const faults = [['3:5 doctest/prompt-spacing'], ['3:1 doctest/prompt-spacing'], ['6:1 doctest/prompt-spacing']];
const withMark = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;

describe.each(eslints)('ESLint $major', ({ open, lintFile }) => {
  const lintAll = async (root, config) =>
    (await open(root, config).lintFiles(['.'])).map(({ messages }) => brief(messages));

  describe('documents', () => {
    test.each([
      ['nothing', []],
      ['`recommended`', [recommended]],
      ['@eslint/js without `files`', [js.configs.recommended]],
      [
        'the type-checked config of typescript-eslint',
        [...tseslint.configs.recommendedTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }],
      ],
    ])('reports each fault once beside %s, in either order', async (_, others) => {
      const root = makeProject(files);
      expect(await lintAll(root, [...others, documents])).toEqual(faults);
      expect(await lintAll(root, [documents, ...others])).toEqual(faults);
    });

    test.each([
      ['LF', (text) => text],
      ['a byte-order mark and CRLF', withMark],
    ])("--fix mends a file with %s, and no other rule's fix touches its output", async (_, saved) => {
      const config = [{ rules: { 'no-trailing-spaces': 'error', 'unicode-bom': 'error' } }, documents];
      const { output, messages } = await lintFile(makeProject({ 'a.py': saved(python) }), config, 'a.py', {
        fix: true,
      });
      expect({ output, messages }).toEqual({ output: saved(python.replace('>>>', '>>> ')), messages: [] });
    });

    test('a suggestion on the line of a byte-order mark', async () => {
      const text = '\ufeff>>> 1  # doctest: +ELIPSIS\n';
      const [message] = (await lintFile(makeProject({ 'a.rst': text }), [documents], 'a.rst')).messages;
      expect(message).toMatchObject({ line: 1, column: 19, endLine: 1, endColumn: 27 });
      expect(applied(text, message.suggestions[0])).toBe(text.replace('ELIPSIS', 'ELLIPSIS'));
    });

    test('--fix leaves a file in another encoding', async () => {
      const root = makeProject({ 'a.py': Buffer.from('# coding: latin-1\n"""é\n>>>1\n1\n"""\n', 'latin1') });
      const { output, messages } = await lintFile(root, [documents], 'a.py', { fix: true });
      expect([output, messages.length]).toEqual([undefined, 1]);
    });

    test('severities, extra rules and exclusions come from the doctest settings', async () => {
      const settings = { rules: { 'prompt-spacing': 'warn', 'undefined-name': 'error' }, exclude: ['b.rst'] };
      const text = '>>>1\n1\n>>> gone\n';
      const root = makeProject({ 'doctest.config.json': JSON.stringify(settings), 'a.rst': text, 'b.rst': text });
      const results = await open(root, [documents]).lintFiles(['.']);
      expect(results.map(({ warningCount, errorCount }) => [warningCount, errorCount])).toEqual([
        [1, 1],
        [0, 0],
      ]);
    });

    test('passes over the packages of a virtualenv', async () => {
      const root = makeProject({ 'a.py': python, '.venv/lib/python3.11/site-packages/b.py': python });
      expect(await lintAll(root, [documents])).toEqual([faults[0]]);
    });

    test("a finding has its rule's link", async () => {
      const eslint = open(makeProject(files), [documents]);
      const meta = eslint.getRulesMetaForResults(await eslint.lintFiles(['a.py']));
      expect(meta['doctest/prompt-spacing'].docs.url).toMatch(/prompt-spacing\.md$/);
    });

    test('takes Markdown over from @eslint/markdown, unless it is narrowed', async () => {
      const root = makeProject(files);
      expect(await lintAll(root, [...eslintMarkdown.configs.recommended, documents])).toEqual(faults);
      const narrowed = { ...documents, files: ['**/*.py', '**/*.rst'] };
      expect(await lintAll(root, [...eslintMarkdown.configs.recommended, markdown, narrowed])).toEqual(
        faults.with(2, ['3:1 markdown/heading-increment', '6:1 doctest/prompt-spacing']),
      );
    });
  });

  describe('markdown', () => {
    const theirs = eslintMarkdown.configs.recommended;

    test.each([
      ['after', [...theirs, markdown]],
      ['before', [markdown, ...theirs]],
      ['with `recommended` and', [recommended, ...theirs, markdown]],
      ['over the GFM of', [...theirs, { files: ['**/*.md'], language: 'markdown/gfm' }, markdown]],
    ])('%s @eslint/markdown, both report', async (_, config) => {
      expect(await lintAll(makeProject({ 'docs/.deep/a.md': page }), config)).toEqual([
        ['3:1 markdown/heading-increment', '6:1 doctest/prompt-spacing'],
      ]);
    });

    test('fixes a file with a byte-order mark and CRLF', async () => {
      const root = makeProject({ 'a.md': withMark(page) });
      const { output } = await lintFile(root, [...theirs, markdown], 'a.md', { fix: true });
      expect(output).toBe(withMark(page.replace('>>>', '>>> ')));
    });

    test('leaves JavaScript files to `recommended`', async () => {
      const root = makeProject({ 'a.js': '// >>>1\n// 1\n', 'b.md': '```pycon\n>>>1\n1\n```\n' });
      expect(await lintAll(root, [...theirs, markdown])).toEqual([[], ['2:1 doctest/prompt-spacing']]);
    });

    test("leaves the blocks that @eslint/markdown's processor cuts out to the other rules", async () => {
      const root = makeProject({ 'a.md': '```js\n// >>>1\n// 1\ndebugger;\n```\n\n```py\n>>>1\n```\n' });
      const config = [
        { ...documents, files: ['**/*.py'] },
        ...eslintMarkdown.configs.processor,
        recommended,
        { rules: { 'no-debugger': 'error' } },
      ];
      expect(await lintAll(root, config)).toEqual([['4:1 no-debugger']]);
    });
  });
});
