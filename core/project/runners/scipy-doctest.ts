// scipy-doctest, which compares numbers and not text. `compare/python-scipy-doctest.ts` has that comparison.
import { conftestsOf, pytest } from './pytest.js';
import { optionsOf } from './reading.js';
import type { Conventions, Place, Runner, Sheet } from './runner.js';

const chanceMark = /# ?[Rr]andom|# reformatted/;
/** The calls of matplotlib that its default `stopwords` cover. */
const plotting =
  /plt\.|\.(?:hist|show|title|[xy]lim|[xy]label)|imshow|set_(?:title|[xy]lim|[xyz]label)|\.(?:subplot|axis|plot|bar|text)\(|ax\.set\(|\.set\([xy]l/;

/** The tolerances that a `conftest.py` sets, else its defaults. */
export function scipyTolerance(place: Place): { atol: number; rtol: number } {
  const text = conftestsOf(place).map((each) => each.text);
  const read = (name: string): string | undefined =>
    new RegExp(String.raw`config\.${name}\s*=\s*(\d[\d.e-]*)`).exec(text.join('\n'))?.[1];
  return { atol: Number(read('atol') ?? 1e-8), rtol: Number(read('rtol') ?? 1e-2) };
}

function marksIn({ text, examples }: Sheet): Conventions[] {
  let skippedUpTo = -1;
  return examples.map(({ example }): Conventions => {
    // `SKIPBLOCK` lasts for as long as one prompt follows another.
    const follows = skippedUpTo >= 0 && /^[^\n]*\n[ \t]*$/.test(text.slice(skippedUpTo, example.span.start));
    skippedUpTo = follows || 'SKIPBLOCK' in example.flags ? example.span.end : -1;
    if (skippedUpTo >= 0) return { skip: 'it is under `SKIPBLOCK`' };
    const want = example.kind === 'prompt' ? example.want.text : '';
    const mark = chanceMark.exec(`${example.source.text}\n${want}`)?.[0];
    if (mark) return { unchecked: `it is marked \`${mark}\`` };
    if (want.trimStart().startsWith('#')) return { unchecked: 'its expected output is a comment' };
    return plotting.test(example.source.text) ? { unchecked: 'scipy-doctest ignores the output of plotting' } : {};
  });
}

function marks(sheet: Sheet): Conventions[] {
  const { place, docstring } = sheet;
  const isForApi = docstring !== undefined && /--doctest-collect\W+api/.test(optionsOf(place));
  const conditions = isForApi ? [{ kind: 'public-api', text: docstring.name } as const] : [];
  return marksIn(sheet).map((each) => ({ ...each, conditions }));
}

export const scipyDoctest: Runner = {
  ...pytest,
  name: 'scipy-doctest',
  flags: ['SKIPBLOCK'],
  sign: /--doctest-(?:collect|only-doctests)\b|\bscipy[-_]doctest\b/,
  defaultFlags: () => ['ELLIPSIS', 'NORMALIZE_WHITESPACE', 'IGNORE_EXCEPTION_DETAIL'],
  suppliesNames: (place) =>
    pytest.suppliesNames(place) || conftestsOf(place).some(({ text }) => text.includes('default_namespace')),
  marks,
};
