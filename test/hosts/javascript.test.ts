import { expect, test } from 'vitest';
import { analyseText, check, text } from '../support/check.js';

const sourcesIn = (name: string, source: string) =>
  analyseText(name, source).passages.flatMap(({ examples }) => examples.map((example) => example.source.text));

test.each([
  ['a starred comment', '/**\n * >>> f(1)\n */'],
  ['a comment without stars', '/*\n   >>> f(1)\n*/'],
  ['a comment on one line', '/** >>> f(1) */'],
  ['`//` lines', '// >>> f(1)\n// 2'],
  ['`///` lines', '/// >>> f(1)\n/// 2'],
  ['a transcript behind `//.`', '//. > f(1)\n//. 2'],
  ['an @example', '/**\n * @example\n * f(1)\n * @param x the thing\n */'],
  ['an @example on the line of its tag', '/** @example f(1) */'],
  ['an @example with a caption', '/**\n * @example <caption>One\n * call</caption>\n * f(1)\n */'],
  ['a TSDoc title and fence', '/**\n * @example Calling it\n * Like so:\n * ```ts\n * f(1)\n * ```\n * Done.\n */'],
  ['a fence outside any @example', '/**\n * ```js\n * f(1)\n * ```\n */'],
])('%s', (_name, source) => expect(sourcesIn('a.js', source)).toEqual(['f(1)']));

test.each([
  ['a string', 'const help = "/** >>> f(, */";'],
  ['a template', 'const help = `\n// >>> f(,\n`;'],
  ['a regular expression', 'const prompt = /\\/* >>> f(,\\)/; // */'],
  ['a comment after code', 'x = y; // >>> f(,'],
  ['a banner', '// >>> Helpers <<<\n// >>>>>>>>>>>>>>'],
  ['a doc comment that is commented out', '// /**\n//  * ```js\n//  * f(1);\n//  * ```\n//  */'],
  ['a quotation', '// > Never change a running system\n// as they say'],
  ['a fence of another language', '/**\n * @example\n * ```sh\n * >>> f(,\n * ```\n */'],
])('%s holds no example', (_name, source) => check('a.js', source, { examples: 0 }));

test('`>>>` right under a call of `console` shows its output, unless it stands above a function', () => {
  expect(sourcesIn('a.js', 'console.log(rows);\n// >>> [{ id: 1 }, ...]\nconst next = 1;')).toEqual([]);
  expect(sourcesIn('a.js', "console.log('a');\n// >>> f(1)\n// 2\nfunction f() {}")).toEqual(['f(1)']);
  expect(sourcesIn('a.js', 'const f = (n) => twice(n);\n// >>> f(1)\n// 2\n')).toEqual(['f(1)']);
});

test('a decorator does not end an @example', () => {
  expect(sourcesIn('a.ts', '/**\n * @example\n * @Component({})\n * class A {}\n */')).toEqual([
    '@Component({})\nclass A {}',
  ]);
});

test('a file that does not parse is checked to its end', () => {
  const source = 'function (\n/**\n * >>>f(1)\n */\n';
  check('a.ts', source.replace('(1)\n', '(1)\n   ^^^ prompt-spacing\n'), { fixed: source.replace('>f', '> f') });
});

test('JSX in a .js file, and Flow types, hide no comment', () => {
  expect(sourcesIn('a.js', "const a = <p>it's</p>;\n/** >>> f(1) */")).toEqual(['f(1)']);
  expect(sourcesIn('a.js', 'function f(x: ?number) {}\n/** >>> f(1) */')).toEqual(['f(1)']);
});

test('a declaration file is checked', () => {
  const { passages } = analyseText('a.d.ts', '/** >>> f(1) */\nexport function f(n: number): void;');
  expect(passages[0]!.name).toBe('f');
});

test.each([
  "const a = '/** >>> no() */';",
  'const a = "it\'s \\" /** >>> no() */";',
  'const a = `\n/** >>> no() */`;',
  "const a = /'/, b = /[/** >>> no() */]/;",
  'const a = <p>/** @example no() */</p>;',
  '#!/usr/bin/env node /** >>> no() */',
])('what only looks like a comment is none: %s', (code) => {
  expect(sourcesIn('a.js', `${code}\n/** >>> f(1) */\nconst half = a / 2;`)).toEqual(['f(1)']);
});

test('a fence in a comment may hold Python', () => {
  const [passage] = analyseText('a.js', '/**\n * ```pycon\n * >>> 7 // 2\n * 3\n * ```\n */').passages;
  expect(passage!.examples).toMatchObject([{ language: 'python', want: { text: '3' } }]);
});

test('a transcript has continuations of input and of output', () => {
  const source = text`
    //. > pairs([1,
    //. .        2])
    //. [ [1],
    //. . [2] ]
    //. > boom()
    //. ! TypeError: no
    //. And prose goes on here.
  `;
  expect(analyseText('a.js', source).passages[0]!.examples).toMatchObject([
    { style: 'repl', source: { text: 'pairs([1,\n       2])' }, want: { text: '[ [1],\n[2] ]' } },
    { source: { text: 'boom()' }, want: { text: '! TypeError: no' } },
  ]);
});
