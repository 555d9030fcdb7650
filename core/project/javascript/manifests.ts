import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import { attempt } from '../../attempt.js';
import { lazy } from '../../installation.js';
import type { Disk } from './disk.js';

const getTsconfig = lazy<typeof import('get-tsconfig')>('get-tsconfig');

export interface Manifest {
  readonly folder: string;
  readonly name?: string;
  readonly type?: string;
  readonly main?: string;
  readonly module?: string;
  readonly source?: string;
  readonly exports?: unknown;
}

export interface Tsconfig {
  readonly options: NonNullable<TsConfigResult['config']['compilerOptions']>;
  /** The paths that `paths` and `baseUrl` give for a specifier. */
  pathsOf(specifier: string): string[];
}

/** The `package.json` and `tsconfig.json` files that govern a folder. */
export interface Manifests {
  /** The nearest first. */
  packages(folder: string): readonly Manifest[];
  tsconfig(folder: string): Tsconfig | undefined;
}

export function readManifests(disk: Disk): Manifests {
  const packages = upwards<readonly Manifest[]>((folder, outer) => {
    const path = join(folder, 'package.json');
    const fields =
      disk.isFile(path) && attempt(() => JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')) as object);
    return [...(fields ? [{ ...fields, folder }] : []), ...(outer() ?? [])];
  });
  const tsconfig = upwards<Tsconfig | undefined>((folder, outer) => {
    if (folder.endsWith('node_modules')) return undefined;
    const path = ['tsconfig.json', 'jsconfig.json'].map((name) => join(folder, name)).find(disk.isFile);
    if (path === undefined) return outer();
    // One that extends a package which is not installed still leaves most code able to run.
    return attempt(() => {
      const config = getTsconfig().parseTsconfig(path);
      const pathsOf = attempt(() => getTsconfig().createPathsMatcher({ path, config })) ?? (() => []);
      return { options: config.compilerOptions ?? {}, pathsOf };
    });
  });
  return { packages, tsconfig };
}

/** Computes a value once for each folder, given a way to that of the folder above. */
function upwards<Value>(compute: (folder: string, outer: () => Value | undefined) => Value): (folder: string) => Value {
  const known = new Map<string, Value>();
  return function valueOf(folder): Value {
    const outer = (): Value | undefined => (dirname(folder) === folder ? undefined : valueOf(dirname(folder)));
    if (!known.has(folder)) known.set(folder, compute(folder, outer));
    return known.get(folder)!;
  };
}
