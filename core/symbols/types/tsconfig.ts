import { readdirSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import type { RawCompilerOptions as CompilerOptions } from 'typescript7/proto';
import { attempt } from '../../attempt.js';
import { staticResolver } from '../../project/javascript/index.js';
import { sourceKind, sourceText } from '../../project/sources.js';
import { compiler, compilerPath, typescript } from '../compiler/process.js';

export interface TypeScriptConfig {
  /** The `tsconfig.json`, or else the folder whose files are checked together. */
  readonly id: string;
  readonly options: CompilerOptions;
  /** The source files that it covers. */
  readonly members: ReadonlySet<string>;
  /** The files that are loaded whether or not an example imports them, since they may declare globals. */
  readonly roots: readonly string[];
  readonly isFile: boolean;
  /** The `tsconfig.json` files that it refers to. */
  readonly references: readonly string[];
}

/** Options about emitting, or about the tidiness of source files. Neither is a concern of an example. */
export const overrides: CompilerOptions = {
  allowJs: true,
  allowUmdGlobalAccess: true,
  allowUnreachableCode: true,
  allowUnusedLabels: true,
  checkJs: false,
  composite: false,
  declaration: false,
  erasableSyntaxOnly: false,
  incremental: false,
  isolatedDeclarations: false,
  isolatedModules: false,
  noCheck: false,
  noEmit: true,
  noFallthroughCasesInSwitch: false,
  noImplicitOverride: false,
  noImplicitReturns: false,
  noPropertyAccessFromIndexSignature: false,
  noUnusedLocals: false,
  noUnusedParameters: false,
  skipLibCheck: true,
  verbatimModuleSyntax: false,
};

const withoutConfig = { strict: true, target: 'esnext', module: 'preserve', moduleResolution: 'bundler' };

function findUp(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  if (sourceKind(path) === 'file') return compilerPath(path);
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), name);
}

/** The id of the configuration that is nearest above a file. */
export function nearestConfig(path: string): string {
  const folder = dirname(path);
  const found = findUp(folder, 'tsconfig.json');
  // An installed package is no part of the project that installed it.
  if (found !== undefined && !compilerPath(path).includes('/node_modules/', dirname(found).length)) return found;
  return compilerPath(dirname(findUp(folder, 'package.json') ?? path));
}

/** Outside a package, the folder may be a whole home folder. */
const isPackage = (folder: string): boolean => sourceKind(join(folder, 'package.json')) === 'file';

/** The Markdown and reST files that a configuration is the nearest one for. */
export function documentsOf({ id, isFile }: TypeScriptConfig): string[] {
  const isDeep = isFile || isPackage(id);
  const search = (folder: string): string[] =>
    (attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return isDeep && !/^\.|^node_modules$/.test(entry.name) ? search(path) : [];
      return /\.(?:md|markdown|mdx|rst)$/i.test(path) && nearestConfig(path) === id ? [compilerPath(path)] : [];
    });
  return search(isFile ? dirname(id) : id);
}

/** Reads a configuration as far as it is valid: its faults are for `tsc` to report. */
export function readConfig(id: string): TypeScriptConfig {
  if (sourceKind(normalize(id)) !== 'file') {
    const json = { compilerOptions: withoutConfig, include: [isPackage(id) ? '**/*' : '*'] };
    const parsed = compiler().parseJsonConfigFileContent(json, { configDirectory: id });
    const options = { ...optionsOf(parsed.options, id), typeRoots: typeRootsAbove(id) };
    return { id, options, members: new Set(parsed.fileNames), roots: [], isFile: false, references: [] };
  }
  // Our own reading of it makes a change to a file that it extends count.
  staticResolver().tsconfig(normalize(dirname(id)));
  const parsed = compiler().parseConfigFile(id);
  return {
    id,
    options: optionsOf(parsed.options, dirname(id)),
    members: new Set(parsed.fileNames),
    roots: parsed.fileNames,
    isFile: true,
    references: (parsed.projectReferences ?? [])
      .map(({ path }) => (path.endsWith('.json') ? path : `${path}/tsconfig.json`))
      .filter((path) => sourceKind(normalize(path)) === 'file'),
  };
}

/** What TypeScript 7 has dropped, in the terms that it has kept. */
export function modernised({ baseUrl, ...options }: CompilerOptions): CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = typescript();
  const { moduleResolution = ModuleResolutionKind.Bundler, target = ScriptTarget.ESNext, paths = {} } = options;
  const isOld = moduleResolution < ModuleResolutionKind.Node16;
  return {
    ...options,
    ...(isOld && { module: ModuleKind.Preserve, moduleResolution: ModuleResolutionKind.Bundler }),
    ...(target < ScriptTarget.ES2015 && { target: ScriptTarget.ES2015 }),
    ...(baseUrl !== undefined && { pathsBasePath: baseUrl, paths: { '*': ['./*'], ...paths } }),
  };
}

function optionsOf(options: CompilerOptions, folder: string): CompilerOptions {
  // TypeScript 6 turned `strict` on and stopped loading every `@types` package. Older projects rely on neither.
  const defaults = { jsx: typescript().JsxEmit.Preserve, types: ['*'], strict: installedMajor(folder) >= 6 };
  return { ...defaults, ...modernised(options), ...overrides };
}

function installedMajor(folder: string): number {
  const manifest = findUp(folder, 'node_modules/typescript/package.json');
  return Number(/"version":\s*"(\d+)/.exec((manifest && sourceText(normalize(manifest))) ?? '')?.[1] ?? 0);
}

/** Without a `tsconfig.json`, the compiler would look above the working folder instead. */
function typeRootsAbove(folder: string): string[] {
  const parent = dirname(folder);
  return [compilerPath(join(folder, 'node_modules/@types')), ...(parent === folder ? [] : typeRootsAbove(parent))];
}
