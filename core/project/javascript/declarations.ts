// Which declaration file and which module belong together.
import { findFile, withExtension } from './find-file.js';
import { resolveInPackage } from './in-package.js';
import { isPattern } from './maps.js';
import { isDeclaration, isScript, stemOf } from './paths.js';
import type { Package, ResolveOptions } from './resolution.js';
import { exportTables } from './subpaths.js';
import { first, type Context } from './targets.js';

type Wants = NonNullable<ResolveOptions['wants']>;

/** What the manifest gives as `to` for a subpath for which it gives `path` as `from`. */
function counterpart(path: string, from: Wants, to: Wants, owner: Package, context: Context): string | undefined {
  const subpaths = ['.', ...exportTables(owner).flatMap((table = {}) => Object.keys(table))];
  const requests = subpaths
    .filter((subpath) => !isPattern(subpath))
    .flatMap((subpath) => (['import', 'require'] as const).map((mode) => ({ subpath, mode })));
  return first(requests, ({ subpath, mode }) => {
    const fileFor = (wants: Wants): string | undefined => {
      const resolution = resolveInPackage(owner, subpath, { wants, mode }, context);
      return resolution.kind === 'file' ? resolution.path : undefined;
    };
    return fileFor(from) === path ? fileFor(to) : undefined;
  });
}

export function describedBy(path: string, owner: Package | undefined, context: Context): string | undefined {
  if (!isDeclaration(path)) return undefined;
  const { files, builds } = context;
  const ways = [
    () => findFile(path.replace(/\.d\.([mc]?)ts$/i, '.$1js'), 'javascript', files),
    () => owner && counterpart(path, 'types', 'code', owner, context),
    () => withExtension(stemOf(path), 'javascript', files),
    () => owner && builds.sourceOf(path, owner, 'javascript'),
  ];
  return first(ways, (way) => [way()].find((found) => found !== undefined && isScript(found) && !isDeclaration(found)));
}

export function declarationsOf(path: string, owner: Package | undefined, context: Context): string | undefined {
  const ways = [
    () => findFile(path, 'declarations', context.files),
    () => owner && counterpart(path, 'code', 'types', owner, context),
    () => withExtension(stemOf(path), 'declarations', context.files),
  ];
  return first(ways, (way) => [way()].find((found) => found !== undefined && isDeclaration(found)));
}
