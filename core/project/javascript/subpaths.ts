// What a package offers, as a list.
import { join } from 'node:path';
import { fieldsOf, namesIn, type Fields } from './files.js';
import { bySubpath, everyTarget, isPattern, match, withStar } from './maps.js';
import { isInstalled, isScript, stemOf } from './paths.js';
import type { Package } from './resolution.js';
import type { Context } from './targets.js';

/** A list is for suggestions, so a package of a hundred thousand icons is not read to its end. */
const [maxFiles, maxDepth] = [5000, 3];

/** The `exports` of a package by subpath, with those that pnpm puts in their place when it publishes. */
export function exportTables({ fields }: Package): (Fields | undefined)[] {
  const all = [fields.exports, fieldsOf(fields.publishConfig).exports];
  return all.filter((exports) => exports !== undefined && exports !== null).map(bySubpath);
}

/** The files below a folder, with forward slashes. */
function filesBelow(root: string, { files }: Context): string[] {
  const found: string[] = [];
  let level = [''];
  for (let depth = 0; depth < maxDepth; depth++) {
    const deeper: string[] = [];
    for (const prefix of level) {
      if (found.length > maxFiles) return found;
      for (const name of namesIn(join(root, prefix), files)) {
        if (name.startsWith('.') || name === 'node_modules') continue;
        if (!isScript(name) && files.isFolder(join(root, prefix, name))) deeper.push(`${prefix}${name}/`);
        else found.push(prefix + name);
      }
    }
    level = deeper;
  }
  return found;
}

/** What the `*` of a target can stand for, in the build or in its sources. */
export function starsOf(target: string, owner: Package, context: Context): string[] {
  const [, place = '', head = '', tail = ''] = /^((?:[^*]*\/)?)([^*/]*)\*(.*)$/.exec(withStar(target)) ?? [];
  const folder = join(owner.folder, place, '.').replace(/(?<=.)[\\/]$/, '');
  const { builds, files } = context;
  const isBuilt = !isInstalled(folder) && (!files.isFolder(folder) || builds.isOutput(join(folder, 'x'), owner));
  const sources = isBuilt ? builds.sourceFolders(folder, owner).filter((each) => each !== owner.folder) : [];
  const ending = stemOf(tail);
  return filesBelow(sources.find(files.isFolder) ?? folder, context)
    .filter((name) => isScript(name) || !isScript(tail))
    .map((name) => (isScript(tail) ? stemOf(name) : name))
    .filter((name) => name.startsWith(head) && name.endsWith(ending))
    .map((name) => name.slice(head.length, name.length - ending.length));
}

/** As keys of `exports` are written: `.`, `./fp`. */
export function listSubpaths(owner: Package, context: Context): string[] {
  const tables = exportTables(owner);
  if (tables.length === 0) {
    const roots = [owner.folder, ...context.builds.sourceFolders(owner.folder, owner)];
    const stems = roots.flatMap((root) => filesBelow(root, context).filter(isScript).map(stemOf));
    return [...new Set(['.', ...stems.map((stem) => `./${stem}`.replace(/\/index$/, ''))])];
  }
  const subpaths = tables.flatMap((table = {}) =>
    Object.entries(table)
      .flatMap(([key, value]) => {
        if (!isPattern(key)) return [key];
        const stars = everyTarget(value).flatMap((target) => starsOf(target, owner, context));
        return [...new Set(stars)].map((star) => withStar(key).replace('*', () => star));
      })
      .filter((subpath) => everyTarget(match(table, subpath)?.value).length > 0),
  );
  return [...new Set(subpaths)];
}
