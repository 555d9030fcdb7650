import type { Language, Project } from '../model/index.js';

const doctestFlags: ReadonlyMap<string, string> = new Map([
  ['SKIP', 'Do not run this example, and do not check its syntax.'],
  ['ELLIPSIS', 'Let `...` in the expected output stand for any text.'],
  ['NORMALIZE_WHITESPACE', 'Treat any run of spaces and line ends as equal to any other.'],
  ['IGNORE_EXCEPTION_DETAIL', 'Compare the type of an exception, and not its message.'],
  ['DONT_ACCEPT_TRUE_FOR_1', 'Do not let an expected `1` or `0` match `True` or `False`.'],
  ['DONT_ACCEPT_BLANKLINE', 'Read `<BLANKLINE>` as that text, and not as an empty line.'],
  ['REPORT_UDIFF', 'Show a mismatch as a unified diff.'],
  ['REPORT_CDIFF', 'Show a mismatch as a context diff.'],
  ['REPORT_NDIFF', 'Show a mismatch line by line, with marks under the characters that differ.'],
  ['REPORT_ONLY_FIRST_FAILURE', 'Keep running after a failure, but report only the first.'],
  ['FAIL_FAST', 'Stop the passage at its first failure.'],
]);

const otherFlags: ReadonlyMap<string, string> = new Map([
  ['NUMBER', 'Compare floating-point numbers only to the digits that are written.'],
  ['ALLOW_UNICODE', 'Ignore the `u` prefix of strings (pytest).'],
  ['ALLOW_BYTES', 'Ignore the `b` prefix of strings (pytest).'],
  ['FLOAT_CMP', 'Compare floating-point numbers within a tolerance (doctestplus).'],
  ['IGNORE_OUTPUT', 'Run the example, and accept any output (doctestplus).'],
  ['SKIPBLOCK', 'Skip this example and the prompts that follow it without a gap (scipy-doctest).'],
  ['ASYNC', 'Run the examples inside one event loop (xdoctest).'],
]);

/** The flags that a directive may name, each with a sentence on what it does. Those of the project's runner come first. */
export function knownFlags(project: Project, language: Language): ReadonlyMap<string, string> {
  const extra = language === 'python' ? project.python().extraFlags : ['NUMBER'];
  const describe = (flag: string): [string, string] => [
    flag,
    doctestFlags.get(flag) ?? otherFlags.get(flag) ?? 'A flag of this project or of its runner.',
  ];
  return new Map(
    [...doctestFlags.keys(), ...extra, ...project.settings.customFlags, ...project.settings.flags].map(describe),
  );
}

/** As `knownFlags(...).has`, but it reads no configuration for an everyday flag, and the whole repository for a rare one. */
export const isKnownFlag = (flag: string, project: Project, language: Language): boolean =>
  doctestFlags.has(flag) ||
  knownFlags(project, language).has(flag) ||
  (language === 'python' && project.python().registeredFlags.includes(flag));
