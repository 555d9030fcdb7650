import { describe, expect, test } from 'vitest';
import { applyEdits, lint, type CodeBlock } from '../../core/index.js';
import { analyseText, check } from '../support/check.js';

const fence = (label: string, code: string) => `\`\`\`${label}\n${code}\n\`\`\`\n`;
const blockIn = (source: string, name = 'a.md') => analyseText(name, source).passages[0]!.examples[0] as CodeBlock;
const squeezed = (code: string | undefined) => code?.replace(/[\s;]+/g, ' ').trim();

test.each([
  ['js', "use([\n  'a.js'\n  'b.js'\n])", "use([\n  'a.js',\n  'b.js'\n])", "A comma is missing after `'a.js'`"],
  ['js', 'f({\n  a: 1\n  [b]: 2\n})', 'f({\n  a: 1,\n  [b]: 2\n})', 'A comma is missing after `1`'],
  ['js', 'f({\n  a: {};\n})', 'f({\n  a: {},\n})', '`;` should be a comma'],
  ['js', 'log(a ?? b;', 'log(a ?? b);', '`)` is missing after `b`'],
  ['js', 'f(() => {\n  g():\n})', 'f(() => {\n  g();\n})', '`:` should be a semicolon'],
  ['js', 'log(f(1);', 'log(f(1));', '`)` is missing after `)`'],
  ['js', 'const xs = [1, 2]];', 'const xs = [1, 2];', 'There is one `]` too many'],
  ['js', 'f({ a: 1 ]);', 'f({ a: 1 });', '`]` should be `}`'],
  [
    'js',
    'function f() {\n  if (a) {\n    g();\n  h();\n}',
    'function f() {\n  if (a) {\n    g();\n  }\n  h();\n}',
    '`}` is missing after `;`, 2 lines above',
  ],
  ['js', "f('a);", "f('a');", "`'` is missing after `'a`"],
  ['js', 'import a from ‘a’;', "import a from 'a';", 'straight quotes'],
  ['js', 'cosnt size = 1;', 'const size = 1;', '`cosnt` should be `const`'],
  ['js', 'it(() => {\n  await f(x);\n});', 'it(async () => {\n  await f(x);\n});', 'is not `async`'],
  ['js', 'const f = () => throw error;', 'const f = () => { throw error };', 'needs braces'],
  ['js', 'run(f(key: 1));', 'run(f({key: 1}));', 'Braces are missing'],
  ['js', 'start(...);\nstop(1 2);', 'start(...);\nstop(1, 2);', 'A comma is missing'],
  ['js', '- f(1);\n+ f(1 2);', '- f(1);\n+ f(1, 2);', 'A comma is missing'],
  ['python', 'def f(x)\n    return x', 'def f(x):\n    return x', 'A colon is missing after `)`'],
  ['python', "a = {\n    'b': 'c'\n    'd': 1\n}", "a = {\n    'b': 'c',\n    'd': 1\n}", "after `'c'`"],
  ['python', 'def f():\n    await g()', 'async def f():\n    await g()', 'is not `async`'],
  ['python', 'improt os', 'import os', '`improt` should be `import`'],
  ['python', 'print "a"', 'print("a")', '`print` needs parentheses'],
  ['python', 'if a = 1:\n    f()', 'if a == 1:\n    f()', '`=` should be `==`'],
  ['python', '@task():\ndef f(): pass', '@task()\ndef f(): pass', 'one `:` too many'],
])('%s: %j is repaired', (label, code, repaired, message) => {
  const source = fence(label, code);
  const findings = lint(analyseText('a.md', source));
  expect(findings).toMatchObject([{ rule: 'syntax', message: expect.stringContaining(message), fix: undefined }]);
  expect(applyEdits(source, findings[0]!.suggestions![0]!.edits)).toBe(fence(label, repaired));
});

test('a repair keeps the margin and the line ends of its comment', () => {
  const comment = (end: string) => `/**\n * @example\n * const a = f({\n *   b: 1,${end}\n */\n`;
  check('a.js', comment('\n *   c: 2\n        ^ syntax'), { suggested: [comment('\n *   c: 2\n * })')] });
});

test('a URL without quotes is no comment that stands for a value', () => {
  expect(lint(analyseText('a.md', fence('js', 'f([\n  g(https://a.example/b),\n])')))).toMatchObject([
    { rule: 'syntax' },
  ]);
});

describe('a block that no small repair explains', () => {
  const items = (count: number) => fence('js', `f([\n${'  1\n'.repeat(count)}])`);

  test('takes more than three edits', () => {
    expect(lint(analyseText('a.md', items(4)))[0]!.suggestions![0]!.edits).toHaveLength(3);
    check('a.md', items(5));
    expect(blockIn(items(5))).toMatchObject({ notUnderstood: true, broken: false });
  });

  test('is a finding under `strict`, or if it holds a claim', () => {
    const messages = (source: string, strict: boolean) =>
      lint(analyseText('a.md', source, { strict })).map(({ message }) => message);
    expect(messages(items(5), true)).toEqual([expect.stringContaining('was not understood')]);
    expect(messages(fence('js', 'f(a ? ?); // => 1'), false)).toEqual([expect.stringContaining('makes a claim')]);
    expect(messages(fence('py', 'f(a ? ?)\n#> 1'), false)).toEqual([expect.stringContaining('makes a claim')]);
    expect(messages(fence('js', 'f(...)'), true)).toEqual([]);
  });
});

