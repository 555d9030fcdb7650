import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyse, lint, projectFrom } from '../../core/index.js';
import { makeProject } from '../support/project.js';
import { analyseText, check, text } from '../support/check.js';

const fence = (label: string, code: string) => `\`\`\`${label}\n${code}\n\`\`\`\n`;
const rulesIn = (name: string, source: string) => lint(analyseText(name, source)).map(({ rule }) => rule);

describe('Python', () => {
  test('the error is placed after accents and an emoji', () => {
    check('a.rst', ">>> f('é😀',, 2)\n            ^ syntax\n");
  });

  test.each([0, 1, 2])('commented code in Chinese is checked, %i bytes further on too', (shift) => {
    const code = `return "${'a'.repeat(shift)}${'你好'.repeat(20)}"  # 问候`;
    expect(rulesIn('a.rst', `>>> ${code}\n`)).toEqual(['syntax']);
    check('a.rst', '>>> f("你好",, 2)  # 问候\n           ^ syntax\n');
  });

  test('reading goes on after an error', () => {
    check('a.rst', '>>> f(,)\n      ^ syntax\n>>> g()\n>>> h(,)\n      ^ syntax\n', { examples: 3 });
  });

  test.each(['print "hello"', 'return 1', 'break', 'def f(a, a): pass', 'f(a=1, 2)', '1 = x', 'x = (1,', "'open"])(
    '`%s` is an error',
    (code) => expect(rulesIn('a.py', `"""\n>>> ${code}\n"""\n`)).toEqual(['syntax']),
  );

  test.each([
    'await fetch()',
    'type Pair[T] = tuple[T, T]',
    'f"{x!r:>{width}}"',
    'match = 1',
    '# only a comment',
    '...',
  ])('`%s` is none', (code) => check('a.py', `"""\n>>> ${code}\n"""\n`));

  test('+SKIP and an expected SyntaxError silence it', () => {
    check('a.rst', '>>> f(<your key>)  # doctest: +SKIP\n');
    check('a.rst', '>>> 1 +\nTraceback (most recent call last):\nSyntaxError: invalid syntax\n');
  });

  test('a page may show tab completion, or Python 2 if that is its subject', () => {
    check('a.rst', '>>> frame.<TAB>\nframe.index\n');
    check('a.rst', "New in Python 2.5\n=================\n\n>>> print 'a'\na\n");
    expect(rulesIn('a.rst', "Usage\n=====\n\n>>> print 'a'\na\n")).toEqual(['syntax']);
  });

  test.each([
    'python3 producer.py',
    'cat /tmp/state.json && echo',
    'shop migrations new orders --auto',
    'pip install shop',
    'fetch(url, auth=auth, ...)',
    'Session(…, timeout=3)',
    "payload = {'sub': '123', ...}",
  ])('a page that no runner collects may show `%s` under a prompt', (code) => {
    const page = `>>> ${code}\n`;
    expect(rulesIn('a.rst', page)).toEqual([]);
    expect(rulesIn('a.py', `"""\n${page}"""\n`)).toEqual(['syntax']);
    const root = makeProject({ 'pytest.ini': '[pytest]\naddopts = --doctest-glob=*.rst\n' });
    const path = join(root, 'a.rst');
    const findings = lint(analyse({ path, text: page }, projectFrom({}, root, path)));
    expect(findings.map(({ rule }) => rule)).toEqual(['syntax']);
  });

  test.each(['imprt os', 'from os imprt path', 'total = a b', 'x y', 'f(1,, 2)', 'a b -c + 1'])(
    'but not `%s`',
    (code) => expect(rulesIn('a.rst', `>>> ${code}\n`)).toEqual(['syntax']),
  );
});

