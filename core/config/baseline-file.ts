import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { SourceFile } from '../files/decode.js';
import { FileError, systemCause } from '../files/file-error.js';
import { readDocument } from '../files/read.js';
import { writeDocument } from '../files/write.js';
import type { BaselineEntry } from '../model/index.js';
import { indexLines } from '../text/lines.js';
import { jsonFormat } from './formats.js';
import type { SettingsProblem } from './problem.js';
import { isTable } from './validate.js';

export const baselineFileName = 'doctest-baseline.json';
const version = 1;

export interface BaselineFile {
  readonly file: string;
  /** By the path from the baseline's folder, with `/` on every system. Empty if there is a problem. */
  readonly files: ReadonlyMap<string, readonly BaselineEntry[]>;
  /** Why it cannot be used. */
  readonly problem?: SettingsProblem | undefined;
  /** Absent if it is still to be written. */
  readonly source?: SourceFile | undefined;
}

const keyOf = (file: string, path: string): string => relative(dirname(file), path).replaceAll(sep, '/');

export const entriesFor = ({ file, files }: BaselineFile, path: string): readonly BaselineEntry[] =>
  files.get(keyOf(file, path)) ?? [];

const isEntry = (value: unknown): value is BaselineEntry =>
  isTable(value) &&
  [value.rule, value.code, value.passage].every((field) => typeof field === 'string') &&
  Number.isInteger(value.count) &&
  (value.count as number) > 0;

/** Reads a baseline, which need not exist. */
export function readBaseline(file: string): BaselineFile {
  if (!existsSync(file)) return { file, files: new Map() };
  const refused = (message: string, range?: SettingsProblem['range']): BaselineFile => ({
    file,
    files: new Map(),
    problem: { file, message, range },
  });
  const wayOut = 'The baseline is not used. Restore it, or delete it and run `doctest-lint --write-baseline`.';
  let source: SourceFile;
  try {
    source = readDocument(file);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return refused(`${error.message} ${wayOut}`);
  }
  const { text } = source;
  const damaged = (cause: string, offset?: number): BaselineFile => {
    const start = offset === undefined ? undefined : indexLines(text).positionAt(offset);
    return refused(`${cause} ${wayOut}`, start && { start, end: start });
  };

  const conflict = text.search(/^<{7}/m);
  if (conflict >= 0) return damaged('It holds a merge conflict.', conflict);
  const { value, error } = jsonFormat.parse(text);
  if (error) return damaged(error.message, error.offset);
  if (!isTable(value) || typeof value.version !== 'number') return damaged('It has no `version`.');
  if (value.version > version) {
    return refused(
      `Its format, ${value.version}, is that of a later release. Upgrade doctest-lint to use the baseline.`,
    );
  }
  if (value.version !== version) return damaged(`There is no format ${value.version}.`);
  if (!isTable(value.files)) return damaged('It has no `files`.');
  const files = new Map<string, readonly BaselineEntry[]>();
  for (const [name, entries] of Object.entries(value.files)) {
    if (!Array.isArray(entries) || !entries.every(isEntry)) {
      const cause = `Each entry of ${JSON.stringify(name)} needs a \`rule\`, \`code\`, \`passage\` and \`count\`.`;
      return damaged(cause, jsonFormat.locate(text, ['files', name], 'key')?.start);
    }
    files.set(name, entries);
  }
  return { file, files, source };
}

/** Sorted, and with a line for each entry, so that a change of one finding is a change of one line. */
function formatBaseline(files: ReadonlyMap<string, readonly BaselineEntry[]>): string {
  const members = [...files.keys()].sort().map((name) => {
    const lines = files
      .get(name)!
      .map(({ rule, code, passage, count }) => JSON.stringify({ rule, code, passage, count }));
    return `\n    ${JSON.stringify(name)}: [\n      ${lines.sort().join(',\n      ')}\n    ]`;
  });
  return `{\n  "version": ${version},\n  "files": {${members.join(',')}\n  }\n}\n`;
}

/**
 * Gives the files at some paths new entries. Every other file keeps its own, unless it is gone.
 * @throws FileError
 */
export function writeBaseline(baseline: BaselineFile, changes: ReadonlyMap<string, readonly BaselineEntry[]>): void {
  const { file, source, problem } = baseline;
  if (problem) throw new FileError(file, 'Left unchanged, because it could not be read.');
  const files = new Map([...baseline.files].filter(([name]) => existsSync(join(dirname(file), name))));
  for (const [path, entries] of changes) {
    if (entries.length > 0) files.set(keyOf(file, path), entries);
    else files.delete(keyOf(file, path));
  }
  const text = formatBaseline(files);
  if (source) return void writeDocument(source, source.text.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text);
  try {
    writeFileSync(file, text, { flag: 'wx', flush: true });
  } catch (error) {
    throw new FileError(file, `It could not be written: ${systemCause(error)}.`);
  }
}
