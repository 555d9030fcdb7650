import { expect, test } from 'vitest';
import { analyseText, check } from '../support/check.js';

const doc = '"""\n>>> 1\n1\n"""';
const found = (source: string, name = 'a.py') =>
  analyseText(name, source).passages.map((passage) => `${passage.docstring.owner} ${passage.name}`);

test.each([
  [`LIMIT = 1\n${doc}`, 'attribute LIMIT'],
  [`class Box:\n  side: int\n  ${doc}`, 'attribute Box.side'],
  [`class Box:\n  def __init__(self):\n    self.side = 1\n    ${doc}`, 'attribute Box.side'],
  [`class Box:\n  side = property(get, doc=${doc})`, 'variable Box.side'],
  [`f.__doc__ = ${doc}`, 'variable f'],
  [`_shared_docs["sum"] = dedent(${doc})`, 'variable _shared_docs.sum'],
  [`_usage = ${doc}\n@Appender(_usage)\ndef f(): ...`, 'variable _usage'],
  [`@Appender(${doc})\ndef f(): ...`, 'variable '],
  [`add_newdoc("a", "f", ${doc})`, 'variable '],
])('it finds the docstring in %j', (source, expected) => expect(found(source)).toEqual([expected]));

test.each([`sample = ${doc}`, `def test():\n  doc = ${doc}`, `@pytest.mark.parametrize("a", [${doc}])\ndef f(): ...`])(
  'data is no docstring: %j',
  (source) => expect(found(source)).toEqual([]),
);

test("a template's examples are skipped", () => {
  const source = '_doc = """\n>>> %(name)s(1)\n"""\n';
  check('a.py', source, { examples: 1 });
  expect(analyseText('a.py', source).passages[0].examples[0].skip).toContain('template');
});

test('Cython is read, and not run', () => {
  const source = `cdef class Box:\n  ${doc}\n  cpdef double[:] area(self) except? -1:\n    ${doc}\n`;
  expect(found(source, 'a.pyx')).toEqual(['class Box', 'function Box.area']);
  expect(analyseText('a.pyx', source).whyNotRunnable()).toContain('Cython');
});