describe('JavaScript', () => {
  test('in an @example with a claim', () => {
    check(
      'a.js',
      text`
        /**
         * @example
         * add(1 2);
                 ^ syntax
         * // => 3
         */
      `,
    );
  });

  test('a changelog shows what once was', () => {
    expect(rulesIn('CHANGELOG.md', '```js\nadd(1 2)\n```\n')).toEqual([]);
    expect(rulesIn('release_notes.md', '```js\nadd(1 2)\n```\n')).toEqual([]);
  });

  test('under a REPL prompt', () => {
    check('a.md', '```js\n> add(1 2)\n        ^ syntax\n3\n```\n');
  });

  test("a command of Node's REPL is no code, and a chain without its head is wrong there", () => {
    check('a.md', '```js\n> .load ./setup.js\n> .exit\n```\n', { examples: 0 });
    check('a.md', '```js\n> .map(f)\n  ^ syntax\n[1]\n```\n');
  });

  test('an unfenced @example without a claim or a declaration may be anything', () => {
    check('a.js', '/**\n * @example\n * GET /users/:id -> 200\n */\n', { examples: 0 });
    expect(rulesIn('a.js', '/**\n * @example\n * const user = get(1 2)\n */\n')).toEqual(['syntax']);
  });

  test.each([
    ['a bare object', '{\n  width: 1,\n  height: 2\n}'],
    ['a shader', '// In the shader:\nuniform Light {\n  vec3 colour;\n};'],
    [
      'a sentence whose last line starts with a keyword',
      'const a = 1;\n\nThis follows the pattern that we took\nfrom lib/cache.js.',
    ],
    ['a diagram', '+------+   +------+\n| Left |-->| Right |\n+------+   +------+'],
    ['a request above the code', "GET http://localhost/?a=1\nrequest.query\n=> { a: '1' }"],
    ['optional arguments in an assignment', 'app.jar = new Jar(app, keys[, options]);'],
    ['the slots of a template', 'const a = 1;\n${ imports };\nrun(() => {\n  ${ body }\n});'],
    ['words in a comment between braces', 'const map = new Map({ // its options });\nmap.draw();'],
    ['the type of an array', 'Key[] // the keys'],
    ['an ellipsis with a remark in brackets', 'function f() {\n  g();\n  ... (see the code above)\n}'],
    ['`async` in an interface', 'interface Reader {\n  async read(size: number): Bytes;\n}'],
    ['a class with commas between its fields', 'class Entry {\n  name: string, // in full\n  size: number,\n}'],
    ['an object with signatures', 'app.store = {\n  get(key): Promise<unknown>,\n  drop(key): void,\n};'],
    ['an alias under its full name', 'type Lib.Types.Options = {\n  name: string;\n}'],
    ['output under an empty claim', 'console.log(error);\n// =>\nlib.Failure: it broke [ 7 ]'],
    ['properties', 'width: 1,\nheight: 2,'],
    ['a method', 'async load(path) {\n  return read(path);\n}'],
    ['a class member', 'private readonly size = 1;'],
    ['a signature', 'parse(text: string, options?: Options): Node'],
    ['a signature with an owner', 'list.add(item: T): void'],
    ['a signature with an owner and an omitted body', 'Box.from<T>(\n  value: T\n): Box<T> { ... }'],
    ['a comment for the body of an `if`', 'function f() {\n  if (done) // tidy up\n}'],
    ['a comment for the body of an `else`', 'if (done) stop();\nelse // go on'],
    ['an ellipsis in a comment between braces', "on('end', () => { // ...  });"],
    ['a claim that goes on without slashes', "split('a') // => {\n  head: 'a',\n  rest: []\n}"],
    ['JSX siblings with comments', '// short\n<A></A>\n\n// long\n<A b="c">\n  {d}\n</A>'],
    ['a placeholder for a method', 'client\n  .<some method(s)>()\n  .send()'],
    ['a command with a variable in front', 'DEBUG=app node ./app.js'],
    ['a comment for a value in parentheses', 'function App() {\n  return (\n    // the markup\n  );\n}'],
    ['a pattern that is only declared', 'export const {\n  add,\n  // ...\n}: Library'],
    ['a property over two lines', "import { test } from 'a';\n\nonEntry: (name) =>\n  test(name),"],
    ['the shape of an object', '{\n  name: String | Function,\n  load: Async Function\n}'],
    ['an error as old Node prints it', "{ cause: { [Error: not found] code: 'X' } }"],
    ['words in brackets', 'serve([request handler]);'],
    ['a signature with an arrow to a primitive', 'load(path: string, { size: number, name?: string }) => void'],
    ['a printed object over several lines', 'find() === [{\n  at: Point {\n    x: 1\n  }\n}]'],
    ['a word on what is thrown', 'parse({}) throws Error'],
    ['a long result behind a mark', 'console.log(bytes(4));\n> Uint8Array(4) [\n    1, 2,\n    3, 4\n  ]'],
    ['a block that starts halfway', '  // ...\n} catch (error) {\n  report(error);\n}'],
    ['optional arguments', 'open(path[, mode])'],
    ['a type', '{ name: string; tags?: string[] }'],
    ['`...` for statements', 'function f() {\n  ...\n}'],
    ['`...` for arguments', 'start(...)'],
    ['`...` for a value', 'const config = ...;'],
    ['`...` among properties', 'start({\n  port: 1\n  ...\n})'],
    ['a comment for a value', 'const key = /* your key */;'],
    ['a placeholder in angle brackets', 'connect(<your token>);'],
    ['a generic type for a value', 'connect({ topics: <Array<String>> });'],
    ['two question marks for a value', 'assert.deepEqual(next().value, ??);'],
    ['an abridged class that stops short', 'class Context {\n  ...\n  params = 1;'],
    ['top-level return and await', 'await start();\nreturn 1;'],
    ['two variants', "const fs = require('fs');\n// or\nconst fs = await import('fs');"],
    ['two default exports', 'export default 1;\nexport default 2;'],
    ['a shell line', '$ npm install left-pad\nconst pad = require("left-pad");'],
    ['prose between statements', 'start();\nThen stop it again:\nstop();'],
    ['a chain without its head', '.then((value) => value)'],
    ['a case', "case 'a':\n  break;"],
    ['types in a js fence', 'const size: number = 1;'],
    ['JSX siblings', '<A />\n<B />'],
    ['defaults in an interface', 'interface Options {\n  strict: boolean = false;\n}'],
    ['members with their owner', 'interface File {\n  file.size: number;\n}'],
    ['an alias without `type`', 'Options = {\n  name: string;\n  size: number;\n}'],
    ['an arrow before an omitted body', 'class Box<T> {\n  open(key: Key): T => { ... }\n}'],
    ['a keyword as the name in a signature', 'function with(\n  ...keys: Key[],\n  last: Key\n): Box;'],
    ['a typed parameter as an argument', 'open((key: String), { force: Boolean });'],
    ['comments for types', 'type Kind<T> = T extends /* a test */ ? /* the answer */ : never;'],
    ['sentences with emphasis', 'if (done) {\n  ... _nothing_ is left, and so we\n  ... stop **right here**.\n}'],
    ['a signature with types for parameters', 'add(Tree, Array<Node>): Tree;\nanyOf(keys[]): List;'],
    ['a signature with an arrow', 'export function later(run: () => void) => Promise<void>'],
    ['a call with typed parameters', 'const [get: Getter<T>] = createCell<T>(\n  value: T,\n  name?: string\n)'],
    ['Flow', 'type Point = {| x: number |};'],
    ['a tree of files', 'src/\n├── a.js\n└── b.js'],
    ['a block that is cut short', 'const ask = prompt((config) => {\n  const size = 1;\n  // ...'],
    ['the keyword for any function', 'when(ready, function);'],
    ['a printed object inside another', "{\n  entry: Entry { name: 'a' },\n  path: join(a)\n}"],
    ['results after arrows', 'const pair = [\n  f(1),\n] => [true, false]\nlog(1); -> logs once'],
    ['a printed error', 'check(1);\nRangeError: expected { a: 1 } to be small\n    at check (a.js:1:1)'],
    ['a sentence that ends in an object', "parse(form);\nparse should return { file: 'a', size: 1 }"],
    ['an item of a list', "route('/a', page),\n// the file\n\nexport function load() {}"],
    ['markup after a statement without a semicolon', 'const size = 1\n\n<Box size={size} />'],
    ['markup in a function without semicolons', 'function f() {\n  g()\n  // now\n  <Box />\n}'],
    ['an opening tag', '<Board columns={[1, 2]}>'],
    ['markup that is cut short', 'function f() {\n  return (\n    <h1>\n      {count}\n      ...'],
    ['a head without its body', 'if (size === undefined)'],
    ['`...` for a body', 'if (!names.length) ...'],
    ['an applied type', "Paths<{ a: { b: 1 } }>\n  = 'a.b'"],
    ['optional marks', 'const user = load(key, options?)\ndraw({\n  color: red(),\n  width?: 1,\n})'],
    ['a default that is exported from elsewhere', "export page from './page.js';"],
    ['a constant without its value', 'const coverage;\nreport(coverage);'],
    ['a date', '2017-03-14T14:10:20.391'],
    ['a command', 'tool --preload some-module/register'],
    ['printed values', '{ error: [Error: no such file],\n  at: Thu May 28 2015 16:21:25 GMT+0000 (UTC) }'],
    ['words in square brackets', 'serve(\n  [the base class],\n  options\n);'],
    ['a slot of a template', 'if ({{name}}.is(error)) stop();'],
    ['a mapping', 'state.line → state.current() === LINE'],
    ['markup beside a placeholder', 'start(...);\nconst item = (\n  <li>\n    <b>a</b>\n  </li>\n);'],
    ['a law', 'map(id, xs) = xs'],
    ['a printed object', 'Point { x: 1, y: 2 }'],
    ['an underline', 'let a = b;\n~~~ not allowed'],
    ['an error shown on purpose', 'let 1a; // SyntaxError'],
  ])('%s is accepted', (_name, code) => check('a.md', fence('js', code)));

  test.each([
    ['a missing comma', 'start({\n  port: 1\n  host: "a"\n})'],
    ['a missing bracket', 'start(function () {\n  run();\n}'],
    ['a stray bracket', 'const xs = [1, 2]];'],
    ['an open string', "const name = 'a;"],
    ['a declaration without a name', 'const = size();'],
    ['a property of three words', 'start({\n  clock: new Clock Clock(),\n})'],
    ['an error before an ellipsis', 'start((a b) => {\n  // ...'],
    ['an error in the body of a typed function', 'function f(a: A): B {\n  return g(a a);\n}'],
    ['an error in an interface', 'interface A {\n  size: ;\n}'],
    ['an error in a class with fields', 'class A {\n  size: number = 1;\n  f() { g(a a); }\n}'],
    ['an error in a typed callback', 'on((event: Event, size: number) => {\n  g(a a);\n});'],
    ['a mistyped keyword', 'cosnt size = 1;'],
    ['an error beside a placeholder', 'start(...);\nstop(1 2);'],
    ['an error in a bare object', '{\n  width: px(1)\n  height: px(2),\n  depth: 3\n}'],
  ])('%s is an error', (_name, code) => expect(rulesIn('a.md', fence('js', code))).toEqual(['syntax']));

  test.each(['js ignore', 'js skip', 'ts,ignore', 'sh', 'text', 'diff', 'json'])('a fence marked `%s`', (label) => {
    check('a.md', fence(label, 'const = ;'));
  });

  test('the paragraph above may say that the code is not valid', () => {
    check('a.md', `This is a syntax error:\n\n${fence('js', 'const = ;')}`);
    expect(rulesIn('a.md', `A syntax error is reported.\n\nUsage:\n\n${fence('js', 'const = ;')}`)).toEqual(['syntax']);
  });

  test('`no_run` is still checked', () => {
    expect(rulesIn('a.md', fence('js no_run', 'const = ;'))).toEqual(['syntax']);
  });

  test('`*\\/` is read as written, then as the end of an inner comment', () => {
    check('a.js', '/**\n * @example\n * const all = /a*\\/b/;\n */\n', { examples: 1 });
    check('a.js', '/**\n * @example\n * const size = /* px *\\/ 1;\n */\n', { examples: 1 });
  });
});

