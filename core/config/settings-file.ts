import { basename } from 'node:path';
import type { SourceFile } from '../files/decode.js';
import { FileError } from '../files/file-error.js';
import { readDocument } from '../files/read.js';
import { indexLines } from '../text/lines.js';
import type { Span } from '../text/span.js';
import { jsonFormat, tomlFormat, type Format, type Parsed } from './formats.js';
import type { SettingsProblem } from './problem.js';
import { defaultSettings, type Settings } from '../model/settings.js';
import { findViolations, isTable, keyName, withDefaults, type Violation } from './validate.js';

/** The files that may hold settings. Within one folder, the first that does wins. */
export const settingsFileNames = ['doctest.config.json', 'package.json', 'pyproject.toml'];

export interface SettingsFile {
  readonly file: string;
  /** The defaults, if there are problems. */
  readonly settings: Settings;
  readonly problems: readonly SettingsProblem[];
  /** Why the file's encoding had to be guessed, if the guess shows in a setting. */
  readonly doubt?: string | undefined;
}

/** Finds the faults of settings that only their project can show. */
export type FurtherCheck = (settings: Settings, file: string) => Violation[];

/** Where the settings stand in a file that also serves other tools. */
interface Section {
  readonly path: readonly string[];
  readonly label: string;
  /** What people write for the last key of `path` by mistake. Passing over it would drop their settings in silence. */
  readonly slips: readonly string[];
  /** Absent from a file without settings, which then need not be parsed. */
  readonly word: RegExp;
  /** Tells whether a file that does not parse was meant to hold settings. */
  readonly opening: RegExp;
}

const sections = new Map<string, Section>([
  [
    'package.json',
    {
      path: ['doctest'],
      label: 'key "doctest"',
      slips: ['doctest-lint', 'doctestLint'],
      word: /"doctest[^"]*"\s*:\s*[^\s"]/,
      opening: /"doctest"\s*:\s*\{/,
    },
  ],
  [
    'pyproject.toml',
    {
      path: ['tool', 'doctest-lint'],
      label: 'table [tool.doctest-lint]',
      slips: ['doctest_lint', 'doctestlint'],
      word: /doctest[-_]?lint/,
      opening: /^[^#\r\n]*tool\.["']?doctest-lint/m,
    },
  ],
]);

/** A file with more problems than this is not a settings file at all. */
const maxProblems = 20;

const rejected = (file: string, problems: SettingsProblem[]): SettingsFile => ({
  file,
  settings: { ...defaultSettings },
  problems,
});

/** Reads a file that the user named as the settings, so that finding none in it is a problem. */
export function readNamedSettings(file: string, check: FurtherCheck): SettingsFile {
  const section = sections.get(basename(file).toLowerCase());
  return readSettings(file, check, true) ?? rejected(file, [{ file, message: `It has no ${section?.label}.` }]);
}

/** Reads the settings in `file`. Undefined if it serves other tools alone. */
export function readSettings(file: string, check: FurtherCheck, named = false): SettingsFile | undefined {
  const section = sections.get(basename(file).toLowerCase());
  const format = /\.toml$/i.test(file) ? tomlFormat : jsonFormat;
  let source: SourceFile;
  try {
    source = readDocument(file);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return section && !named ? undefined : rejected(file, [{ file, message: error.message }]);
  }
  const { text, doubt } = source;
  if (section && !section.word.test(text)) return undefined;

  const problemAt = (span: Span | undefined, message: string, key?: string): SettingsProblem => {
    const lines = indexLines(text);
    return {
      file,
      key,
      message,
      range: span && { start: lines.positionAt(span.start), end: lines.positionAt(span.end) },
    };
  };
  const { value, error } = parse(format, text);
  if (error) {
    if (section && !section.opening.test(text)) return undefined;
    return rejected(file, [problemAt({ start: error.offset, end: error.offset + 1 }, error.message)]);
  }

  const prefix = section?.path ?? [];
  const raw = valueAt(value, prefix);
  if (raw === undefined) {
    const slip = section?.slips.map((key) => prefix.with(-1, key)).find((path) => isTable(valueAt(value, path)));
    if (!slip) return undefined;
    const message = `\`${keyName(slip)}\` is not read. Did you mean the ${section?.label}?`;
    return rejected(file, [problemAt(format.locate(text, slip, 'key'), message, keyName(slip))]);
  }
  const violations = findViolations(raw);
  if (violations.length === 0) {
    const settings = withDefaults(raw);
    violations.push(...check(settings, file));
    if (violations.length === 0)
      return { file, settings, problems: [], doubt: /[^ -~]/.test(JSON.stringify(raw)) ? doubt : undefined };
  }
  const problems = violations
    .slice(0, maxProblems)
    .map(({ path, part, message }) =>
      problemAt(format.locate(text, [...prefix, ...path], part), message, keyName(path) || undefined),
    );
  return rejected(file, problems);
}

const valueAt = (root: unknown, path: readonly string[]): unknown =>
  path.reduce((table, key) => (isTable(table) ? table[key] : undefined), root);

function parse(format: Format, text: string): Parsed {
  try {
    return format.parse(text);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { value: undefined, error: { message: 'It is nested too deeply to be read.', offset: 0 } };
  }
}
