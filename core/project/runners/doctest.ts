// CPython's own module, started by `python -m doctest`, by `testmod` or `testfile`, or by nose.
import { basename, dirname, parse } from 'node:path';
import { readSource } from './folder.js';
import { callsOf, flagValuesIn, harnessesWith, hasWord, isNamedBy, lenientFlagsIn } from './reading.js';
import { optionsOf, stringsIn, withAssignments } from './reading.js';
import type { Place, Runner } from './runner.js';

const calls = /\b(?:testmod|testfile|run_docstring_examples|DocTestFinder)\(/;
const commandsOf = (place: Place): string[] => optionsOf(place).match(/-m doctest\b(?:\\\n|.)*/g) ?? [];

function isOnCommandLine(place: Place): boolean {
  const harness = { path: `${place.root}/Makefile`, text: '' };
  return commandsOf(place).some((command) =>
    // A variable or a substitution may stand for any file.
    command.split(/[\s'"]+/).some((word) => /^[$`{]/.test(word) || isNamedBy([word], harness, place)),
  );
}

/** The files that may call `doctest` on this one. */
function callersOf(place: Place): { path: string; text: string }[] {
  const { path, isModule } = place;
  return harnessesWith(place, calls).filter((harness) => {
    const { text } = harness;
    if (!isModule) {
      const code = withAssignments(callsOf(text, 'testfile').flat().join('\n'), text);
      const strings = stringsIn(/\.(?:md|rst|txt)["']/.test(code) ? code : text);
      return text.includes('testfile(') && (code.includes(basename(path)) || isNamedBy(strings, harness, place));
    }
    if (harness.path === path) return true;
    const isOnOthers = /\b(?:run_docstring_examples|DocTestFinder)\(|\btestmod\(\s*(?:m=|(?!\w+=)\w)/.test(text);
    return (
      isOnOthers && [parse(path).name, basename(dirname(path)), 'import_module'].some((word) => hasWord(text, word))
    );
  });
}

const testsItself = ({ path, isModule }: Place): boolean =>
  isModule && /\btestmod\(/.test(readSource(path)?.text ?? '');

export const doctest: Runner = {
  name: 'doctest',
  isUsed: (place) =>
    /-m doctest\b|with-doctest\b/.test(optionsOf(place)) ||
    harnessesWith(place, calls).length > 0 ||
    testsItself(place),
  collectsPrompts: (place) =>
    testsItself(place) ||
    (place.isModule && optionsOf(place).includes('with-doctest')) ||
    isOnCommandLine(place) ||
    callersOf(place).length > 0,
  defaultFlags(place) {
    const nearby = place.folders.flatMap((folder) => folder.harnesses());
    const sources = [...nearby, ...callersOf(place), ...[readSource(place.path) ?? []].flat()];
    return lenientFlagsIn([...commandsOf(place), ...sources.flatMap(flagValuesIn)].join());
  },
  suppliesNames: (place) => callersOf(place).some(({ text }) => /\b(?:extra)?globs\s*=/.test(text)),
};
