import { isBuiltin } from 'node:module';
import { basename, dirname, extname, join, resolve as resolvePath } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt } from '../../attempt.js';
import { readBuilds } from './builds.js';
import { declarationsOf, describedBy } from './declarations.js';
import { fieldsOf, memoize, namesIn, readFields, stringsOf, type Files } from './files.js';
import { findFile, findIndex, isAsset, type Preference } from './find-file.js';
import { brokenManifest, resolveEntry, resolveInPackage, specifiersOf } from './in-package.js';
import { readManifests } from './manifests.js';
import { everyTarget, match } from './maps.js';
import { isInstalled, isRelative, isScript, isTypeScript, pathFrom, splitSpecifier, stemOf } from './paths.js';
import type { Package, Resolution, ResolveOptions } from './resolution.js';
import { conditionalTargets, findTarget, first, mainTargets, type Context } from './targets.js';
import { readTsconfigs, type Tsconfig } from './tsconfig.js';
import { asksForOtherVersion } from './workspaces.js';

/** The one way to resolve an import. It needs no build and no installed dependency, and never throws. */
export interface Resolver {
  /** @param importer the absolute path of a module or of a page */
  resolve(specifier: string, importer: string, options?: ResolveOptions): Resolution;
  /** The nearest package that has a name, or else the nearest. */
  packageAround(path: string): Package | undefined;
  /** The package that the examples of a file are about. A site of docs is about a library, and is none itself. */
  libraryOf(path: string): Package | undefined;
  /** The packages around a file, the members of its workspace, and the installed ones among `packages`. */
  ownPackages(path: string, packages?: readonly string[]): readonly Package[];
  entryOf(owner: Package, options?: ResolveOptions): Resolution;
  /** The specifiers that a package offers, with patterns expanded. */
  subpathsOf(this: void, owner: Package): readonly string[];
  /** The module that a declaration file describes. */
  describedBy(path: string): string | undefined;
  /** The declaration file that describes a module. */
  declarationsOf(path: string): string | undefined;
  tsconfig(this: void, folder: string): Tsconfig | undefined;
  /** The `type` of the nearest `package.json`. */
  moduleType(path: string): string | undefined;
}

const foreign: Resolution = { kind: 'foreign' };
const entryFields = ['exports', 'main', 'module', 'types', 'typings'];
const declaresEntry = ({ fields }: Package): boolean => entryFields.some((field) => field in fields);