test.each([
  ['>>> with lock:\n   ...     # It is held here.', 'syntax'],
  ['>>> letters() ->\n      a, b', 'syntax'],
  ['>>> fail()\n     ...\n   OSError: gone', 'prompt-spacing'],
])('a sketch is accepted where Sphinx only shows it: %s', (code, rule) => {
  expect(rulesIn('a.rst', `Like this::\n\n   ${code}\n`)).toEqual([]);
  expect(rulesIn('a.rst', `.. doctest::\n\n   ${code}\n`)).toEqual([rule]);
});

describe('a fence that is not closed', () => {
  test.each([
    ['js', 'f(1);'],
    ['js', 'f(1); // => 1'],
    ['python', 'f(1)  # => 1'],
  ])('is named as that, and gets no repair (%s: %s)', (label, code) => {
    const page = `\`\`\`${label}\n${code}\n\nThen call it again:\n\n${fence(label, 'g(2)')}`;
    const findings = lint(analyseText('a.md', page));
    expect(findings).toMatchObject([{ rule: 'syntax', message: expect.stringContaining('no closing fence') }]);
    expect(page.slice(findings[0]!.span.start)).toBe(fence(label, 'g(2)'));
    expect(findings[0]!.suggestions ?? []).toEqual([]);
  });

  test('is not seen in a string that holds a fence', () => {
    const page = '````python\npage = """\n```js\nf()\n```\n"""\nlen(page,, 1)\n````\n';
    expect(lint(analyseText('a.md', page))).toMatchObject([{ message: expect.stringContaining('too many') }]);
  });
});
