import { basename, dirname } from 'node:path';
import { FileError } from '../files/file-error.js';
import { readDocument } from '../files/read.js';
import { indexLines } from '../text/lines.js';
import type { Span } from '../text/span.js';
import { jsonFormat, tomlFormat, type Format, type Parsed } from './formats.js';
import type { SettingsProblem } from './problem.js';
import { findUnknownFlags, makeProject } from './project.js';
import { defaultSettings, type Settings } from './settings.js';
import { findViolations, isTable, keyName, withDefaults } from './validate.js';

/** The files that may hold settings. Within one folder, the first that does wins. */
export const settingsFileNames = ['doctest.config.json', 'package.json', 'pyproject.toml'];

export interface SettingsFile {
  readonly file: string;
  /** The defaults, if there are problems. */
  readonly settings: Settings;
  readonly problems: readonly SettingsProblem[];
}

/** Where the settings stand in a file that also serves other tools. */
interface Section {
  readonly path: readonly string[];
  readonly label: string;
  /** Absent from a file without settings, which then need not be parsed. */
  readonly word: string;
  /** Tells whether a file that does not parse was meant to hold settings. */
  readonly opening: RegExp;
}

const sections = new Map<string, Section>([
  ['package.json', { path: ['doctest'], label: 'key "doctest"', word: '"doctest"', opening: /"doctest"\s*:\s*\{/ }],
  [
    'pyproject.toml',
    {
      path: ['tool', 'doctest-lint'],
      label: 'table [tool.doctest-lint]',
      word: 'doctest-lint',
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
export function readNamedSettings(file: string): SettingsFile {
  const section = sections.get(basename(file));
  return readSettings(file, true) ?? rejected(file, [{ file, message: `It has no ${section?.label}.` }]);
}

/** Reads the settings in `file`. Undefined if it serves other tools alone. */
export function readSettings(file: string, named = false): SettingsFile | undefined {
  const section = sections.get(basename(file));
  const format = /\.toml$/i.test(file) ? tomlFormat : jsonFormat;
  let text: string;
  try {
    text = readDocument(file).text;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return section && !named ? undefined : rejected(file, [{ file, message: error.message }]);
  }
  if (section && !text.includes(section.word)) return undefined;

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
  const raw = prefix.reduce((table, key) => (isTable(table) ? table[key] : undefined), value);
  if (raw === undefined) return undefined;
  const violations = findViolations(raw);
  if (violations.length === 0) {
    const settings = withDefaults(raw);
    violations.push(...findUnknownFlags(makeProject(file, settings, dirname(file), file)));
    if (violations.length === 0) return { file, settings, problems: [] };
  }
  const problems = violations
    .slice(0, maxProblems)
    .map(({ path, part, message }) =>
      problemAt(format.locate(text, [...prefix, ...path], part), message, keyName(path) || undefined),
    );
  return rejected(file, problems);
}

function parse(format: Format, text: string): Parsed {
  try {
    return format.parse(text);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { value: undefined, error: { message: 'It is nested too deeply to be read.', offset: 0 } };
  }
}
