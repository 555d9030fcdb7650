import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join, resolve } from 'node:path';
import { isExcluded, withoutExclusionOf } from '../config/exclude.js';
import type { ProjectLoader } from './loader.js';
import { hostOf } from '../files/kinds.js';
import { FileError, unreadable } from '../files/file-error.js';
import {
  ignoreFilesAbove,
  inside,
  isIgnored,
  repositoryIgnores,
  withIgnoreFile,
  type IgnoreFiles,
} from '../files/gitignore.js';

export interface FoundFile {
  /** Absolute. */
  readonly path: string;
  /** Whether it was found in a folder, and not named. */
  readonly walked: boolean;
}

export interface Found {
  /** Each once: in the order of the paths given, and by name within a folder. */
  readonly files: readonly FoundFile[];
  /** Paths that are missing or cannot be read. */
  readonly errors: readonly FileError[];
  /** Named files whose extension is not one of a host. */
  readonly unsupported: readonly string[];
}

const skippedFolders = new Set(['node_modules', '.git', '.hg', '.svn', '.jj', '__pycache__']);
const virtualenvMarks = new Set(['pyvenv.cfg', 'conda-meta']);

/** The files to check under `paths`. A path that is named is never left out for being ignored or excluded. */
export function findFiles(paths: readonly string[], loader: ProjectLoader, cwd: string): Found {
  /** By real path, so that a file that is also reached through a link is checked and rewritten once. */
  const files = new Map<string, FoundFile>();
  const errors: FileError[] = [];
  const unsupported: string[] = [];

  function walk(top: string): void {
    const { project: outer } = loader.load(join(top, 'any.name'));
    const overruled = outer.root === top ? outer : withoutExclusionOf(outer, top);
    const links: string[] = [];

    function isLeftOut(ignores: IgnoreFiles, path: string, isFolder: boolean): boolean {
      if (isIgnored(ignores, path, isFolder)) return true;
      const { project } = loader.load(path);
      return isExcluded(project.settings === outer.settings ? overruled : project, path);
    }

    function visit(folder: string, realFolder: string, inherited: IgnoreFiles): void {
      const entries = list(folder);
      const has = (name: string): boolean => entries.some((entry) => entry.name === name);
      if (folder !== top && entries.some(({ name }) => virtualenvMarks.has(name))) return;
      let ignores = folder !== top && has('.git') ? repositoryIgnores(folder) : inherited;
      if (has('.gitignore')) ignores = withIgnoreFile(ignores, folder);
      for (const entry of entries) {
        const isFolder = entry.isDirectory();
        if (isFolder ? skippedFolders.has(entry.name) : !hostOf(entry.name)) continue;
        const path = join(folder, entry.name);
        if (isLeftOut(ignores, path, isFolder)) continue;
        const realPath = folder === realFolder ? path : join(realFolder, entry.name);
        if (isFolder) visit(path, realPath, inside(ignores, path));
        else if (entry.isSymbolicLink()) links.push(path);
        else if (entry.isFile() && !files.has(realPath)) files.set(realPath, { path, walked: true });
      }
    }

    visit(top, realpathSync.native(top), ignoreFilesAbove(top, cwd));
    for (const path of links) {
      const target = linkedFile(path);
      if (target !== undefined && !files.has(target)) files.set(target, { path, walked: true });
    }
  }

  function list(folder: string): Dirent[] {
    try {
      return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      errors.push(unreadable(folder, error));
      return [];
    }
  }

  for (const path of paths.map((given) => resolve(cwd, given))) {
    try {
      if (statSync(path).isDirectory()) walk(path);
      else if (hostOf(path)) files.set(realpathSync.native(path), { path, walked: false });
      else unsupported.push(path);
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      errors.push(unreadable(path, error));
    }
  }
  return { files: [...files.values()], errors, unsupported };
}

/** The regular file that a link leads to. Links to folders are not followed, and broken ones are an editor's locks. */
function linkedFile(link: string): string | undefined {
  try {
    return statSync(link).isFile() ? realpathSync.native(link) : undefined;
  } catch {
    return undefined;
  }
}
