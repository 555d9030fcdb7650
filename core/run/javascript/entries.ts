import { dirname } from 'node:path';
import type { Analysis } from '../../model/index.js';
import { openDisk } from '../../project/javascript/disk.js';
import { isScript, staticResolver, type Package, type Resolution } from '../../project/javascript/index.js';
import { isWithin } from '../../project/javascript/paths.js';
import { createResolver, type Resolver } from '../../project/javascript/resolver.js';
import { sourceText } from '../../project/sources.js';
import type { Entry } from './protocol.js';

/** The packages whose exports the examples of a file may use without an import. */
export interface Entries {
  readonly entries: readonly Entry[];
  /** Why the entry of the package around the file is not there, if its build would write it. */
  readonly unbuilt: string | undefined;
}

/**
 * @example
 * identifierOf('@scope/big-number.js') // => 'bigNumber'
 */
export const identifierOf = (packageName: string): string =>
  packageName.replace(/^@.*\/|[.-]js$/g, '').replace(/[-.]+(\w)/g, (_, letter: string) => letter.toUpperCase());

const builds = new WeakMap<Resolver, Resolver>();

/**
 * The entry that shares its classes with the module under a comment: its source, unless that module is a built one, or
 * it is the build that adds the exports.
 */
function ownEntry(resolver: Resolver, owner: Package, path: string): Resolution {
  // The package's name may lead to its source through an import map or `paths`.
  const named = owner.name === undefined ? undefined : resolver.resolve(owner.name, path);
  const source = named?.kind === 'file' ? named : resolver.entryOf(owner);
  if (source.kind !== 'file') return source;
  // The build of a program that imports anything mentions `exports` too, and loading it would start it.
  const isBare = !/^#!|\b(?:exports?|import|require)\b/.test(sourceText(source.path) ?? '');
  if (!isBare && (!isScript(path) || isWithin(dirname(source.path), path))) return source;
  if (!builds.has(resolver)) builds.set(resolver, createResolver(openDisk(), { usesBuild: true }));
  const built = builds.get(resolver)!.entryOf(owner);
  return built.kind === 'file' && (isBare || isWithin(dirname(built.path), path)) ? built : source;
}

export function entriesOf({ path, project }: Analysis): Entries {
  const resolver = staticResolver();
  const { packages } = project.settings;
  const around = resolver.libraryOf(path);
  const own = around && ownEntry(resolver, around, path);
  const entryOf = (name: string | undefined, found: Resolution | undefined): Entry[] =>
    found?.kind === 'file' && isLibrary(found.path) ? [{ path: found.path, name: name && identifierOf(name) }] : [];
  return {
    entries: [
      ...entryOf(around?.name, own),
      ...packages.flatMap((name) => entryOf(name, resolver.resolve(name, path, { packages }))),
    ],
    unbuilt: own?.kind === 'open' && own.needsBuild ? own.reason : undefined,
  };
}

/** Loading a command or a server would start it. */
function isLibrary(path: string): boolean {
  const text = (isScript(path) && sourceText(path)) || '';
  return !text.startsWith('#!') && /\bexports?\b/.test(text);
}
