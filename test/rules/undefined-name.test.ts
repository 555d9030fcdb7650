import { describe, expect, test } from 'vitest';
import { lint } from '../../core/index.js';
import { analyseText, check, text } from '../support/check.js';

const settings = { rules: { 'undefined-name': 'warn' } } as const;
const messages = (name, source, more = {}) =>
  lint(analyseText(name, text(source), { ...settings, ...more })).map(({ message }) => message);
/** The names that are reported. Each test of silence leaves one real fault in, to show that the rule looked. */
const missing = (name, source, more = {}) => messages(name, source, more).map((message) => message.split('`')[1]);
const fence = (code, info = 'js') => `\`\`\`${info}\n${code}\n\`\`\`\n\n`;
const example = (code, module = '') => `/**\n * @example\n * ${code.replaceAll('\n', '\n * ')}\n */\n${module}\n`;
const docstring = (code, module = '') => `"""\n${code}\n"""\n${module}\n`;

test('it is off by default', () => {
  check('a.rst', '>>> missing()\n', { examples: 1 });
});

describe('Python', () => {
  test('a renamed function is reported once, and the suggestion mends every use', () => {
    check(
      'a.py',
      text`
        def total(xs):
            """
            >>> "é😀" and totl([1])
                          ^^^^ undefined-name
            1
            >>> totl([])
            0
            """
      `,
      {
        settings,
        message: 'Did you mean `total`?',
        suggested: [
          'def total(xs):\n    """\n    >>> "é😀" and total([1])\n    1\n    >>> total([])\n    0\n    """\n',
        ],
      },
    );
  });

  test.each([
    ['builtins', '>>> print(len([]), __name__, ValueError)', ''],
    ['the last value', '>>> 1\n1\n>>> _\n1', ''],
    ['an earlier example', '>>> import os.path as p\n>>> for i in []: pass\n>>> p, i', ''],
    ['a comprehension and a walrus', '>>> [y := x for x in "a"], y', ''],
    ['a function that is defined before it is called', '>>> def f(): return g()\n>>> def g(): pass', ''],
    [
      "the module's private and conditional names",
      '>>> _a, b, c',
      '_a = 1\ntry:\n  import b\nexcept OSError:\n  c = 1',
    ],
    ['a global that a function sets', '>>> state', 'def init():\n  global state\n  state = 1'],
    ['a skipped example', '>>> frame = load(nowhere)  # doctest: +SKIP\n>>> frame', ''],
    ['an expected NameError', '>>> oops\nTraceback (most recent call last):\nNameError: oops', ''],
    ['a quoted annotation', ">>> def f(x: 'Later'): pass", ''],
    ["a type checker's functions", '>>> reveal_type(1)', ''],
    ['a listing without prompts', 'Given::\n\n    point = (1, 2)\n\n>>> point', ''],
  ])('it knows of %s', (_, code, module) => {
    expect(missing('a.py', docstring(`${code}\n>>> gone`, module))).toEqual(['gone']);
  });

  test.each([
    ["the module's star import", '', 'from os import *'],
    ["the example's star import", '>>> from os import *', ''],
    ['globals()', '', 'globals().update(table())'],
    ['exec', '>>> exec("gone = 1")', ''],
    ['setattr on the module', '', 'import sys\nsetattr(sys.modules[__name__], "gone", 1)'],
    ['the globals that testmod is given', '', 'import doctest\ndoctest.testmod(extraglobs={"gone": 1})'],
    ['a module that does not parse', '', 'def broken(:'],
  ])('it is silent where %s could supply a name', (_, code, module) => {
    expect(missing('a.py', docstring('>>> gone'))).toEqual(['gone']);
    expect(missing('a.py', docstring(`${code}\n>>> gone`, module))).toEqual([]);
  });

  test('it is silent where the runner may supply names', () => {
    const analysis = analyseText('a.py', docstring('>>> np'), settings);
    const python = () => ({ ...analysis.project.python(), suppliesNames: true });
    expect(lint(analysis)).toHaveLength(1);
    expect(lint({ ...analysis, project: { ...analysis.project, python } })).toEqual([]);
  });

  test('`setup` supplies names, and the message says so', () => {
    const python = { setup: 'import numpy as np', teardown: '' };
    expect(messages('a.rst', '>>> np, pd\n', { python })).toEqual([expect.stringMatching(/^`pd`.*`python.setup`/)]);
  });

  test('a docstring sees neither another docstring, nor locals, nor the names of its class', () => {
    const source = text`
      def f():
          """>>> first = 1"""
          local = 2
      class Box:
          size = 3
          def g(self):
              """>>> first, local, size, Box"""
    `;
    expect(missing('a.py', source)).toEqual(['first', 'local', 'size']);
  });

  test('a document is one scope, in order', () => {
    expect(messages('a.md', fence('>>> a = 1\n>>> b', 'pycon') + fence('>>> b = a', 'pycon'))).toEqual([
      expect.stringContaining('`b` is not defined at this point'),
    ]);
  });

  test("Sphinx's set-up counts wherever it stands", () => {
    expect(missing('a.rst', '>>> os, gone\n\n.. testsetup::\n\n   import os\n')).toEqual(['gone']);
  });

  test('a page of a manual may use what it describes', () => {
    const page = '.. module:: shapes\n\n.. py:function:: area(r)\n\n   >>> shapes, area(1), surface(1)\n';
    expect(missing('a.rst', page)).toEqual(['surface']);
  });

  test("a stub's variables have values", () => {
    expect(missing('a.pyi', docstring('>>> limit, gone', 'limit: int'))).toEqual(['gone']);
  });

  test('`noqa` does not reach it', () => {
    expect(missing('a.rst', '>>> gone  # noqa: F821\n')).toEqual(['gone']);
  });

  test('a broken example gives one finding, and its names still count', () => {
    check('a.rst', '>>> xs = [1, 2)\n              ^ syntax\n>>> xs\n', { settings });
  });
});

