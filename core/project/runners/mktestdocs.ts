// mktestdocs: a test hands it a Markdown file or an object, and it executes the plain blocks there.
import { basename, dirname, parse } from 'node:path';
import type { SourceFile } from './folder.js';
import { harnessesWith, hasWord, isNamedBy, stringsIn, withAssignments } from './reading.js';
import type { Conventions, Place, Runner, Sheet } from './runner.js';

const imported = /\bmktestdocs\b[^]*\bcheck_(?:md_file|docstring)\(/;

/** The tests of a harness that check the file, each with its decorators and the values of its names. */
function testsIn(harness: SourceFile, place: Place): string[] {
  const { path, isModule } = place;
  const { text } = harness;
  const tests = text.split(/\n\n+(?=\S)/).map((chunk) => withAssignments(chunk, text));
  if (isModule) {
    const isImported = [parse(path).name, basename(dirname(path))].some((word) => hasWord(text, word));
    return isImported ? tests.filter((test) => test.includes('check_docstring(')) : [];
  }
  return tests.filter(
    (test) =>
      path.endsWith('.md') &&
      test.includes('check_md_file(') &&
      !/lang\s*=\s*["'](?!python)/.test(test) &&
      isNamedBy(stringsIn(test), harness, place),
  );
}

const harnesses = (place: Place): SourceFile[] =>
  harnessesWith(place, imported).filter((harness) => testsIn(harness, place).length > 0);

function marks({ place, docstring, examples }: Sheet): Conventions[] {
  const tests = harnesses(place).flatMap((harness) => testsIn(harness, place));
  const remembers = !docstring && tests.some((test) => /memory\s*=\s*True/.test(test));
  const owner = docstring?.name.split('.')[0];
  const isHandedOver =
    !owner ||
    tests.length === 0 ||
    tests.some((test) => hasWord(test, owner) || /getmembers|\b(?:dir|vars)\(/.test(test));
  return examples.map(({ example }): Conventions => {
    if (!isHandedOver) return { skip: 'no test hands this docstring to mktestdocs' };
    const info = example.kind === 'block' ? example.info : undefined;
    if (info === undefined || (!docstring && info !== 'python'))
      return { skip: 'mktestdocs runs only fences whose whole label is `python`' };
    return remembers ? {} : { groups: [`block ${example.span.start}`] };
  });
}

export const mktestdocs: Runner = {
  name: 'mktestdocs',
  isUsed: (place) => harnessesWith(place, imported).length > 0,
  collectsBlocks: (place) => harnesses(place).length > 0,
  inPytest: true,
  suppliesNames: (place) =>
    harnesses(place).some(({ text }) => /monkeypatch|chdir|\bmock|register_executor/.test(text)),
  harnesses,
  marks,
};
