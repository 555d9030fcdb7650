import { dirname, isAbsolute, join, relative, resolve as resolvePath, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { attempt } from '../../attempt.js';
import type { Disk } from './disk.js';
import type { Manifest, Manifests } from './manifests.js';

export const isTypeScript = (path: string): boolean => /\.(?:[mc]?ts|tsx)$/i.test(path);
export const isInstalled = (path: string): boolean => path.includes(`${sep}node_modules${sep}`);
export const isRelative = (specifier: string): boolean =>
  /^\.\.?(?:[\\/]|$)|^file:/.test(specifier) || isAbsolute(specifier);

const [scripts, typed] = [
  ['.js', '.mjs', '.cjs', '.jsx', '.json'],
  ['.ts', '.tsx', '.mts', '.cts'],
];

/** Node's own resolution of a package name or a `#` import. It throws if there is no such package. */
export type NativeResolve = (specifier: string, importer: string) => string;

export const resolveImport: NativeResolve = (specifier, importer) =>
  fileURLToPath(import.meta.resolve(specifier, pathToFileURL(importer).href));

export type Resolver = (specifier: string, importer: string, native: NativeResolve) => string;

/** Resolves to a real path as Node does, and where that finds nothing, as TypeScript and bundlers do. */
export function createResolver(disk: Disk, manifests: Manifests): Resolver {
  function findFile(path: string, importer: string): string | undefined {
    const prefersTypes = isTypeScript(importer);
    const extensions = prefersTypes ? [...typed, ...scripts] : [...scripts, ...typed];
    const sources = /\.[mc]?jsx?$/.test(path) ? [path.replace(/js(x?)$/, 'ts$1'), path.replace(/js$/, 'tsx')] : [];
    const file =
      (prefersTypes ? [...sources, path] : [path, ...sources]).find(disk.isFile) ??
      extensions.map((extension) => path + extension).find(disk.isFile);
    if (file !== undefined) return file;
    const [manifest] = manifests.packages(path);
    const main = manifest?.folder === path ? [manifest.main, manifest.module, manifest.source] : [];
    for (const entry of main) {
      const target = typeof entry === 'string' ? resolvePath(path, entry) : path;
      const found = target === path ? undefined : findBuilt(target, manifest!, importer);
      if (found !== undefined) return found;
    }
    return extensions.map((extension) => join(path, `index${extension}`)).find(disk.isFile);
  }

  /** A package's entry, or its source if it has not been built. */
  function findBuilt(path: string, { folder }: Manifest, importer: string): string | undefined {
    const source = relative(folder, path).replace(/^(?:dist|lib|build|out)(?:[\\/](?:esm?|[cm]js))?(?=[\\/]|$)/, 'src');
    return findFile(path, importer) ?? findFile(join(folder, source.replace(/\.[mc]?js$/, '')), importer);
  }

  function findOwn(specifier: string, importer: string, native: NativeResolve): string | undefined {
    const own = manifests.packages(dirname(importer)).find(({ name }) => `${specifier}/`.startsWith(`${name}/`));
    if (!own) return undefined;
    const subpath = resolvePath(own.folder, `.${specifier.slice(own.name!.length)}`);
    if (own.exports === undefined) return findFile(subpath, importer);
    const manifest = join(own.folder, 'package.json');
    const target = attempt(() => native(specifier, manifest)) ?? resolveImport(specifier, manifest);
    return findBuilt(target, own, importer);
  }

  function findPackage(specifier: string, importer: string, native: NativeResolve): string | undefined {
    // An address, or a package as Deno names it.
    if (/^(?:https?|npm|jsr):/.test(specifier)) return undefined;
    if (isInstalled(importer)) {
      const found = attempt(() => native(specifier, importer));
      if (found !== undefined) return findFile(found, '');
    }
    for (const path of manifests.tsconfig(dirname(importer))?.pathsOf(specifier) ?? []) {
      const found = findFile(resolvePath(path), importer);
      if (found !== undefined) return found;
    }
    return findOwn(specifier, importer, native) ?? findFile(native(specifier, importer), '');
  }

  return (specifier, importer, native) => {
    const pathOf = (text: string): string =>
      text.startsWith('file:') || (native === resolveImport && /[?#%]/.test(text))
        ? fileURLToPath(new URL(text, pathToFileURL(importer)))
        : resolvePath(dirname(importer), text);
    const found = isRelative(specifier)
      ? (findFile(pathOf(specifier), importer) ?? (native === resolveImport ? undefined : native(specifier, importer)))
      : findPackage(specifier, importer, native);
    if (found !== undefined) return disk.realPath(found);
    throw Object.assign(new Error(`Cannot find module '${specifier}' imported from ${importer}`), {
      code: 'ERR_MODULE_NOT_FOUND',
    });
  };
}
