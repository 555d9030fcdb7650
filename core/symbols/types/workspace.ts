import { dirname, join } from 'node:path';
import type { CompilerHost, Program } from 'typescript';
import { hostOf } from '../../files/kinds.js';
import { generatedMark, typescript } from './compiler.js';
import { createHost, stampOf, type FileCache } from './host.js';
import { documentsOf, findUp, nearestConfig, readConfig, type TypeScriptConfig } from './tsconfig.js';

/** The files that the compiler must see in order to check the examples of one host file. */
export interface Overlay {
  readonly files: ReadonlyMap<string, string>;
  /** Whether they leave the types of every other file as they are on disk, and so may stay in the program. */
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
  readonly cache: FileCache;
  readonly host: CompilerHost;
  /** The configuration's files and the source folders: a change to one can change what any import means. */
  readonly structure: Map<string, string>;
  /** The overlays that stay, by host file. */
  readonly shared: Map<string, Overlay>;
  readonly checked: Set<string>;
  readonly sources: Group;
  readonly documents: Group;
  polledAt: number;
  program?: Program | undefined;
}

/** Most recently used last. Each holds a parsed project, so a monorepo must not keep them all. */
const workspaces = new Map<string, Workspace>();
const maxWorkspaces = 4;
const pollInterval = 2000;

/**
 * A program that holds a host file's overlay.
 *
 * Changing any file costs a new type checker. So once a second file of a group is checked, the overlays of all the
 * others, which `overlayOnDisk` supplies, go in at once, and the rest of the run finds its program ready.
 */
export function programFor(
  path: string,
  overlay: Overlay,
  overlayOnDisk: (path: string) => Overlay | undefined,
): Program {
  const workspace = workspaceFor(path);
  const { config, cache, shared, checked } = workspace;
  const group = groupOf(workspace, path);
  if (group && !checked.has(path) && ++group.checked === 2) {
    for (const member of group.paths()) {
      const found = member === path || shared.has(member) ? undefined : overlayOnDisk(member);
      if (found?.shareable) shared.set(member, found);
    }
  }
  checked.add(path);
  if (group && overlay.shareable) shared.set(path, overlay);

  const files = new Map<string, string>();
  for (const [host, other] of shared) if (host !== path) for (const [name, text] of other.files) files.set(name, text);
  for (const [name, text] of overlay.files) files.set(name, text);
  const isCurrent =
    files.size === cache.overlay.size && [...files].every(([name, text]) => cache.overlay.get(name) === text);
  if (workspace.program && isCurrent) return workspace.program;

  cache.overlay = files;
  for (const name of cache.parsed.keys())
    if (name.includes(generatedMark) && !files.has(name)) cache.parsed.delete(name);
  const rootNames = [...new Set([...config.roots, ...[...files.keys()].sort()])];
  workspace.program = typescript().createProgram(rootNames, config.options, workspace.host, workspace.program);
  for (const name of cache.stamps.keys()) {
    if (!workspace.structure.has(dirname(name))) workspace.structure.set(dirname(name), stampOf(dirname(name)));
  }
  return workspace.program;
}

/** A source file that the configuration leaves out has none: its globals must not reach the others. */
function groupOf({ config, sources, documents }: Workspace, path: string): Group | undefined {
  if (hostOf(path) !== 'javascript') return documents;
  return config.members.has(path) ? sources : undefined;
}

/** The nearest configuration, unless it leaves the file to one that it refers to. */
function workspaceFor(path: string): Workspace {
  const nearest = open(nearestConfig(path), path);
  const { members, references } = nearest.config;
  if (members.has(path) || references.length === 0) return nearest;
  const covers = (id: string): boolean => (workspaces.get(id)?.config ?? readConfig(id)).members.has(path);
  const chosen = references.find(covers) ?? (members.size === 0 ? references[0] : undefined);
  return chosen === undefined ? nearest : open(chosen, path);
}

function open(id: string, path: string): Workspace {
  const known = workspaces.get(id);
  // A run checks each file once and need not look at the disk each time. An editor comes back to the same file.
  const isFresh = known && !known.checked.has(path) && Date.now() - known.polledAt < pollInterval;
  const workspace = isFresh ? known : known ? refresh(known) : create(readConfig(id));
  workspaces.delete(id);
  workspaces.set(id, workspace);
  if (workspaces.size > maxWorkspaces) workspaces.delete(workspaces.keys().next().value!);
  return workspace;
}

function create(config: TypeScriptConfig, cache?: FileCache): Workspace {
  cache ??= { overlay: new Map(), parsed: new Map(), stamps: new Map() };
  const manifest = findUp(config.sources.length > 0 ? dirname(config.id) : config.id, 'package.json');
  const packages = manifest === undefined ? [] : [manifest, join(dirname(manifest), 'node_modules')];
  return {
    config,
    cache,
    host: createHost(config.options, cache),
    structure: new Map([...config.sources, ...packages].map((path) => [path, stampOf(path)])),
    shared: new Map(),
    checked: new Set(),
    sources: { paths: () => config.members, checked: 0 },
    documents: { paths: () => documentsOf(config), checked: 0 },
    polledAt: Date.now(),
  };
}

/** Forgets what has changed on disk, and keeps every parsed file that it can. */
function refresh(workspace: Workspace): Workspace {
  const { config, cache, structure } = workspace;
  workspace.polledAt = Date.now();
  for (const [path, stamp] of cache.stamps) {
    if (stampOf(path) === stamp) continue;
    cache.stamps.delete(path);
    cache.parsed.delete(path);
    workspace.shared.delete(path);
    workspace.program = undefined;
  }
  const changed = [...structure].filter(([path, stamp]) => stampOf(path) !== stamp).map(([path]) => path);
  if (changed.length === 0) return workspace;
  const keepsFiles = !changed.some(
    (path) => config.sources.includes(path) || /(?:node_modules|package\.json)$/.test(path),
  );
  return create(readConfig(config.id), keepsFiles ? cache : undefined);
}
