import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  createProjectLoader,
  describeProblem,
  findFiles,
  hostOf,
  maxFileSize,
  tooLarge,
  type BaselineFile,
  type FoundFile,
  type Project,
  type SettingsProblem,
} from '../core/index.js';
import { UsageError, type Options } from './arguments.js';
import { displayPath } from './display-path.js';
import type { Messages } from './messages.js';

/** A file to check. */
export interface Target extends FoundFile {
  readonly project: Project;
  readonly baselineToWrite: () => BaselineFile;
  /** The lines that pick its passages, unless it is checked whole. */
  readonly lines?: readonly number[] | undefined;
  /** Its content, if that came from the standard input. */
  readonly stdin?: Buffer | undefined;
}

const kinds = 'JavaScript, TypeScript, Python, Markdown, reST or text';

/** The files that the command line names. Whatever keeps one from being checked is reported on the way. */
export async function findTargets(options: Options, messages: Messages): Promise<Target[]> {
  const loader = createProjectLoader({ configFile: options.config, overrides: options.overrides });
  const complain = (problem: SettingsProblem): void =>
    messages.error(describeProblem({ ...problem, file: displayPath(problem.file) }));

  /** A file under bad settings is left alone: with the defaults it could get findings and fixes that nobody wants. */
  function withProject(file: Omit<Target, 'project' | 'baselineToWrite'>): Target[] {
    const { project, problems, doubt, baseline } = loader.load(file.path);
    if (doubt) messages.note(`${displayPath(project.settingsFile!)}: ${doubt}`);
    problems.forEach(complain);
    if (baseline?.problem && options.baseline !== 'ignore') complain(baseline.problem);
    if (problems.length > 0) return [];
    const used = options.baseline === 'use' ? project : { ...project, baseline: undefined };
    return [{ ...file, project: used, baselineToWrite: () => loader.baselineToWrite(file.path) }];
  }

  if (options.stdinFilename !== undefined) {
    const { path, line } = splitLine(options.stdinFilename);
    if (!hostOf(path)) throw new UsageError(`--stdin-filename needs the extension of a ${kinds} file.`);
    return withProject({
      path,
      walked: false,
      lines: line === undefined ? undefined : [line],
      stdin: await readStdin(path),
    });
  }

  const named = options.paths.map(splitLine);
  if (options.baseline === 'write' && named.some(({ line }) => line !== undefined)) {
    throw new UsageError('--write-baseline records whole files: leave out the line.');
  }
  const paths = named.map(({ path }) => path);
  const { files, errors, unsupported } = findFiles(paths, loader, process.cwd());
  for (const error of errors) {
    messages.failure(error);
    if (/[*?]/.test(displayPath(error.path)))
      messages.note('Patterns are for the shell to expand. Name a folder instead.');
  }
  if (!options.quiet || files.length === 0) {
    for (const path of unsupported)
      messages.note(`${displayPath(path)}: Skipped: its extension is not that of a ${kinds} file.`);
  }
  if (files.length === 0 && errors.length === 0) {
    const where = options.paths.length > 3 ? 'these paths' : options.paths.map((path) => `\`${path}\``).join(', ');
    messages.error(`No file to check in ${where}: none is a ${kinds} file, or all are ignored or excluded.`);
  }

  const lines = linesByPath(named);
  return files.flatMap((file) => withProject({ ...file, lines: lines.get(file.path) }));
}

interface Named {
  readonly path: string;
  readonly line?: number;
}

/** Reads `FILE:LINE`, and `FILE:LINE:COLUMN` as reports print it, unless a file has that very name. */
function splitLine(argument: string): Named {
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?:?$/s.exec(argument) ?? [];
  if (file === undefined || existsSync(argument)) return { path: resolve(argument) };
  if (existsSync(file) && statSync(file).isDirectory()) {
    throw new UsageError(`${argument}: A line can follow a file, but not a folder.`);
  }
  return { path: resolve(file), line: Number(line) };
}

/** A file that is also named without a line is checked whole. */
function linesByPath(named: readonly Named[]): Map<string, number[]> {
  const lines = new Map<string, number[]>();
  for (const { path, line } of named) if (line !== undefined) lines.set(path, [...(lines.get(path) ?? []), line]);
  for (const { path, line } of named) if (line === undefined) lines.delete(path);
  return lines;
}

async function readStdin(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxFileSize) throw tooLarge(path);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
