// Generates files whose examples are nearly right, since that is where parsers and fixes go wrong.
import fc from 'fast-check';

const one = <T>(...values: T[]) => fc.constantFrom(...values);

const python = [
  'x = 1',
  'x',
  'f(1,',
  '2)',
  'if x:',
  '    pass',
  'else:',
  'def f():',
  '@cache',
  'print("é😀")',
  "s = '''a",
  "b'''",
  "split('a\\nb')",
  "'a\\\\b'",
  'y = \\',
  '# note',
  'f(,)',
  '',
];
const javascript = [
  'const x = 1',
  'f(1,',
  '2)',
  'if (x) {',
  '}',
  '.then(g)',
  '"é😀"',
  '`a',
  'b`',
  '/a*\\/',
  'f(1 2)',
  '',
];
const directives = ['+SKIP', 'SKIP', '+ellipsis', '+ELIPSIS', '+ SKIP', '+SKIP  # why', ''];
const output = [
  '1',
  'Some prose, here.',
  '...',
  '...more',
  '<BLANKLINE>',
  '<blank line>',
  'Traceback (most recent call last):',
  'Traceback (most recent call last)',
  'KeyError: 1',
  '```',
  '```pycon',
  '@example',
  '// => 1',
  '.. doctest::',
  '',
];
const indent = one('', '', '', '', '', ' ', '  ', '    ', '\t');
const prompt = one(
  '>>> ',
  '>>> ',
  '>>> ',
  '... ',
  '... ',
  '>>>',
  '...',
  '>> ',
  '>>>> ',
  '>>>\u00a0',
  '>>>  ',
  '>>>\t',
  '> ',
  '',
);

function lines(code: string[], comment: string) {
  const directive = fc.option(
    one(...directives).map((flags) => `  ${comment} doctest: ${flags}`),
    { freq: 2, nil: '' },
  );
  const line = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(indent, prompt, one(...code), fc.oneof(one(''), one(''), directive)) },
    { weight: 2, arbitrary: fc.tuple(indent, one(...output)) },
  );
  return fc.array(
    line.map((parts) => parts.join('')),
    { minLength: 1, maxLength: 7 },
  );
}

export interface Generated {
  name: string;
  text: string;
  /** The host's own text around the passage, which no fix may touch. */
  before: string;
  after: string;
}

const hosts = [
  ['a.py', 'def f():\n    ', '"""\n', '    ', '    """', '\n    return 1\n'],
  ['a.py', 'def f():\n\t', 'r"""', '\t', '\t"""', '\n\treturn 1\n'],
  ['a.rst', '', '', '', '', ''],
  ['a.rst', 'Title\n\n.. doctest::\n\n', '', '   ', '', '\nThe end.\n'],
  ['a.md', '# Title\n\n', '````pycon\n', '', '````', '\n\nThe end.\n'],
  ['a.md', '- Item\n\n', '  > ````python\n', '  > ', '  > ````', '\n\nThe end.\n'],
  ['b.md', '# Title\n\n', '````js\n', '', '````', '\n\nThe end.\n'],
  ['b.js', 'let a;\n', '/**\n', ' * ', ' */', '\nfunction f() {}\n'],
  ['b.ts', 'let a;\n', '/** @example\n', '\t', '*/', '\nfunction f() {}\n'],
  ['b.js', 'let a;\n', '', '  //. ', '', 'function f() {}\n'],
] as const;

export const documents: fc.Arbitrary<Generated> = fc
  .tuple(
    one(...hosts),
    lines(python, '#'),
    lines(javascript, '//'),
    one('\n', '\n', '\r\n', '\r'),
    one('', '', '\ufeff'),
  )
  .map(([[name, before, opener, margin, closer, after], pythonLines, javascriptLines, lineEnd, mark]) => {
    const body = (name.startsWith('a') ? pythonLines : javascriptLines).map((line) => `${margin}${line}\n`).join('');
    const saved = (text: string) => text.replaceAll('\n', lineEnd);
    const text = mark + saved(before + opener + body + closer + after);
    return { name, text, before: mark + saved(before), after: saved(after) };
  });

const shards = [
  ...[
    '>>> ',
    '... ',
    '> ',
    '\n',
    '\n',
    '\n\n',
    '\r',
    '    ',
    '\t',
    '```',
    '```js\n',
    '~~~',
    ':::{note}\n',
    '!!! note\n',
  ],
  ...[
    '"""',
    "'''",
    '"',
    "'",
    '`',
    '${',
    '\\',
    '\\N{',
    '\\x',
    '/**',
    '*/',
    '//',
    '// => ',
    '@example',
    ' * ',
    '#',
    'doctest:',
  ],
  ...[
    '(',
    ')',
    '[',
    ']',
    '{',
    '}',
    '<',
    '/',
    ':',
    '::',
    '.. testcode::',
    '.. testoutput::',
    'def f():',
    '__test__ = {',
  ],
  ...[
    '<!--',
    '-->',
    'doctest-lint-disable-next-line',
    '\0',
    '\ud83d',
    '😀',
    '\u2028',
    '\f',
    '\ufeff',
    'x',
    '1',
    ',',
    '=',
  ],
];

/** A generated file with shards of every syntax thrown in, or nothing but such shards. */
export const wreckage = fc
  .tuple(
    documents,
    fc.array(fc.tuple(fc.nat(), fc.oneof(one(...shards), fc.string({ unit: 'binary', maxLength: 2 }))), {
      maxLength: 30,
    }),
    fc.boolean(),
  )
  .map(([{ name, text }, insertions, keep]) => ({
    name,
    text: insertions.reduce(
      (whole, [at, shard]) => whole.slice(0, at % (whole.length + 1)) + shard + whole.slice(at % (whole.length + 1)),
      keep ? text : '',
    ),
  }));
