import { expect, test } from 'vitest';
import { analyse, createReader, projectFrom, type Analysis } from '../../core/index.js';

/** Each has every kind of thing that counts in the file: prompts, output, claims, sketches, faults and their repairs. */
const documents = {
  'a.ts': `/** >>> first */
/**
 * >>>f(1,
 * ...   2) // doctest: +ELIPSIS
 * 3
 * @example
 * const a = f(); // => [1,
 * //     2]
 * assert(a);
 * g();
 * // Output: 1
 * @example
 * const b = { ... };
 * @example
 * const c = [1 2];
 */
export const f = 1;
// > 1 + 1
// 2
`,
  'a.py': `"""
>>> first
"""
def f():
    """
    >>> if f():
    >>>     print("\\t")
    1

    \`\`\`python
    f()  # => 1
    print(2)
    #> 2
    \`\`\`
    """
`,
  'a.md':
    '```js\nfirst\n```\n\n> ```js\n> f() // => 1\n> ```\n\n```diff-js\n- f()\n+ g()\n```\n\n```pycon\n>>> (1\n```\n',
};

/** With what is found on first use, and without the trees, which count in the example. */
const plain = ({ passages }: Analysis) =>
  JSON.parse(
    JSON.stringify(passages, (key, value) =>
      key === 'parsed' ? undefined : typeof value === 'function' ? value() : value,
    ),
  );

function readerFor(name: string) {
  const path = `/nowhere/${name}`;
  const project = projectFrom({}, '/nowhere', path);
  const reader = createReader({});
  return {
    draft: (text: string) => reader.draft({ path, text }, project),
    fresh: (text: string) => analyse({ path, text }, project),
  };
}

test.each(Object.entries(documents))('a draft of %s is what a fresh analysis finds', (name, text) => {
  const { draft, fresh } = readerFor(name);
  draft(text);
  for (const word of ['first + 1', 'f', 'first(', 'first']) {
    const edited = text.replace('first', word);
    expect(plain(draft(edited))).toEqual(plain(fresh(edited)));
  }
});

const contexts = {
  'a.ts': (text: string) => `${text}/** >>> 1 */\nconst a = \`\n/** >>> 2 */\n\`;\n`.repeat(4),
  'a.py': (text: string) =>
    `${text}${'class A:\n    def f():\n        ">>> 1"\n\n    def g():\n        ">>> (2"\n'.repeat(4)}`,
  'a.md': (text: string) =>
    `# One\n\n${text}\n- item\n\n    \`\`\`js\n    1\n    \`\`\`\n\n<!-- doctest-skip-all -->\n\n`.repeat(2),
};

test.each(Object.entries(contexts))('so is one after any key in %s, among many passages', (name, wrap) => {
  const { draft, fresh } = readerFor(name);
  const text = wrap(documents[name]);
  const keys = ['x', '\n', '', ' ', '(', '"', '#', '```\n', '*/'];
  draft(text);
  for (let at = 0; at < text.length; at += 7) {
    const key = keys[at % keys.length]!;
    const edited = text.slice(0, at) + key + text.slice(key ? at : at + 1);
    expect(plain(draft(edited)), edited).toEqual(plain(fresh(edited)));
    draft(text);
  }
});

test('a passage that has only moved is not parsed again', () => {
  const { draft } = readerFor('a.md');
  const text = '```js\nf() // => 1\n```\n';
  const [before, after] = [text, `Title\n\n${text}`].map((each) => draft(each).passages[0]!.examples[0]!);
  expect(after!.span.start - before!.span.start).toBe(7);
  expect(after!.kind === 'block' && after!.parsed).toBe(before!.kind === 'block' ? before!.parsed! : null);
});

test('a mark above a passage has it read again', () => {
  const { draft } = readerFor('a.md');
  const text = '```pycon\n>>> (1\n```\n';
  expect(draft(text).passages[0]!.faults).toHaveLength(1);
  expect(draft(`<!-- doctest: +SKIP -->\n${text}`).passages[0]!.faults).toEqual([]);
});
