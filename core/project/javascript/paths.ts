import { isAbsolute, relative, sep } from 'node:path';

export const isTypeScript = (path: string): boolean => /\.(?:[mc]?ts|tsx)$/i.test(path);
export const isDeclaration = (path: string): boolean => /\.d\.[mc]?ts$/i.test(path);
export const isScript = (path: string): boolean => /\.[mc]?[jt]sx?$/i.test(path);
export const isInstalled = (path: string): boolean => path.includes(`${sep}node_modules${sep}`);
export const isRelative = (specifier: string): boolean =>
  /^\.\.?(?:[\\/]|$)|^file:/.test(specifier) || isAbsolute(specifier);

/** Put before a specifier, it asks a run for what `import source` gives, as the default export. */
export const sourcePhase = 'source-phase:';

/** A path without the extension of a script or of a declaration file. */
export const stemOf = (path: string): string => path.replace(/(?:\.d)?\.[mc]?[jt]sx?$/i, '');

/** The way from a folder to a path, with forward slashes. */
export const pathFrom = (folder: string, path: string): string => relative(folder, path).replaceAll(sep, '/');

export const isWithin = (folder: string, path: string): boolean => `${path}${sep}`.startsWith(`${folder}${sep}`);

/**
 * A bare specifier as a package's name and a key of its `exports`. Deno's `jsr:` and `npm:`, and their versions, go.
 *
 * @example
 * splitSpecifier('jsr:@std/path@^1/posix') // => { name: '@std/path', subpath: './posix' }
 * splitSpecifier('react') // => { name: 'react', subpath: '.' }
 */
export function splitSpecifier(specifier: string): { name: string; subpath: string } | undefined {
  const parts = /^(?:jsr|npm):/.test(specifier)
    ? /^\w+:\/?((?:@[^/]+\/)?[^/@]+)(?:@[^/]*)?(\/.*)?$/.exec(specifier)
    : /^((?:@[^/]+\/)?[^/:]+)(\/.*)?$/.exec(specifier);
  return parts ? { name: parts[1]!, subpath: `.${parts[2] ?? ''}`.replace(/\/$/, '') } : undefined;
}
