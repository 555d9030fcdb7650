// Resolves a subpath of a package that is known, and tells a subpath that is gone from one that a build may yet write.
import { basename, dirname, join, posix } from 'node:path';
import { fieldsOf, stringsOf } from './files.js';
import { findFile, isAsset } from './find-file.js';
import { everyTarget, isPattern, match, type Match } from './maps.js';
import { isInstalled, isScript, isWithin, stemOf } from './paths.js';
import type { Package, Resolution, ResolveOptions } from './resolution.js';
import { exportTables, listSubpaths, starsOf } from './subpaths.js';
import { conditionalTargets, findTarget, first, mainTargets, type Context, type Targets } from './targets.js';

const label = ({ name, folder }: Package): string => `\`${name ?? basename(folder)}\``;

export const brokenManifest = (owner: Package): Resolution => ({
  kind: 'open',
  reason: `${owner.manifestPath} is not a valid manifest`,
  package: owner,
});

function needsBuild(owner: Package, target: string): Resolution {
  const reason = `${label(owner)} needs its own build step: ${target} is not there, and no source for it was found`;
  return { kind: 'open', reason, needsBuild: true, package: owner };
}

export const specifiersOf = (owner: Package, context: Context): string[] =>
  listSubpaths(owner, context).map((subpath) => (owner.name ?? '.') + subpath.slice(1));

export function resolveInPackage(
  owner: Package,
  subpath: string,
  options: ResolveOptions,
  context: Context,
): Resolution {
  const tables = exportTables(owner);
  if (owner.isBroken || tables.includes(undefined)) return brokenManifest(owner);
  const matches = tables.flatMap((table) => match(table!, subpath) ?? []);
  const entry = matches.find(({ value }) => everyTarget(value).length > 0);
  if (entry) return resolveEntry(entry, subpath, owner, options, context);
  if (tables.length > 0) return notOffered(owner, subpath, context);
  return subpath === '.' ? resolveMain(owner, options, context) : resolveFile(owner, subpath, options, context);
}

/** For an entry of `exports` or of `imports`. */
export function resolveEntry(
  entry: Match,
  subpath: string,
  owner: Package,
  options: ResolveOptions,
  context: Context,
): Resolution {
  const { published, sources } = conditionalTargets(entry.value, options, context);
  const targets = { published: published.map(entry.fill), sources: sources.map(entry.fill) };
  if (subpath === '.') targets.sources.push(...stringsOf(owner.fields.source));
  const isInside = (target: string): boolean => isWithin(owner.folder, join(owner.folder, target));
  if (!targets.published.every(isInside)) return brokenManifest(owner);
  const path = findTarget(targets, subpath, owner, options, context);
  if (path !== undefined) return { kind: 'file', path, package: owner };
  const all = everyTarget(entry.value);
  const isGone = isPattern(entry.key) && all.every((target) => isComplete(target, entry, owner, context));
  return isGone ? notOffered(owner, subpath, context) : unserved(targets, owner, context);
}

/** Whether all that a pattern's target stands for can be seen, and the file in question is not among it. */
function isComplete(pattern: string, { fill }: Match, owner: Package, context: Context): boolean {
  const { builds, files } = context;
  const path = join(owner.folder, fill(pattern));
  if (findFile(path, 'declarations', files) !== undefined) return false;
  if (isInstalled(path)) return true;
  const stars = starsOf(pattern, owner, context).map(stemOf);
  const hasOthers = stars.some((star) => star !== 'index');
  if (!builds.isOutput(path, owner)) return hasOthers;
  // What a script writes elsewhere need not follow the layout of the sources.
  if (!builds.inOutputFolder(path, owner)) return false;
  // A pattern as wide as the package says nothing of what its output folder holds.
  if (isAsset(path) || /^\.\/\*?$/.test(pattern)) return false;
  // A bundler writes flavours such as `lib.min.js` beside the compiled `lib.js`.
  const [base = '', ...flavour] = stemOf(basename(path)).split('.');
  if (flavour.length > 0 && [...stars, owner.name ?? ''].some((name) => basename(name) === base)) return false;
  const sources = builds.sourceFolders(dirname(path), owner).map((folder) => join(folder, stemOf(basename(path))));
  const isGenerated = (stem: string): boolean =>
    !builds.isOutput(dirname(stem), owner) && builds.isIgnored(`${stem}.ts`);
  const isOtherKind = (stem: string): boolean => ['.vue', '.svelte'].some((ending) => files.isFile(stem + ending));
  return hasOthers && !sources.some(isOtherKind) && !sources.slice(0, 1).some(isGenerated);
}