describe('JavaScript', () => {
  test('a renamed function', () => {
    check(
      'a.js',
      text`
        /**
         * @example
         * doubel(2) // => 4
           ^^^^^^ undefined-name
         */
        const double = (n) => n * 2;
      `,
      { settings, suggested: ['/**\n * @example\n * double(2) // => 4\n */\nconst double = (n) => n * 2;\n'] },
    );
  });

  test('an object at a prompt', () => {
    check('a.js', '// >>> { a: gone }\n            ^^^^ undefined-name\n// { a: 1 }\n', { settings });
  });

  test('the suggestion renames both tags of an element', () => {
    const module = 'export const Button = () => null;';
    const [finding] = lint(analyseText('a.jsx', example('const b = <Buton><i /></Buton>;', module), settings));
    expect(finding.suggestions[0].edits.map(({ text }) => text)).toEqual(['Button', 'Button']);
  });

  test.each([
    ['the language, Node and browsers', 'console.log(Math.PI, process, document);', ''],
    ['assertions', 'assert.ok(1); expect(1).toBe(1);', ''],
    [
      'patterns and hoisting',
      'f(); function f({ a, b: [c] }, ...d) { try {} catch (e) { return a + c + d + e; } }',
      '',
    ],
    ['keys, members and labels', 'top: for (;;) { ({ key: 1 }).member; break top; }', ''],
    ['a test for a name', 'if (typeof maybe) {}', ''],
    ['an assignment without a declaration', 'count = 1; globalThis.shared = count; shared;', ''],
    ['types', 'const a = <T,>(x: Unknown<T>): Other => x as Third;', ''],
    ["the module's private and imported names", 'hidden(other);', 'import other from "o"; const hidden = 1;'],
    ['re-exports', 'b(c);', 'export { a as b } from "a"; export * as c from "c";'],
    ['CommonJS exports', 'one(two);', 'exports.one = 1; module.exports = { two() {} };'],
    ['a default export, by the name of its file', 'myModule();', 'export default () => {};'],
  ])('it knows of %s', (_, code, module) => {
    expect(missing('my-module.ts', example(`${code}\ngone(); // => 1`, module))).toEqual(['gone']);
  });

  test('a comment sees the functions around it, and no others', () => {
    const source = `function a(earlier) {}\nfunction b(outer) {\nfunction c(sibling) {}\n${example('outer(earlier, sibling);')}}`;
    expect(missing('a.js', source)).toEqual(['earlier', 'sibling']);
  });

  test.each(['export * from "./all.js";', 'module.exports = require("./all");', 'const broken = ('])(
    'it is silent in a module with `%s`',
    (module) => {
      expect(missing('a.js', example('gone(); // => 1'))).toEqual(['gone']);
      expect(missing('a.js', example('gone(); // => 1', module))).toEqual([]);
    },
  );

  test('`setup` supplies names, and the message says so', () => {
    const javascript = { setup: 'import * as R from "./index.js"', teardown: '' };
    expect(messages('a.md', fence('R.add(S);'), { javascript })).toEqual([
      expect.stringMatching(/^`S`.*`javascript.setup`/),
    ]);
  });

  test('a function may use what a later block defines, and other code may not', () => {
    const source = fence('const f = () => late;\nearly;') + fence('const late = 1, early = 2;');
    expect(messages('a.md', source)).toEqual([expect.stringContaining('`early` is not defined at this point')]);
  });

  test('an ignored block is not checked but defines names; `no_run` is checked', () => {
    const source = fence('const a = hidden;', 'js ignore') + fence('a(shown);', 'js no_run');
    expect(missing('a.md', source)).toEqual(['shown']);
  });

  test('an expected ReferenceError', () => {
    expect(missing('a.md', fence('oops; // throws ReferenceError') + fence('gone;'))).toEqual(['gone']);
  });

  test("Node's modules need an import, except at a prompt", () => {
    expect(missing('a.md', fence('> path.sep\n"/"') + fence('fs.readFileSync("a");'))).toEqual(['fs']);
  });
});

test.each([
  ['const paths = [];', 'path'],
  ['const service = 1;', 'MyService'],
  ['const row1 = 1;', 'row2'],
  ['', 'parseISO'],
])('after `%s`, `%s` is no misspelling', (code, name) => {
  expect(messages('a.md', fence(`${code}\n${name}.x;`))).toEqual([expect.stringContaining('Define or import it')]);
});

test('every one of many unknown names is reported', () => {
  const source = Array.from({ length: 3000 }, (_, i) => example(`old${i}(); // => 1`, `function new${i}() {}`));
  expect(missing('a.js', source.join(''))).toHaveLength(3000);
});
