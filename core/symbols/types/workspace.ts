import { dirname, join, normalize } from 'node:path';
import type { ModuleResolutionEntry, RawCompilerOptions } from 'typescript7/proto';
import type { API } from 'typescript7/sync';
import { hostOf } from '../../files/kinds.js';
import type { Document } from '../../model/index.js';
import { isInstalled } from '../../project/javascript/index.js';
import { sourceKind, sourcesVersion, sourceText } from '../../project/sources.js';
import { compile, surroundings, unsavedModules, type Compilation, type Plan } from '../compiler/compilation.js';
import { compiler, compilerPath } from '../compiler/process.js';
import { documentsOf, modernised, nearestConfig, overrides, readConfig, type TypeScriptConfig } from './tsconfig.js';

/** What the compiler must see in order to check the examples of one host file. */
export interface Addition {
  /** The host's text that it was made from. */
  readonly text: string;
  readonly files: ReadonlyMap<string, string>;
  readonly resolutions: readonly ModuleResolutionEntry[];
  /** Whether it leaves the types of every other file as they are, and so may stay in the program. */
  readonly shareable: boolean;
}

/** Host files that a run is likely to check together. */
interface Group {
  paths(): Iterable<string>;
  /** How many of them have been checked. */
  checked: number;
}

/** The compiler's state for one `tsconfig.json`. */
interface Workspace {
  readonly config: TypeScriptConfig;
  readonly api: API;
  readonly surroundings: string;
  /** The additions that stay, by host file. */
  readonly shared: Map<string, Addition>;
  readonly checked: Set<string>;
  readonly sources: Group;
  readonly documents: Group;
  /** The version of the sources that `shared` was last held against. */
  version: number;
  latest?: { readonly compilation: Compilation; readonly resolutions: ReadonlyMap<string, string> } | undefined;
}

/** Most recently used last. Each holds a parsed project, so a monorepo must not keep them all. */
const workspaces = new Map<string, Workspace>();
const maxWorkspaces = 3;

const resolutionsOf = (additions: readonly Addition[]): ModuleResolutionEntry[] => [
  ...new Map(
    additions.flatMap(({ resolutions }) => resolutions).map((entry) => [keyOf(entry), entry] as const),
  ).values(),
];
const keyOf = ({ containingDirectory, moduleName }: ModuleResolutionEntry): string =>
  JSON.stringify([containingDirectory, moduleName]);

function overlayOf(document: Document, additions: readonly Addition[]): Map<string, string> {
  const overlay = unsavedModules(document);
  for (const { files } of additions) for (const [name, text] of files) overlay.set(name, text);
  return overlay;
}

function planOf({ roots, options }: TypeScriptConfig, document: Document, additions: readonly Addition[]): Plan {
  const added = additions.flatMap(({ files }) => [...files.keys()]).filter((path) => /\.[mc]?[jt]sx?$/i.test(path));
  return {
    roots: [...new Set([...roots, ...added.sort()])],
    options,
    overlay: overlayOf(document, additions),
    resolutions: resolutionsOf(additions),
  };
}

/**
 * A program that holds a host file's addition.
 *
 * Changing any file costs a new type checker. So once a second file of a group is checked, the additions of all the
 * others, which `additionOf` supplies, go in at once, and the rest of the run finds its program ready.
 */
export function programFor(
  document: Document,
  addition: Addition,
  additionOf: (path: string) => Addition | undefined,
): Compilation {
  const path = compilerPath(document.path);
  const workspace = workspaceFor(path);
  const { config, shared, checked, latest } = workspace;
  const group = groupOf(workspace, path);
  if (workspace.version !== sourcesVersion()) {
    for (const [host, { text }] of shared) if (sourceText(normalize(host)) !== text) shared.delete(host);
    workspace.version = sourcesVersion();
  }
  if (group && !checked.has(path) && ++group.checked === 2) {
    for (const member of group.paths()) {
      const found = member === path || shared.has(member) ? undefined : additionOf(normalize(member));
      if (found?.shareable) shared.set(member, found);
    }
  }
  checked.add(path);
  if (group && addition.shareable) shared.set(path, addition);

  const additions = [...[...shared].flatMap(([host, other]) => (host === path ? [] : [other])), addition];
  const isKnown = (entry: ModuleResolutionEntry): boolean =>
    latest?.resolutions.get(keyOf(entry)) === JSON.stringify(entry.result);
  if (latest && addition.resolutions.every(isKnown) && latest.compilation.edit(overlayOf(document, additions))) {
    return latest.compilation;
  }
  const plan = planOf(config, document, additions);
  const compilation = compile(plan);
  latest?.compilation.dispose();
  const resolutions = new Map(plan.resolutions.map((entry) => [keyOf(entry), JSON.stringify(entry.result)]));
  workspace.latest = { compilation, resolutions };
  // A file that appears in one of these folders can change what an import means.
  for (const file of compilation.files()) if (!isInstalled(normalize(file))) sourceKind(normalize(dirname(file)));
  sourceKind(join(config.isFile ? dirname(config.id) : config.id, 'node_modules'));
  return compilation;
}

/** A program of its own for examples that set compiler options. The caller disposes of it. */
export function programApart(document: Document, addition: Addition, options: RawCompilerOptions): Compilation {
  const plan = planOf(workspaceFor(compilerPath(document.path)).config, document, [addition]);
  const asked = options.strict === true ? { strictNullChecks: true, ...options } : options;
  return compile({ ...plan, options: { ...plan.options, ...modernised(asked), ...overrides } });
}

/** A source file that the configuration leaves out has none: its globals must not reach the others. */
function groupOf({ config, sources, documents }: Workspace, path: string): Group | undefined {
  if (hostOf(path) !== 'javascript') return documents;
  return config.members.has(path) ? sources : undefined;
}

/** The nearest configuration, unless it leaves the file to one that it refers to. */
function workspaceFor(path: string): Workspace {
  const nearest = open(nearestConfig(normalize(path)));
  const { members, references } = nearest.config;
  if (members.has(path) || references.length === 0) return nearest;
  const covers = (id: string): boolean => (workspaces.get(id)?.config ?? readConfig(id)).members.has(path);
  const chosen = references.find(covers) ?? (members.size === 0 ? references[0] : undefined);
  return chosen === undefined ? nearest : open(chosen);
}

function open(id: string): Workspace {
  const known = workspaces.get(id);
  const workspace = known?.api === compiler() && known.surroundings === surroundings() ? known : create(id, known);
  workspaces.delete(id);
  workspaces.set(id, workspace);
  if (workspaces.size > maxWorkspaces) {
    const [oldest, { latest }] = workspaces.entries().next().value!;
    workspaces.delete(oldest);
    latest?.compilation.dispose();
  }
  return workspace;
}

function create(id: string, former: Workspace | undefined): Workspace {
  const config = readConfig(id);
  // The former program is of no more use, but it keeps the files parsed until the next one is there.
  const compilation = former?.latest?.compilation;
  return {
    config,
    api: compiler(),
    surroundings: surroundings(),
    shared: new Map(),
    checked: new Set(),
    sources: { paths: () => config.members, checked: 0 },
    documents: { paths: () => documentsOf(config), checked: 0 },
    version: sourcesVersion(),
    latest: compilation && { compilation: { ...compilation, edit: () => false }, resolutions: new Map() },
  };
}
