// Suites of `doctest.DocTestSuite` and `doctest.DocFileSuite`, which `load_tests` or `test_suite` hands to a runner.
import { basename, dirname, parse } from 'node:path';
import { doctest } from './doctest.js';
import type { SourceFile } from './folder.js';
import { callsOf, flagValuesIn, harnessesWith, hasWord, isKeyword, isNamedBy } from './reading.js';
import { lenientFlagsIn, stringsIn } from './reading.js';
import type { Place, Runner } from './runner.js';

const suiteCall = /\bDoc(?:Test|File)Suite\b/;

function mayHold(harness: SourceFile, place: Place): boolean {
  const { path, isModule } = place;
  const { text } = harness;
  if (!isModule) {
    const strings = stringsIn(text);
    const isListed = /\b(?:listdir|walk|iterdir)\(/.test(text) && strings.includes(parse(path).ext);
    const isNamed =
      strings.some((each) => basename(each) === basename(path)) ||
      (isNamedBy(
        strings.filter((each) => !/^[\w./-]+\.\w+$/.test(each)),
        harness,
        place,
      ) &&
        /[*]/.test(strings.join()));
    return text.includes('DocFileSuite') && (isNamed || isListed);
  }
  if (!text.includes('DocTestSuite')) return false;
  const subjects = callsOf(text, 'DocTestSuite').map(([first]) =>
    first && !isKeyword(first, '(?!module)\\w+') ? first : '',
  );
  if (harness.path === path) return subjects.some((subject) => /^$|__name__/.test(subject));
  const { name } = parse(path);
  const isWalked = /\b(?:walk_packages|iter_modules|import_module|__import__)\(/.test(text);
  return subjects.some(Boolean) && (isWalked || hasWord(text, name === '__init__' ? basename(dirname(path)) : name));
}

const harnesses = (place: Place): SourceFile[] =>
  harnessesWith(place, suiteCall).filter((harness) => mayHold(harness, place));

export const unittest: Runner = {
  name: 'unittest',
  isUsed: (place) => harnessesWith(place, suiteCall).length > 0,
  collectsPrompts: (place) => harnesses(place).length > 0,
  defaultFlags: (place) => [
    ...doctest.defaultFlags!(place),
    ...lenientFlagsIn(harnesses(place).flatMap(flagValuesIn).join()),
  ],
  suppliesNames: (place) =>
    harnesses(place).some(({ text }) => /\b(?:(?:extra)?globs|setUp)\b/.test(text) || !place.isModule),
  harnesses,
};
