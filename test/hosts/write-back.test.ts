import { expect, test } from 'vitest';
import { writeBack } from '../../core/hosts/write-back.js';
import { applyEdits, type Prompt } from '../../core/index.js';
import { analyseText } from '../support/check.js';

/** `source` with `output` in place of the expected output of its first example. */
function rewritten(name: string, source: string, output: string) {
  const analysis = analyseText(name, source);
  const passage = analysis.passages[0]!;
  const { want, span } = passage.examples[0] as Prompt;
  const edit = writeBack(analysis, passage, want.spanOf(), output, span.start);
  return edit && applyEdits(source, [edit]);
}

test.each([
  ['a.js', '/**\n * >>> f()\n * x\n */', 'a\n*/', '/**\n * >>> f()\n * a\n * *\\/\n */'],
  ['a.js', '\t//. >>> f()\r\n\t//. x\r\n', 'a\nb', '\t//. >>> f()\r\n\t//. a\r\n\t//. b\r\n'],
  ['a.md', '> ```py\n> >>> f()\n> x\n> ```', 'a\nb', '> ```py\n> >>> f()\n> a\n> b\n> ```'],
  ['a.py', '"""\n  >>> f()\n  x\n"""', 'a\\b\n"""', '"""\n  >>> f()\n  a\\\\b\n  \\"\\"\\"\n"""'],
  ['a.py', 'r"""\n>>> f()\nx\n"""', 'a\\b', 'r"""\n>>> f()\na\\b\n"""'],
  ['a.py', '"""\n>>> f()\nx"""', '"a"', '"""\n>>> f()\n\\"a\\""""'],
])('text is escaped for %s: %j', (name, source, output, expected) => {
  expect(rewritten(name, source, output)).toBe(expected);
});

test.each([
  ['a.py', 'r"""\n>>> f()\nx\n"""', '"""'],
  ['a.md', '```py\n>>> f()\nx\n```', 'a\n```'],
  ['a.js', '// >>> f()\n// x\n', 'a\u2028run()'],
  ['a.rst', '>>> f()\nx\n', '\ud800'],
])('text that %s cannot hold is refused: %j', (name, source, output) => {
  expect(rewritten(name, source, output)).toBeUndefined();
});
