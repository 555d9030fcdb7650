import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findDocstrings } from '../../core/hosts/python/docstrings.js';
import { decodeString } from '../../core/hosts/python/strings.js';
import { analyseText, check, text } from '../support/check.js';

const namesIn = (source: string) => analyseText('a.py', source).passages.map(({ name }) => name);

test('modules, classes, methods, nested functions and `__test__`', () => {
  const source = text`
    #!/usr/bin/env python
    """>>> 1"""
    class Box:
        '>>> 2'
        @property
        def size(self, default: "a:b" = {1: 2}) -> int:  # a comment
            """>>> 3"""
            async def inner(): """>>> 4"""
    help = """>>> 5"""
    other = """>>> 6"""
    __test__ = {"more": """>>> 7""", "help": help}
  `;
  expect(namesIn(source)).toEqual(['', 'Box', 'Box.size', 'Box.size.inner', '__test__.help', '__test__.more']);
  expect(analyseText('a.py', source).passages[3]!.docstring).toMatchObject({ nested: true });
});

test.each([
  ['a string after a statement', 'import os\n""">>> f(,"""'],
  ['an f-string', 'def f():\n    f""">>> f(,"""'],
  ['bytes', 'def f():\n    b""">>> f(,"""'],
  ['a string that is formatted', 'def f():\n    """>>> f(,""" % x'],
  ['a comment', '# >>> f(,'],
  ['a definition inside a string', `code = '''\ndef f():\n    """>>> f(,"""\n'''`],
])('%s is no docstring', (_name, source) => check('a.py', source, { examples: 0 }));

test('a module that does not parse is checked to its end', () => {
  expect(namesIn('def broken(:\n    x = "open\ndef f():\n    """>>> 1"""\n')).toEqual(['f']);
});

test('a position after escapes is that in the file', () => {
  check('a.py', '"""\n>>> f("\\u00e9\\N{BULLET}",, 1)\n                         ^ syntax\n"""\n');
});

const judge = `
import ast, json, sys
def docstrings(path):
    nodes = ast.walk(ast.parse(open(path, encoding="utf-8").read()))
    owners = [node for node in nodes if isinstance(node, (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef))]
    return sorted(filter(None, (ast.get_docstring(owner, clean=False) for owner in owners)))
json.dump([docstrings(path) for path in json.load(sys.stdin)], sys.stdout)
`;

test("the docstrings of Python's own library are those that `ast` finds", () => {
  const where = 'import sysconfig; print(sysconfig.get_path("stdlib"))';
  const library = execFileSync('python3', ['-c', where], { encoding: 'utf8' }).trim();
  const paths = readdirSync(library)
    .filter((name) => name.endsWith('.py'))
    .map((name) => join(library, name));
  const answer = execFileSync('python3', ['-c', judge], { input: JSON.stringify(paths), maxBuffer: 1e9 });
  const expected = JSON.parse(answer.toString());
  expect(paths.length).toBeGreaterThan(100);
  paths.forEach((path, index) => {
    const source = readFileSync(path, 'utf8');
    const found = findDocstrings(source)
      .filter(({ owner }) => ['module', 'class', 'function'].includes(owner))
      .map(({ literals }) => decodeString(source, literals).text);
    expect(found.filter(Boolean).sort(), path).toEqual(expected[index].sort());
  });
});

test('a string that is assigned to a `__doc__` is checked', () => {
  const source = 'f.__doc__ = """\n>>>f(1)\n"""\ng.__doc__ = """\n>>> g(%s)\n""" % arguments\n';
  check('a.py', source.replace('(1)\n', '(1)\n^^^ prompt-spacing\n'), {
    fixed: source.replace('>f', '> f'),
    examples: 2,
  });
});
