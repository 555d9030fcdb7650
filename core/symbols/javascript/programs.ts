// The programs that answer for a project's names. They hold its modules and no example, so one of them serves every
// page and comment of a package, and typing in a page changes none.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, join, normalize, sep } from 'node:path';
import type { ModuleResolutionEntry, RawCompilerOptions } from 'typescript7/proto';
import { attempt } from '../../attempt.js';
import { mayHoldExamples } from '../../hosts/index.js';
import type { Analysis } from '../../model/index.js';
import {
  isDeclaration,
  isInstalled,
  isRelative,
  isScript,
  splitSpecifier,
  staticResolver,
} from '../../project/javascript/index.js';
import { sourceKind } from '../../project/sources.js';
import { compile, isCurrent, surroundings, unsavedModules, type Compilation } from '../compiler/compilation.js';
import { compilerPath, typescript } from '../compiler/process.js';
import { specifiersIn } from './modules.js';

interface Program {
  /** The folder of the package that it was made for. */
  readonly home: string;
  readonly roots: readonly string[];
  readonly compilation: Compilation;
  /** How many times it had to take in the file of a doc comment. */
  readonly widenings: number;
}

/** Most recently used last. Each holds a parsed package, so a monorepo must not keep them all. */
let programs: Program[] = [];
const maxPrograms = 4;
const maxEntries = 100;

/** The compiler asks once for each import, and each question is a round trip. So it is told what is known. */
let known = { key: '', entries: new Map<string, ModuleResolutionEntry>() };

function optionsForNames(): RawCompilerOptions {
  const { JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } = typescript();
  return {
    allowJs: true,
    jsx: JsxEmit.Preserve,
    maxNodeModuleJsDepth: 1000,
    module: ModuleKind.Preserve,
    moduleResolution: ModuleResolutionKind.Bundler,
    noEmit: true,
    strict: true,
    target: ScriptTarget.ESNext,
    types: [],
  };
}

/**
 * Dependencies are left unresolved, so that neither the answer nor its cost depends on what is installed. An installed
 * package that counts as the project's own may be spread over several, though.
 */
function resolveImport(specifier: string, folder: string, packages: readonly string[]): string | undefined {
  const importer = join(normalize(folder), 'module.ts');
  const dependency = isInstalled(importer) ? splitSpecifier(specifier)?.name : undefined;
  const own = dependency === undefined ? packages : [dependency];
  const resolution = staticResolver().resolve(specifier, importer, { wants: 'types', packages: own });
  return resolution.kind === 'file' && isScript(resolution.path) ? compilerPath(resolution.path) : undefined;
}

/**
 * The modules like `host` that have examples, in its folder or under the one that is some levels above it, and the
 * project's modules that they name.
 */
function documentedAround(host: string, levels: number, home: string): string[] {
  let top = dirname(host);
  for (let level = 1; level < levels && top.length > home.length; level++) top = dirname(top);
  const modulesFor = (path: string): string[] => {
    const isAlike = extname(path) === extname(host) && isDeclaration(path) === isDeclaration(host);
    const text = isAlike ? attempt(() => readFileSync(path, 'utf8')) : undefined;
    if (text === undefined || !mayHoldExamples(path, text)) return [];
    const named = specifiersIn(text).filter((specifier) => !isRelative(specifier));
    return [path, ...named.flatMap((specifier) => resolveImport(specifier, dirname(path), []) ?? [])];
  };
  const search = (folder: string): string[] =>
    (attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return modulesFor(path);
      const isApart = /^\.|^node_modules$/.test(entry.name) || sourceKind(join(path, 'package.json'));
      return levels === 0 || isApart ? [] : search(path);
    });
  return search(top);
}

/** The entries of the folders beside that of an entry such as `src/hex/index.ts`. */
function entriesBeside(path: string, home: string): string[] {
  const top = dirname(dirname(path));
  if (!basename(path).startsWith('index.') || !`${top}${sep}`.startsWith(`${home}${sep}`)) return [];
  const folders = (attempt(() => readdirSync(top)) ?? []).slice(0, maxEntries);
  return folders.map((name) => join(top, name, basename(path))).filter((entry) => sourceKind(entry) === 'file');
}

function build(analysis: Analysis, roots: readonly string[]): Compilation {
  const { packages } = analysis.project.settings;
  const key = `${surroundings()}\n${packages.join()}`;
  if (known.key !== key) known = { key, entries: new Map() };
  const { entries } = known;
  return compile({
    roots,
    options: optionsForNames(),
    overlay: unsavedModules(analysis),
    resolutions: [...entries.values()],
    resolve(moduleName, containingDirectory) {
      const id = `${containingDirectory}\n${moduleName}`;
      const result = entries.get(id)?.result ?? {
        resolvedFileName: resolveImport(moduleName, containingDirectory, packages),
      };
      entries.set(id, { moduleName, containingDirectory, result });
      return result;
    },
  });
}

/** A program that holds some modules, as they are in the editor or in the file that is being checked. */
export function programWith(analysis: Analysis, modules: readonly string[]): Compilation {
  const wanted = modules.map(compilerPath);
  const holder = programs.findLast(({ compilation }) => wanted.every((path) => compilation.files().has(path)));
  const use = (program: Program, former: Program | undefined): Compilation => {
    programs = [...programs.filter((other) => other !== former), program];
    if (former !== program)
      (former ?? (programs.length > maxPrograms ? programs.shift() : undefined))?.compilation.dispose();
    return program.compilation;
  };
  if (holder && isCurrent(holder.compilation) && holder.compilation.edit(unsavedModules(analysis))) {
    if (wanted.every((path) => holder.compilation.files().has(path))) return use(holder, holder);
  }

  const resolver = staticResolver();
  const owner = resolver.packageAround(modules[0]!);
  const home = holder?.home ?? owner?.folder ?? dirname(modules[0]!);
  const former = holder ?? programs.find((program) => program.home === home);
  // The entry brings in what other modules add to these.
  const entry = owner && resolver.entryOf(owner, { wants: 'types' });
  // Whoever has come for a second file is likely to come for its neighbours, and for what their examples import.
  const widens = !holder && programs.length > 0 && owner !== undefined && modules.includes(analysis.path);
  const lacking = modules.filter((path) => !former?.compilation.files().has(compilerPath(path)));
  const added = [
    ...modules,
    ...(entry?.kind === 'file' && isScript(entry.path) ? [entry.path] : []),
    // Each new program has to be asked everything again, so it had better hold the next subpath too.
    ...(former && !holder ? lacking.flatMap((path) => entriesBeside(path, home)) : []),
    ...(widens ? documentedAround(analysis.path, former ? former.widenings : 0, home) : []),
  ];
  const roots = [...new Set([...(former?.roots ?? []), ...added.map(compilerPath)])];
  const widenings = (former?.widenings ?? 0) + (widens ? 1 : 0);
  return use({ home, roots, widenings, compilation: build(analysis, roots) }, former);
}