function unserved({ published: [target] }: Targets, owner: Package, context: Context): Resolution {
  if (target === undefined) return { kind: 'open', reason: `${label(owner)} offers only types here`, package: owner };
  if (hasBuildScript(owner) || context.builds.isOutput(join(owner.folder, target), owner))
    return needsBuild(owner, target);
  return { kind: 'open', reason: `The entry ${target} of ${label(owner)} is not there`, package: owner };
}

function resolveMain(owner: Package, options: ResolveOptions, context: Context): Resolution {
  const targets = mainTargets(owner, options);
  const path = findTarget(targets, '.', owner, options, context);
  return path === undefined ? unserved(targets, owner, context) : { kind: 'file', path, package: owner };
}

/** Without `exports`, every file is on offer, and so is whatever a build adds. */
function resolveFile(owner: Package, subpath: string, options: ResolveOptions, context: Context): Resolution {
  const { builds, files, manifests } = context;
  const place = join(owner.folder, subpath);
  const [inner] = place === owner.folder || findFile(place, 'javascript', files) ? [] : manifests.at(place);
  if (inner) {
    // Such a manifest points into the output folder of the package around it.
    const { published, sources } = mainTargets(inner, options);
    const outward = (targets: readonly string[]): string[] => targets.map((target) => posix.join(subpath, target));
    const path = findTarget(
      { published: outward(published), sources: outward(sources) },
      subpath,
      owner,
      options,
      context,
    );
    if (path !== undefined) return { kind: 'file', path, package: owner };
  }
  const versions = options.wants === 'types' ? Object.values(fieldsOf(owner.fields.typesVersions)) : [];
  const typed = first(versions, (table) => match(fieldsOf(table), subpath.slice(2)));
  const published = [...(typed ? stringsOf(typed.value).map(typed.fill) : []), subpath];
  const path = findTarget({ published, sources: [] }, subpath, owner, options, context);
  if (path !== undefined) return { kind: 'file', path, package: owner };
  if (findFile(place, 'declarations', files)) return unserved({ published: [], sources: [] }, owner, context);

  const main = resolveMain(owner, { wants: 'types' }, context);
  if (main.kind !== 'file') return main;
  if (isInstalled(place)) return notOffered(owner, subpath, context);
  const mayBeBuilt = [place, `${place}.js`, join(place, 'index.js')].some((each) => builds.isOutput(each, owner));
  if (inner || mayBeBuilt || (hasBuildScript(owner) && mayAddFile(owner, subpath, main.path, context)))
    return needsBuild(owner, subpath);
  return notOffered(owner, subpath, context);
}

function mayAddFile(owner: Package, subpath: string, main: string, { files }: Context): boolean {
  const { fields, folder } = owner;
  // A private manifest is not the one that is published.
  if (fields.private === true || isAsset(subpath)) return true;
  const top = stemOf(subpath.split('/')[1] ?? '');
  const listed = stringsOf(fields.files).map((pattern) => stemOf(pattern.replace(/^\.?\//, '').split('/')[0]!));
  if (listed.length > 0)
    return listed.some((name) => name.includes('*') || (name === top && !files.isFolder(join(folder, top))));
  // With no list, only a package that is compiled file by file shows what it will hold.
  return !isScript(main) || dirname(main) === folder;
}

function hasBuildScript({ fields }: Package): boolean {
  return Object.keys(fieldsOf(fields.scripts)).some((name) =>
    /^(?:build|compile|prepare|prepack|prepublish)/.test(name),
  );
}

/** Whether a declaration file has a `declare module` that covers a specifier. */
function declaresModule(text: string, specifier: string): boolean {
  const declared = text.matchAll(/^\s*declare\s+module\s+['"]([^'"*]*)(\*?)([^'"]*)['"]/gm);
  return [...declared].some(([, start = '', star, end = '']) =>
    star ? specifier.startsWith(start) && specifier.endsWith(end) : specifier === start,
  );
}

function notOffered(owner: Package, subpath: string, context: Context): Resolution {
  const specifier = (owner.name ?? '') + subpath.slice(1);
  // A plug-in of a bundler may make a module that only the declarations tell of.
  const options = { wants: 'types' } as const;
  const declarations = everyTarget(owner.fields.exports).filter((each) => /^[^*]*ts$/.test(each));
  const entries = [
    mainTargets(owner, options),
    ...declarations.map((target) => ({ published: [target], sources: [] })),
  ];
  const declares = (targets: Targets): boolean => {
    const path = findTarget(targets, '.', owner, options, context);
    return path !== undefined && declaresModule(context.files.text(path) ?? '', specifier);
  };
  if (entries.some(declares))
    return { kind: 'open', reason: `\`${specifier}\` is declared, but is no file`, package: owner };
  return { kind: 'missing', offered: specifiersOf(owner, context), package: owner };
}
