import { expect, test } from 'vitest';
import { analyseText, check } from '../support/check.js';

/** Checks that the one `>>>1` in `source` is found and mended in place. */
function findsPrompt(source: string, name = 'a.md') {
  const marked = source.replace(
    /^(.*)>>>1\n/m,
    (line, before) => `${line}${' '.repeat(before.length)}^^^ prompt-spacing\n`,
  );
  check(name, marked, { fixed: source.replace('>>>1', '>>> 1') });
}

test.each([
  ['a labelled fence', '```pycon\n>>>1\n```\n'],
  ['an unlabelled fence', '~~~\n>>>1\n1\n~~~\n'],
  ['an indented block', 'Text\n\n    >>>1\n    1\n'],
  ['a list', '1. Step\n\n   ```python\n   >>>1\n   ```\n'],
  ['a quote', '> ```python\n> >>>1\n> ```\n'],
  ['a fence that is never closed', '```python\n>>>1\n'],
  ['an info string with a title', '```python title="skip.py" {1,3}\n>>>1\n```\n'],
  ['an info string of attributes', '``` { .python .copy }\n>>>1\n```\n'],
  ['a MkDocs admonition', '!!! note "Title"\n\n    ```python\n    >>>1\n    ```\n'],
  ['a MkDocs tab in an admonition', '??? tip\n\n    === "Python"\n\n        ```python\n        >>>1\n        ```\n'],
  ['a MyST doctest', '```{doctest}\n:options: +ELLIPSIS\n\n>>>1\n```\n'],
  ['a MyST code block', '```{code-block} python\n>>>1\n```\n'],
  ['a MyST note', '````{note}\n```python\n>>>1\n```\n````\n'],
  ['a MyST colon fence', ':::{tip}\n```python\n>>>1\n```\n:::\n'],
  ['reST in MyST', '```{eval-rst}\n.. doctest::\n\n   >>>1\n```\n'],
  ['a page with front matter', '---\ntitle: a\n---\n```python\n>>>1\n```\n'],
])('%s', (_name, source) => findsPrompt(source));

test('MDX indents fences in JSX, and has no indented code', () => {
  findsPrompt('<Tabs>\n  <Tab>\n    ```python\n    >>>1\n    ```\n  </Tab>\n</Tabs>\n', 'a.mdx');
  check('a.mdx', '<Note>\n\n    >>>1\n\n</Note>\n', { examples: 0 });
});

test.each([
  ['a quote in a quote in a quote', '>>>f(,\n'],
  ['another language', '```text\n>>>f(,\n```\n'],
  ['a fence shown in a fence', '````md\n```js\nconst = ;\n```\n````\n'],
  ['an HTML comment', '<!--\n```js\nconst = ;\n```\n-->\n'],
  ['front matter', '---\nabout: |\n\n    >>>f(,\n---\n'],
])('%s holds no example', (_name, source) => check('a.md', source, { examples: 0 }));

test.each([
  '<!-- doctest: +SKIP -->',
  '<!-- eslint-skip -->',
  '<!-- skip-example -->',
  '<!-- skip: next -->',
  '% skip: next',
  '{/* eslint-skip */}',
])('`%s` skips the next block alone', (mark) => {
  check('a.md', `${mark}\n\n\`\`\`js\nf(1 2)\n\`\`\`\n\n\`\`\`js\nf(1 2)\n    ^ syntax\n\`\`\`\n`);
});

test("Sybil's start and end", () => {
  const block = '```pycon\n>>> f(,)\n```\n\n';
  check(
    'a.md',
    `<!-- skip: start -->\n\n${block}${block}<!-- skip: end -->\n\n\`\`\`pycon\n>>> f(,)\n      ^ syntax\n\`\`\`\n`,
  );
});

test('the setting `language` is the default for unlabelled prompts', () => {
  const source = '```\n>>> const x = 1\n```\n';
  check('a.md', source, { settings: { language: 'javascript' }, examples: 1 });
  expect(analyseText('a.md', source).passages[0]!.faults).toMatchObject([{ kind: 'unparsable' }]);
});

test('a passage is named after its heading', () => {
  expect(analyseText('a.md', '# One\n\n## Two\n\n```js\nf()\n```\n').passages).toMatchObject([{ name: 'Two' }]);
});

test('a changelog is not run', () => {
  const block = '```js\nold() // => 1\n```\n';
  expect(analyseText('CHANGELOG.md', block).passages[0]!.examples).toMatchObject([
    { skip: 'a changelog shows earlier versions' },
  ]);
  expect(analyseText('changing.md', block).passages[0]!.examples).toMatchObject([{ skip: undefined }]);
});
