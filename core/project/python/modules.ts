// Finds the files of a module, as Python's import system would.
import { dirname, join } from 'node:path';
import { sourceText } from '../sources.js';
import { hasInit, isIdentifier, listing } from './folders.js';
import type { Source } from './source.js';

/** The modules that count as one project's own. */
export interface Layout {
  /** The names that an absolute import of the project starts with. */
  readonly names: ReadonlySet<string>;
  top(name: string): Module | undefined;
  read(path: string): Source | undefined;
  /** The text of its manifests. */
  readonly manifests: string;
  /** Why something of it cannot be looked up. */
  readonly problems: readonly string[];
}

export interface Module {
  /** Dotted. */
  readonly name: string;
  readonly parent: Module | undefined;
  readonly layout: Layout;
  /** The paths of its `.py` and its `.pyi`. A namespace package has neither, and a compiled module no `.py`. */
  readonly code: string | undefined;
  readonly stub: string | undefined;
  /** Where its submodules are. Empty unless it is a package. */
  readonly folders: readonly string[];
  readonly isCompiled: boolean;
  readonly children: Map<string, Module | undefined>;
}

/** An extension module, or what one is built from. */
const compiled = /^(\w+)(?:\.[\w-]+)?\.(?:so|pyd|pyc|pyx|c|cc|cpp|rs|f90|pyf)(?:\.\w+)?$|^(\w+)\.py\.\w+$/;
const compiledName = (file: string): string | undefined => compiled.exec(file)?.findLast(Boolean);

/** The module `name` in the first of `places` that has it, or the namespace package that they make together. */
export function locate(places: readonly string[], name: string, layout: Layout, parent?: Module): Module | undefined {
  const make = (folder: string, stem: string, folders: readonly string[]): Module => {
    const files = listing(folder);
    const [code, stub] = [`${stem}.py`, `${stem}.pyi`].map((file) =>
      files.has(file) ? join(folder, file) : undefined,
    );
    const isCompiled = !code && [...files.keys()].some((file) => compiledName(file) === stem);
    const dotted = parent ? `${parent.name}.${name}` : name;
    return { name: dotted, parent, layout, code, stub, folders, isCompiled, children: new Map() };
  };
  const portions = places.filter((place) => listing(place).get(name) === 'folder').map((place) => join(place, name));
  for (const place of places) {
    const folder = join(place, name);
    // Distributions that share a name through `pkgutil.extend_path` each bring an `__init__.py`.
    if (portions.includes(folder) && hasInit(folder)) return make(folder, '__init__', portions);
    const module = make(place, name, []);
    if (module.code || module.stub || module.isCompiled) return module;
  }
  return portions[0] === undefined ? undefined : make(portions[0], '__init__', portions);
}

export function submodule(parent: Module, name: string): Module | undefined {
  if (parent.folders.length === 0) return undefined;
  if (!parent.children.has(name)) {
    const isThere = submoduleNames(parent).has(name);
    parent.children.set(name, isThere ? locate(parent.folders, name, parent.layout, parent) : undefined);
  }
  return parent.children.get(name);
}

const namesByModule = new WeakMap<Module, ReadonlySet<string>>();

export function submoduleNames(module: Module): ReadonlySet<string> {
  let names = namesByModule.get(module);
  if (!names) {
    const stems = module.folders
      .flatMap((folder) => [...listing(folder)])
      .map(([file, kind]) => (kind === 'folder' ? file : (/^(.*)\.pyi?$/.exec(file)?.[1] ?? compiledName(file) ?? '')));
    names = new Set(stems.filter((name) => isIdentifier(name) && name !== '__init__' && name !== '__pycache__'));
    namesByModule.set(module, names);
  }
  return names;
}

/** The package that an import with `level` dots starts from. */
export function relativeBase(from: Module, level: number): Module | undefined {
  let base = from.folders.length > 0 ? from : from.parent;
  for (; level > 1; level--) base = base?.parent;
  return base;
}

/** The module that an import in `from` names, if it is the project's and is there. */
export function resolveImport(from: Module, level: number, path: readonly string[]): Module | undefined {
  let module = level > 0 ? relativeBase(from, level) : from.layout.top(path[0] ?? '');
  for (const name of path.slice(level > 0 ? 0 : 1)) module &&= submodule(module, name);
  return module;
}

/** Whether the Cython beside a compiled module has a name, which the module's stub may well leave out. */
export function cythonMentions({ stub, code }: Module, name: string): boolean {
  if (stub === undefined || code !== undefined) return false;
  const word = new RegExp(String.raw`\b${name}\b`);
  const files = [...listing(dirname(stub)).keys()].filter((file) => /\.(?:pyx|pxd|pxi)$/.test(file));
  return files.some((file) => word.test(sourceText(join(dirname(stub), file)) ?? ''));
}

export const topOf = (module: Module): Module => (module.parent ? topOf(module.parent) : module);

/** A package and all the modules in it, but for its tests. The depth is limited, since folders can be linked in a circle. */
export function modulesUnder(module: Module, depth = 10): Module[] {
  const names = depth > 0 ? [...submoduleNames(module)].filter((name) => name !== 'tests') : [];
  const children = names.flatMap((name) => submodule(module, name) ?? []);
  return [module, ...children.flatMap((child) => modulesUnder(child, depth - 1))];
}