test.each([
  ['ts', "- import { a } from 'old'\n+ import { a } from 'new'", "import { a } from 'new'"],
  ['js', '- f(1)\n+ g(1)', 'g(1)'],
  ['js', 'f(); // [!code --]\ng();', 'g()'],
  ['js', '---f();---\nexport +++async+++ function g() {}', 'export async function g() {}'],
  ['js', 'const url = {{ url_for("a")|tojson }}', 'const url = ǃ'],
  ['js', 'f(<your key>, ...)', 'f(ǃ, )'],
  ['js', 'plugins: [f()],', '({plugins: [f()], })'],
  ['ts', 'optional retries: number;', ''],
  ['ts', 'échelle: Scale[];', 'abstract class ǃ extends ǃ {échelle: Scale[] }'],
  ['ts', 'export const make: Maker<\n  typeof a\n>', ''],
  ['python', 'f(a=1, ...)', 'f(a=1, )'],
  ['python', 'key = <your key>', 'key = ǃ'],
  ['python', 'def f():\n    # Your code.\nf()', 'def f(): ǃ f()'],
  ['python', '%pip install a\nimport a', 'import a'],
  ['python', "'a': f(),", "{'a': f(), }"],
  ['python', 'except KeyError:\n    f()', 'try: pass except KeyError: f()'],
  ['python', 'connect(host: str, port: int = 1) -> Link', ''],
  ['python', '  def f():\n-     g()\n+     h()', 'def f(): h()'],
  ['python', 'return f()', 'return f()'],
])('%s: the sketch %j is read as a program', (label, code, program) => {
  check('a.md', fence(label, code));
  const { isSketch, readable } = blockIn(fence(label, code));
  expect([isSketch, squeezed(readable?.source.text)]).toEqual([true, program]);
});

test('a name in the readable form leads back to its place', () => {
  const source = fence('js', '- old(<key>)\n+ fresh(<key>, later)');
  const { source: program } = blockIn(source).readable!;
  expect(program.toFile(program.text.indexOf('later'))).toBe(source.indexOf('later'));
});

describe('marks and conventions', () => {
  const broken = 'f(1 2)';

  test.each([
    ['`example-bad`', fence('js example-bad', broken)],
    ["another tool's comment", `<!-- ts-docs-verifier:ignore -->\n${fence('ts', broken)}`],
    ["TypeDoc's signature", `### f\n\n${fence('ts', broken)}\nDefined in: [a.ts:1](a.ts)\n`],
    [
      'an MDX comment',
      `{/* Hidden:\n\n${fence('ts', broken).trimEnd()} */}\n\nSee \`f(1 2)\`.\n\n${fence('ts', 'f()')}`,
    ],
  ])('%s silences a block', (_name, source) => check('a.mdx', source));

  test("an example on TypeDoc's page is checked", () => {
    const source = `Defined in: [a.ts:1](a.ts)\n\n## Example\n\n${fence('ts', broken)}`;
    expect(lint(analyseText('a.md', source))).toMatchObject([{ rule: 'syntax' }]);
  });

  test('`skipWords` adds fence words', () => {
    check('a.md', fence('js draft', broken), { settings: { skipWords: ['draft'] } });
    expect(lint(analyseText('a.md', fence('js draft', broken)))).toMatchObject([{ rule: 'syntax' }]);
  });

  test('a near miss of a fence word is a finding, and its block does not run', () => {
    check('a.md', '```js norun\n      ^^^^^ directive\nf();\n```\n', { suggested: [fence('js no_run', 'f();')] });
    expect(blockIn(fence('js norun', 'f();')).skip).toContain('norun');
    expect(blockIn(fence('py ingore', 'f()')).skip).toContain('ingore');
    check('a.md', fence('js snip title="norun" twoslash', 'f();'));
  });

  test('a reST `::` block never gets a finding, and a labelled one does', () => {
    check('a.rst', `So::\n\n   ${broken}\n`, { settings: { strict: true } });
    check('a.rst', `.. code-block:: python\n\n   ${broken}\n       ^ syntax\n`);
  });

  test.each([
    ['a.rst', '.. invisible-code-block: python\n\n   x = 1\n'],
    ['a.md', '<!-- invisible-code-block: python\nx = 1\n-->\n'],
    ['a.md', '% invisible-code-block: python\n%\n% x = 1\n'],
  ])("Sybil's invisible block in %s: %j", (name, source) => {
    expect(blockIn(source, name)).toMatchObject({
      source: { text: 'x = 1' },
      directive: { name: 'invisible-code-block' },
    });
  });
});

test('what is inside a string does not count towards the limits', () => {
  check('a.md', fence('js', `const a = '${'('.repeat(300)}', b = \`${'a + '.repeat(5000)}\`;`));
});

test('the syntax of Python 3.15, and a docstring as 3.13 dedents it', () => {
  check('a.rst', '>>> lazy import json\n>>> [*row for row in rows]\n');
  const source = 'def f():\n    """>>> f(\n    ... )\n    1\n    """\n';
  check('a.py', source);
  expect(analyseText('a.py', source).passages[0]!.examples).toMatchObject([{ want: { text: '1' } }]);
});

test('a bracket that Python leaves open is reported on its own line', () => {
  check('a.md', '```python\ndef area(side:\n            ^ syntax\n    return side * side\n```\n');
});
