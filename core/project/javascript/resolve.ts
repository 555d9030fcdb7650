// A run asks the resolver for what is the project's own, and Node for the rest.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { attempt } from '../../attempt.js';
import type { Disk } from './disk.js';
import { fieldsOf } from './files.js';
import { findFile, findIndex } from './find-file.js';
import { isInstalled, isRelative, isWithin } from './paths.js';
import type { Resolution } from './resolution.js';
import { createResolver, type Resolver } from './resolver.js';

export { isInstalled, isRelative, isTypeScript } from './paths.js';

/** Node's own resolution of a package name or a `#` import. It throws if there is no such package. */
export type NativeResolve = (specifier: string, importer: string) => string;

export const resolveImport: NativeResolve = (specifier, importer) =>
  fileURLToPath(import.meta.resolve(specifier, pathToFileURL(importer).href));

/** Gives a real path, or throws an error as Node's, with the `resolution` that says why. */
export type ResolveForRun = (specifier: string, importer: string, native: NativeResolve) => string;

export function createRunResolver(disk: Disk): { resolver: Resolver; resolve: ResolveForRun } {
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
  const conditions = [...flags.matchAll(/(?:^|\s)(?:--conditions|-C)[= ]"?([^\s"]+)/g)].map((found) => found[1]!);
  const resolver = createResolver(disk, { usesBuild: true, conditions });

  /** A member of a workspace may depend on a published version of another. */
  function asksForCopy(resolution: Resolution, importer: string): boolean {
    const owner = resolution.kind === 'foreign' ? undefined : resolution.package;
    if (owner?.name === undefined || isWithin(owner.folder, importer)) return false;
    const { dependencies, devDependencies } = resolver.packageAround(importer)?.fields ?? {};
    return owner.name in { ...fieldsOf(dependencies), ...fieldsOf(devDependencies) };
  }

  function resolve(specifier: string, importer: string, native: NativeResolve): string {
    const mode = native === resolveImport ? 'import' : 'require';
    const natively = (): string | undefined => {
      // An address, or a package as Deno names it.
      if (/^(?:https?|npm|jsr):/.test(specifier)) return undefined;
      const path = native(specifier, importer);
      const found = findFile(path, 'javascript', disk) ?? findIndex(path, 'javascript', disk);
      return found === undefined ? undefined : disk.realPath(found);
    };
    const isPath = isRelative(specifier);
    const installed = !isPath && isInstalled(importer) ? attempt(natively) : undefined;
    if (installed !== undefined) return installed;

    const isUrl = isPath && mode === 'import' && /[?#%]/.test(specifier);
    const request = isUrl ? fileURLToPath(new URL(specifier, pathToFileURL(importer))) : specifier;
    const resolution = resolver.resolve(request, importer, { mode });
    const copy = asksForCopy(resolution, importer) ? attempt(natively) : undefined;
    if (copy !== undefined && isInstalled(copy)) return copy;
    if (resolution.kind === 'file') return resolution.path;
    try {
      const isForNode = isPath ? mode === 'require' : resolution.kind !== 'missing';
      const found = isForNode ? natively() : undefined;
      if (found !== undefined) return found;
    } catch (error) {
      if (isPath || resolution.kind === 'foreign') throw Object.assign(error as Error, { resolution });
    }
    throw notFound(specifier, importer, mode, resolution);
  }

  return { resolver, resolve };
}

function notFound(specifier: string, importer: string, mode: string, resolution: Resolution): Error {
  const isHidden = resolution.kind === 'missing' && resolution.package?.fields.exports !== undefined;
  const why =
    resolution.kind === 'open' ? `. ${resolution.reason}` : isHidden ? '. Its package does not export it' : '';
  const code = isHidden
    ? 'ERR_PACKAGE_PATH_NOT_EXPORTED'
    : mode === 'import'
      ? 'ERR_MODULE_NOT_FOUND'
      : 'MODULE_NOT_FOUND';
  return Object.assign(new Error(`Cannot find module '${specifier}' imported from ${importer}${why}`), {
    code,
    resolution,
  });
}
