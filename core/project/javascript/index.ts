import { sourceKind, sourcesVersion, sourceText } from '../sources.js';
import { realPathOf, type Files } from './files.js';
import { isInstalled } from './paths.js';
import { createResolver, type Resolver } from './resolver.js';

export { everyTarget } from './maps.js';
export { isDeclaration, isInstalled, isRelative, isScript, isTypeScript, splitSpecifier } from './paths.js';
export type { Package, Resolution, ResolveOptions } from './resolution.js';
export type { Resolver } from './resolver.js';
export type { Tsconfig } from './tsconfig.js';

const sources: Files = {
  isFile: (path) => sourceKind(path) === 'file',
  isFolder: (path) => sourceKind(path) === 'folder',
  text: (path) => sourceText(path)?.replace(/^\ufeff/, ''),
  // The project's own files keep the spelling by which an editor knows their buffers.
  realPath: (path) => (isInstalled(path) ? realPathOf(path) : path),
};

let latest: { readonly version: number; readonly resolver: Resolver } | undefined;

/** The resolver of static checks. It sees unsaved buffers, and takes a source before a build, which may be stale. */
export function staticResolver(): Resolver {
  const version = sourcesVersion();
  if (latest?.version !== version) latest = { version, resolver: createResolver(sources) };
  return latest.resolver;
}
