import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../../attempt.js';
import { sourceKind, sourcesVersion } from '../sources.js';

/** Remembers the answers of a function until a file of the project changes. */
export function untilChange<Value>(compute: (key: string) => Value): (key: string) => Value {
  const answers = new Map<string, Value>();
  let version = sourcesVersion();
  return (key) => {
    if (version !== sourcesVersion()) answers.clear();
    version = sourcesVersion();
    if (!answers.has(key)) answers.set(key, compute(key));
    return answers.get(key)!;
  };
}

/** What a folder holds. The names are exact, as Python takes them even where the file system ignores case. */
export const listing = untilChange((folder): ReadonlyMap<string, 'file' | 'folder'> => {
  const entries = sourceKind(folder) === 'folder' && attempt(() => readdirSync(folder, { withFileTypes: true }));
  return new Map(
    (entries || []).map((entry) => {
      const isFolder = entry.isSymbolicLink() ? sourceKind(join(folder, entry.name)) === 'folder' : entry.isDirectory();
      return [entry.name, isFolder ? 'folder' : 'file'];
    }),
  );
});

export const foldersIn = (folder: string): string[] =>
  [...listing(folder)].flatMap(([name, kind]) => (kind === 'folder' ? name : []));

export const isRepository = (folder: string): boolean =>
  ['.git', '.hg'].some((name) => sourceKind(join(folder, name)) !== undefined);

/** A folder and those above it, nearest first, up to the root of its repository. */
export const foldersUp = untilChange((folder): readonly string[] =>
  isRepository(folder) || dirname(folder) === folder ? [folder] : [folder, ...foldersUp(dirname(folder))],
);

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name);

export const hasInit = (folder: string): boolean =>
  listing(folder).has('__init__.py') || listing(folder).has('__init__.pyi');
