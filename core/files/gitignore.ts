import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { Ignore } from 'ignore';
import { lazy } from '../installation.js';
import { FileError } from './file-error.js';
import { readDocument } from './read.js';

const ignore = lazy<typeof import('ignore')>('ignore');

interface IgnoreFile {
  /** The folder that its patterns are relative to, with a final separator. */
  readonly base: string;
  readonly patterns: Ignore;
}

/** The ignore files in force in a folder, the nearest first. */
export type IgnoreFiles = readonly IgnoreFile[];

const withSeparator = (folder: string): string => (folder.endsWith(sep) ? folder : folder + sep);

const compile = (patterns: readonly (string | Ignore)[]): Ignore =>
  ignore()({ ignorecase: process.platform !== 'linux', allowRelativePaths: true }).add(patterns);

const pathFor = ({ base }: IgnoreFile, path: string, isFolder: boolean): string =>
  path.slice(base.length).replaceAll(sep, '/') + (isFolder ? '/' : '');

/** Adds the patterns of a file in `folder`. One that cannot be read ignores nothing, as in Git. */
export function withIgnoreFile(outer: IgnoreFiles, folder: string, name = '.gitignore'): IgnoreFiles {
  try {
    const lines = readDocument(join(folder, name))
      .text.replace(/^\uFEFF/, '')
      .split(/\r\n?|\n/)
      .filter((line) => /^[^#]/.test(line));
    if (lines.length === 0) return outer;
    return [{ base: withSeparator(folder), patterns: compile(lines) }, ...outer];
  } catch (error) {
    if (error instanceof FileError) return outer;
    throw error;
  }
}

/** The ignore files of a repository's root, which owes nothing to those of a repository around it. */
export const repositoryIgnores = (root: string): IgnoreFiles =>
  withIgnoreFile([], root, join('.git', 'info', 'exclude'));

export function isIgnored(files: IgnoreFiles, path: string, isFolder: boolean): boolean {
  for (const file of files) {
    const { ignored, unignored } = file.patterns.test(pathFor(file, path, isFolder));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/**
 * The ignore files in force inside a folder that is not ignored. A nearer file may have taken back what a farther one
 * says of the folder. Git then forgets that, but the library would go on ignoring all that is in it.
 */
export function inside(files: IgnoreFiles, folder: string): IgnoreFiles {
  if (files.length < 2) return files;
  return files.map((file) => {
    const path = pathFor(file, folder, true);
    if (!file.patterns.ignores(path)) return file;
    return { ...file, patterns: compile([file.patterns, `!/${path.replace(/[\\*?[\]]/g, '\\$&')}`]) };
  });
}

/**
 * The ignore files above a folder that the user named: up to the root of its repository, or outside one, up to `cwd`.
 * None, if they would hide all that is in the folder.
 */
export function ignoreFilesAbove(folder: string, cwd: string): IgnoreFiles {
  let above: string[] = [];
  let top = folder;
  while (!existsSync(join(top, '.git')) && top !== dirname(top)) above.unshift((top = dirname(top)));
  const inRepository = existsSync(join(top, '.git'));
  if (!inRepository) above = above.filter((each) => withSeparator(each).startsWith(withSeparator(cwd)));
  let files = inRepository ? repositoryIgnores(top) : [];
  for (const [index, each] of above.entries()) {
    const next = above[index + 1] ?? folder;
    files = withIgnoreFile(files, each);
    if (isIgnored(files, next, true)) return [];
    files = inside(files, next);
  }
  // Several kinds are tried, because some projects ignore `*` and then take back `*.py`.
  const hidesAll = ['js', 'ts', 'py', 'md', 'rst'].every((kind) =>
    isIgnored(files, join(folder, `any.${kind}`), false),
  );
  return hidesAll ? [] : files;
}
