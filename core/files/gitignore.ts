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

/** Adds the patterns of a file in `folder`. One that cannot be read ignores nothing, as in Git. */
export function withIgnoreFile(outer: IgnoreFiles, folder: string, name = '.gitignore'): IgnoreFiles {
  try {
    const lines = readDocument(join(folder, name))
      .text.replace(/^\uFEFF/, '')
      .split(/\r\n?|\n/)
      .filter((line) => /^[^#]/.test(line));
    if (lines.length === 0) return outer;
    const patterns = ignore()({ ignorecase: process.platform !== 'linux', allowRelativePaths: true }).add(lines);
    return [{ base: withSeparator(folder), patterns }, ...outer];
  } catch (error) {
    if (error instanceof FileError) return outer;
    throw error;
  }
}

/** The ignore files of a repository's root, which owes nothing to those of a repository around it. */
export const repositoryIgnores = (root: string): IgnoreFiles =>
  withIgnoreFile([], root, join('.git', 'info', 'exclude'));

export function isIgnored(files: IgnoreFiles, path: string, isFolder: boolean): boolean {
  for (const { base, patterns } of files) {
    const { ignored, unignored } = patterns.test(path.slice(base.length).replaceAll(sep, '/') + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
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
  const files = above.reduce((outer, each) => withIgnoreFile(outer, each), inRepository ? repositoryIgnores(top) : []);
  return isIgnored(files, join(folder, 'any.name'), false) ? [] : files;
}
