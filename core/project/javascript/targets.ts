// From what a manifest names to a file that exists.
import { join } from 'node:path';
import type { Builds } from './builds.js';
import { fieldsOf, stringsOf, type Files } from './files.js';
import { findFile, findIndex, isAsset, isTypeScriptSource, type Preference } from './find-file.js';
import type { Manifests } from './manifests.js';
import { everyTarget, targetsOf } from './maps.js';
import { isDeclaration, isInstalled, stemOf } from './paths.js';
import type { Package, ResolveOptions } from './resolution.js';
import type { Tsconfigs } from './tsconfig.js';

/** What the parts of one resolver share. */
export interface Context {
  readonly files: Files;
  readonly manifests: Manifests;
  readonly tsconfigs: Tsconfigs;
  readonly builds: Builds;
  /** Whether a build that exists is taken, as Node does, or passed over because it may be stale. */
  readonly usesBuild: boolean;
  /** Those that the user gave to Node. */
  readonly conditions: readonly string[];
}

/** The paths that a manifest gives for one specifier, each list best first. */
export interface Targets {
  readonly published: readonly string[];
  /** Those that it marks as the sources of the others. */
  readonly sources: readonly string[];
}

const nodeConditions = ['node', 'node-addons', 'module-sync'];

/** The targets of one entry of `exports` or `imports`. */
export function conditionalTargets(value: unknown, { wants, mode }: ResolveOptions, context: Context): Targets {
  const modes = mode === 'require' ? ['require', 'import'] : ['import', 'require'];
  const always = [...nodeConditions, ...context.conditions];
  const sets = modes.flatMap((each) => (wants === 'types' ? [['types', each], [each]] : [[each]]));
  const usual = sets.flatMap((set) => targetsOf(value, (name) => set.includes(name) || always.includes(name)));
  const all = everyTarget(value).filter((target) => wants === 'types' || !isDeclaration(target));
  // A project gives its tools the sources under a condition of its own, whatever that is called.
  const isPrivate = (name: string): boolean => /source|^@|^src$/.test(name);
  const marked = targetsOf(value, (name) => isPrivate(name) || name === modes[0] || always.includes(name));
  return {
    published: [...new Set(usual.length > 0 ? usual : all)],
    sources: marked.filter((target) => !usual.includes(target)).concat(usual.length > 0 ? typedOnly(all, usual) : []),
  };
}

/** TypeScript under any other condition is a source too, if it bears the name of a published file. */
function typedOnly(all: readonly string[], usual: readonly string[]): string[] {
  const nameOf = (target: string): string | undefined => stemOf(target).split('/').at(-1);
  return all.filter((each) => isTypeScriptSource(each) && usual.some((other) => nameOf(other) === nameOf(each)));
}

/** The targets of a package without `exports`. */
export function mainTargets({ fields }: Package, { wants }: ResolveOptions): Targets {
  const named = (from: typeof fields): unknown[] => [
    ...(wants === 'types' ? [from.types, from.typings] : []),
    from.main,
    from.module,
  ];
  const published = [...named(fields), ...named(fieldsOf(fields.publishConfig))].flatMap(stringsOf);
  const hasCode = published.some((target) => !isDeclaration(target));
  return { published: hasCode ? published : [...published, 'index'], sources: stringsOf(fields.source) };
}

export function preferenceOf({ wants }: ResolveOptions, { usesBuild }: Context): Preference {
  return wants === 'types' ? 'declarations' : usesBuild ? 'javascript' : 'typescript';
}

/** The file that serves `subpath` of a package: one of its targets, or what that is built from. */
export function findTarget(
  { published, sources }: Targets,
  subpath: string,
  owner: Package,
  options: ResolveOptions,
  context: Context,
): string | undefined {
  const { files, builds } = context;
  const preference = preferenceOf(options, context);
  const sourcePreference = preference === 'javascript' ? 'typescript' : preference;
  const paths = published.map((target) => join(owner.folder, target));
  const existing = (path: string): string | undefined =>
    findFile(path, preference, files) ?? findIndex(path, preference, files);
  const marked = (): string | undefined => first(sources, (target) => existing(join(owner.folder, target)));
  const sourceOf = (path: string): string | undefined => marked() ?? builds.sourceOf(path, owner, sourcePreference);

  function serve(path: string): string | undefined {
    const found = existing(path);
    if (isInstalled(path)) return found;
    if (found === undefined) return sourceOf(path);
    if (context.usesBuild || isTypeScriptSource(found) || !builds.isOutput(found, owner)) return found;
    return sourceOf(path) ?? found;
  }

  const bundled = (path: string): string | undefined =>
    isAsset(path) || isInstalled(path) ? undefined : builds.entryOf(path, subpath, owner, sourcePreference);
  const found = first(paths, serve) ?? first(paths, bundled) ?? marked();
  return found === undefined ? undefined : files.realPath(found);
}

export function first<Item, Found>(items: Iterable<Item>, find: (item: Item) => Found | undefined): Found | undefined {
  for (const item of items) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}
