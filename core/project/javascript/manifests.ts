import { basename, dirname, join } from 'node:path';
import { foldersUp, memoize, readFields, stringsOf, type Files } from './files.js';
import type { Package } from './resolution.js';
import { findMemberFolders } from './workspaces.js';

/** The packages that a folder belongs to, and those that it can see. */
export interface Manifests {
  /** Those whose manifest lies in this very folder. */
  at(this: void, folder: string): readonly Package[];
  /** The nearest first. An installed package does not belong to the project that installed it. */
  around(this: void, folder: string): readonly Package[];
  /** The members of every workspace around the folder. */
  members(this: void, folder: string): readonly Package[];
  /** The package of this name in a `node_modules` above the folder. */
  installed(name: string, folder: string): Package | undefined;
}

const manifestNames = ['package.json', 'deno.json', 'deno.jsonc', 'jsr.json', 'jsr.jsonc'];

function readPackage(manifestPath: string, files: Files): Package {
  const fields = readFields(manifestPath, files);
  // A manifest in the middle of an edit still tells which imports are in doubt.
  const name = fields ? stringsOf(fields.name)[0] : /"name"\s*:\s*"([^"]+)"/.exec(files.text(manifestPath) ?? '')?.[1];
  return {
    folder: dirname(manifestPath),
    manifestPath,
    name,
    type: stringsOf(fields?.type)[0],
    fields: fields ?? {},
    isBroken: !fields,
    isDeno: basename(manifestPath) !== 'package.json',
  };
}

export function readManifests(files: Files): Manifests {
  const at = memoize((folder: string) =>
    manifestNames
      .map((name) => join(folder, name))
      .filter(files.isFile)
      .map((path) => readPackage(path, files)),
  );
  const upwards = (find: (folder: string) => readonly Package[]): ((folder: string) => readonly Package[]) => {
    const all = memoize((folder: string): readonly Package[] => {
      if (basename(folder) === 'node_modules') return [];
      return [...find(folder), ...(dirname(folder) === folder ? [] : all(dirname(folder)))];
    });
    return all;
  };
  return {
    at,
    around: upwards(at),
    members: upwards((folder) => findMemberFolders(folder, at(folder), files).flatMap(at)),
    installed(name, from) {
      for (const folder of foldersUp(from)) {
        const place = join(folder, 'node_modules', name);
        if (files.isFile(join(place, 'package.json'))) return { ...at(files.realPath(place))[0]!, name };
      }
      return undefined;
    },
  };
}
