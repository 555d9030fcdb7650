// Sybil. Where it is installed, the child lets it parse the file, and so learns exactly what it runs.
import { basename, dirname, join } from 'node:path';
import type { SourceFile } from './folder.js';
import { callsOf, endsLike, flagValuesIn, harnessesWith, isKeyword, isUnder, lenientFlagsIn } from './reading.js';
import { segmentsFrom, stringsIn, withAssignments } from './reading.js';
import type { Conventions, Place, Runner, Sheet } from './runner.js';

/** A module that makes a `Sybil` as it loads, and hands it to pytest or unittest. */
const construction = /^(?=[^]*\bSybil\()[^]*?\n[ \t]*(?:def +)?(?:pytest_collect_file|load_tests)\b/;

/** Whether the arguments of one `Sybil(…)` take in the file. */
function takesIn(call: readonly string[], harness: SourceFile, { path }: Place): boolean {
  const given = (name: string): string[] =>
    call.filter((each) => isKeyword(each, name)).flatMap((each) => stringsIn(withAssignments(each, harness.text)));
  const base = join(dirname(harness.path), ...given('path'));
  const segments = segmentsFrom(base, path);
  const [patterns, names] = [given('patterns?'), given('filenames')];
  if (!isKeyword(call[1] ?? 'none=')) patterns.push(...stringsIn(call[1]!));
  const isIncluded = names.includes(basename(path)) || patterns.some((glob) => endsLike(segments, glob));
  return isUnder(path, base) && isIncluded && !given('excludes?').some((glob) => endsLike(segments, glob));
}

const harnesses = (place: Place): SourceFile[] =>
  harnessesWith(place, construction).filter((harness) =>
    callsOf(harness.text, 'Sybil').some((call) => takesIn(call, harness, place)),
  );

const hasParser = (place: Place, parser: RegExp): boolean => harnesses(place).some(({ text }) => parser.test(text));

const marks = ({ docstring, examples }: Sheet): Conventions[] =>
  examples.map(({ example }) => {
    if (docstring?.docstring?.owner === 'variable') return { skip: 'Sybil does not read a string in a variable' };
    if (example.kind === 'prompt') return {};
    const label = example.directive?.argument ?? example.info ?? '';
    return /^python(?![\w-])/.test(label) ? {} : { skip: 'Sybil runs only blocks that are labelled `python`' };
  });

export const sybil: Runner = {
  name: 'sybil',
  flags: ['NUMBER', 'KEEP_TRAILING_WHITESPACE'],
  inPytest: true,
  isUsed: (place) => harnessesWith(place, construction).length > 0,
  // Its parsers of Markdown blocks read prompts too.
  collectsPrompts: (place) => hasParser(place, /DocTest|\b(?:markdown|myst)\b[^]*PythonCodeBlockParser/),
  collectsBlocks: (place) => hasParser(place, /CodeBlockParser/),
  defaultFlags: (place) => lenientFlagsIn(harnesses(place).flatMap(flagValuesIn).join()),
  suppliesNames: (place) =>
    hasParser(place, /\b(?:setup|fixtures)\s*=|[Cc]apture|\b(?!DocTest|Python|Skip)\w+Parser\(/),
  harnesses,
  marks,
};