export function createResolver(
  files: Files,
  { usesBuild = false, conditions = [] }: Partial<Pick<Context, 'usesBuild' | 'conditions'>> = {},
): Resolver {
  const manifests = readManifests(files);
  const tsconfigs = readTsconfigs(files, manifests);
  const builds = readBuilds(files, tsconfigs);
  const context: Context = { files, manifests, tsconfigs, builds, usesBuild, conditions };
  const fileAt = (path: string): Resolution => ({ kind: 'file', path: files.realPath(path) });

  function packageAround(path: string): Package | undefined {
    const around = manifests.around(dirname(path));
    return around.find(({ name }) => name !== undefined) ?? around[0];
  }

  function preferenceFor(importer: string, { wants }: ResolveOptions): Preference {
    return wants === 'types' ? 'declarations' : isTypeScript(importer) ? 'typescript' : 'javascript';
  }

  /** A file, or the entry of a folder. */
  function findPath(path: string, importer: string, options: ResolveOptions): string | undefined {
    const preference = preferenceFor(importer, options);
    const file = findFile(path, preference, files);
    if (file !== undefined || !files.isFolder(path)) return file;
    const entryOf = (owner: Package): string | undefined => {
      const entry = findTarget(mainTargets(owner, options), '.', owner, options, context);
      if (entry !== undefined) return entry;
      const exported = resolveInPackage(owner, '.', options, context);
      return exported.kind === 'file' ? exported.path : undefined;
    };
    return first(manifests.at(path), entryOf) ?? findIndex(path, preference, files);
  }

  function resolvePlace(path: string, importer: string, options: ResolveOptions): Resolution {
    const found = findPath(path, importer, options);
    if (found !== undefined) return fileAt(found);
    const owner = packageAround(path);
    const spellings = [path, `${stemOf(path)}.js`, `${stemOf(path)}.ts`];
    if (spellings.some((each) => builds.isOutput(each, owner))) {
      const targets = { published: [pathFrom(owner?.folder ?? path, path)], sources: [] };
      const subpath = `./${stemOf(basename(path))}`;
      const folder = { ...targets, published: targets.published.map((each) => `${each}/index.js`) };
      const source = owner && first([targets, folder], (each) => findTarget(each, subpath, owner, options, context));
      if (source !== undefined) return fileAt(source);
      const reason = `The project needs its own build step, which writes ${pathFrom(owner?.folder ?? dirname(path), path)}`;
      return { kind: 'open', reason, needsBuild: true };
    }
    if (findFile(path, 'declarations', files)) return { kind: 'open', reason: `${path} has only declarations` };
    const spell = (name: string): string => {
      const place = pathFrom(dirname(importer), join(dirname(path), isScript(path) ? name : stemOf(name)));
      return place.startsWith('../') ? place : `./${place}`;
    };
    const isAlike = (name: string): boolean => isScript(name) || (isAsset(path) && extname(name) === extname(path));
    const siblings = namesIn(dirname(path), files).filter(isAlike);
    return { kind: 'missing', offered: [...new Set(siblings.map(spell))] };
  }

  /** The root of a workspace or a site of docs may bear the name of a package that it is not. */
  function isImportable(owner: Package): boolean {
    if (owner.isBroken || owner.fields.exports !== undefined) return true;
    if (owner.fields.private !== true) return true;
    const entry = resolveInPackage(owner, '.', { wants: 'types' }, context);
    if (declaresEntry(owner)) return entry.kind !== 'open' || entry.needsBuild === true;
    return entry.kind === 'file' && !('workspaces' in owner.fields);
  }

  function libraryOf(path: string): Package | undefined {
    const hasEntry = (each: Package): boolean =>
      each.isBroken || declaresEntry(each) || resolveInPackage(each, '.', {}, context).kind === 'file';
    const nearest = packageAround(path);
    if (!nearest || (isImportable(nearest) && hasEntry(nearest))) return nearest;
    if (isScript(path)) return undefined;
    const isPublished = (each: Package): boolean =>
      each.name !== undefined && each.fields.private !== true && hasEntry(each);
    const needs = { ...fieldsOf(nearest.fields.devDependencies), ...fieldsOf(nearest.fields.dependencies) };
    const members = manifests.members(nearest.folder).filter(isPublished);
    const used = members.filter((member) => member.name! in needs && !asksForOtherVersion(nearest, member));
    const [only, other] = used.length > 0 ? used : members;
    return manifests.around(nearest.folder).find(isPublished) ?? (other ? undefined : only);
  }

  function ownersOf(name: string, folder: string, { packages = [] }: ResolveOptions): Package[] {
    const named = (list: readonly Package[]): Package[] =>
      list.filter((each) => each.name === name && isImportable(each));
    const around = named(manifests.around(folder));
    const isSettled = around.some((each) => declaresEntry(each) && each.fields.private !== true);
    const [user] = manifests.around(folder);
    const members = (): Package[] =>
      named(manifests.members(folder)).filter((member) => !user || !asksForOtherVersion(user, member));
    const all = isSettled ? around : [...around, ...members()];
    const rank = (each: Package): number => (declaresEntry(each) ? 0 : 2) + (each.fields.private === true ? 1 : 0);
    const [best] = all.sort((a, b) => rank(a) - rank(b));
    const installed = packages.includes(name) && (!best || !declaresEntry(best)) && manifests.installed(name, folder);
    return installed
      ? [installed]
      : all.filter((each) => each.folder === best!.folder && (each === best || declaresEntry(each)));
  }

  function resolveOwn(specifier: string, folder: string, options: ResolveOptions): Resolution {
    const { name, subpath } = splitSpecifier(specifier) ?? {};
    if (name === undefined || subpath === undefined) return foreign;
    const answers = ownersOf(name, folder, options).map((owner) => resolveInPackage(owner, subpath, options, context));
    const answer = first(['file', 'open', 'missing'], (kind) => answers.find((each) => each.kind === kind));
    if (answer) return answer;
    if (options.packages?.includes(name))
      return { kind: 'open', reason: `\`${name}\`, which the setting \`packages\` names, is not installed` };
    const [nearest] = manifests.around(folder);
    return nearest?.isBroken && nearest.name === undefined ? brokenManifest(nearest) : foreign;
  }

  /** Follows `imports`: Node's, whose keys start with `#`, or Deno's import map. */
  function resolveMapped(specifier: string, importer: string, options: ResolveOptions): Resolution | undefined {
    const around = manifests.around(dirname(importer));
    for (const owner of around.filter(({ isDeno }) => isDeno)) {
      const [file] = stringsOf(owner.fields.importMap).map((name) => join(owner.folder, name));
      const table = fieldsOf((file === undefined ? owner.fields : readFields(file, files))?.imports);
      // Deno extends the entry of a package to its subpaths.
      const { name = '', subpath = '.' } = splitSpecifier(specifier) ?? {};
      const found = match(table, specifier);
      const [target] = found
        ? stringsOf(found.value).map(found.fill)
        : stringsOf(table[name]).flatMap((each) => (/^(?:jsr|npm):/.test(each) ? each + subpath.slice(1) : []));
      if (target === undefined) continue;
      if (!isRelative(target)) return resolveOwn(target, dirname(importer), options);
      return resolvePlace(resolvePath(file === undefined ? owner.folder : dirname(file), target), importer, options);
    }
    const owner = specifier.startsWith('#') ? around.find(({ isDeno }) => !isDeno) : undefined;
    const entry = owner && match(fieldsOf(owner.fields.imports), specifier);
    if (!entry || everyTarget(entry.value).length === 0) return undefined;
    const [target = '.'] = conditionalTargets(entry.value, options, context).published;
    if (!target.startsWith('.')) return resolveOwn(entry.fill(target), owner.folder, options);
    const resolution = resolveEntry(entry, `./${specifier.replace(/^#\/?/, '')}`, owner, options, context);
    if (resolution.kind === 'missing') return { kind: 'missing', offered: [] };
    return resolution.kind === 'file' ? fileAt(resolution.path) : resolution;
  }

  function resolveBare(specifier: string, importer: string, options: ResolveOptions): Resolution {
    const folder = dirname(importer);
    const aliased = (): string | undefined =>
      first(tsconfigs.nearest(folder)?.pathsOf(specifier) ?? [], (path) => findPath(path, importer, options));
    const own = resolveMapped(specifier, importer, options) ?? resolveOwn(specifier, folder, options);
    // The reader of a page has what the package offers, and none of its aliases.
    const isSettled = !isScript(importer) && (own.kind === 'file' || own.kind === 'missing');
    const path = isSettled || isInstalled(importer) ? undefined : aliased();
    if (path === undefined) return own;
    return {
      kind: 'file',
      path: files.realPath(path),
      ...(own.kind !== 'foreign' && own.package && { package: own.package }),
    };
  }

  const answers = new Map<string, Resolution>();
  const resolver: Resolver = {
    resolve(specifier, importer, options = {}) {
      if (isBuiltin(specifier)) return foreign;
      if (isRelative(specifier)) {
        const path = specifier.startsWith('file:') ? attempt(() => fileURLToPath(specifier)) : specifier;
        if (path === undefined) return foreign;
        const resolution = resolvePlace(resolvePath(dirname(importer), path), importer, options);
        return resolution.kind === 'missing' && /[?#]/.test(path) ? forBundler(specifier) : resolution;
      }
      if (specifier.includes('?')) return forBundler(specifier);
      const key = JSON.stringify([specifier, dirname(importer), isScript(importer), isTypeScript(importer), options]);
      if (!answers.has(key)) answers.set(key, resolveBare(specifier, importer, options));
      return answers.get(key)!;
    },
    packageAround,
    libraryOf,
    ownPackages(path, packages = []) {
      const folder = dirname(path);
      const local = [...manifests.around(folder), ...manifests.members(folder)];
      const names = new Set([...local.flatMap(({ name }) => name ?? []), ...packages]);
      return [...names].flatMap((name) => ownersOf(name, folder, { packages }).slice(0, 1));
    },
    entryOf: (owner, options = {}) => resolveInPackage(owner, '.', options, context),
    subpathsOf: memoize((owner: Package) => specifiersOf(owner, context)),
    describedBy: (path) => describedBy(path, packageAround(path), context),
    declarationsOf: (path) => declarationsOf(path, packageAround(path), context),
    tsconfig: tsconfigs.nearest,
    moduleType: (path) => manifests.around(dirname(path)).find(({ isDeno }) => !isDeno)?.type,
  };
  return resolver;
}

const forBundler = (specifier: string): Resolution => ({
  kind: 'open',
  reason: `What \`${specifier}\` gives is up to a bundler`,
});
