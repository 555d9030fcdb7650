import { dirname, join } from 'node:path';
import type { CompilerOptions, ParsedCommandLine } from 'typescript';
import { compilerPath, typescript } from './compiler.js';

export interface TypeScriptConfig {
  /** The `tsconfig.json`, or else the folder whose files are checked together. */
  readonly id: string;
  readonly options: CompilerOptions;
  /** The source files that it covers. */
  readonly members: ReadonlySet<string>;
  /** The files that are loaded whether or not an example imports them, since they may declare globals. */
  readonly roots: readonly string[];
  /** The files that it was read from. */
  readonly sources: readonly string[];
  /** The `tsconfig.json` files that it refers to. */
  readonly references: readonly string[];
}

/** Options about emitting, or about the tidiness of source files. Neither is a concern of an example. */
const overrides: CompilerOptions = {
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

export function findUp(folder: string, name: string): string | undefined {
  const ts = typescript();
  return ts.findConfigFile(compilerPath(folder), (path) => ts.sys.fileExists(path), name);
}

/** The id of the configuration that is nearest above a file. */
export function nearestConfig(path: string): string {
  const folder = dirname(path);
  const found = findUp(folder, 'tsconfig.json');
  // An installed package is no part of the project that installed it.
  if (found !== undefined && !compilerPath(path).includes('/node_modules/', dirname(found).length)) return found;
  return compilerPath(dirname(findUp(folder, 'package.json') ?? path));
}

/** The Markdown and reST files that a configuration is the nearest one for. */
export function documentsOf({ id, sources }: TypeScriptConfig): Set<string> {
  const folder = sources.length > 0 ? dirname(id) : id;
  const include = sources.length > 0 ? ['**/*'] : includeWithoutConfig(id);
  const paths = typescript().sys.readDirectory(folder, ['.md', '.markdown', '.mdx', '.rst'], undefined, include);
  return new Set(paths.filter((path) => nearestConfig(path) === id));
}

/** Outside a package, the folder may be a whole home folder. */
const includeWithoutConfig = (folder: string): string[] => [
  typescript().sys.fileExists(join(folder, 'package.json')) ? '**/*' : '*',
];

/** Reads a configuration as far as it is valid: its faults are for `tsc` to report. */
export function readConfig(id: string): TypeScriptConfig {
  const ts = typescript();
  if (!ts.sys.fileExists(id)) {
    const include = includeWithoutConfig(id);
    const parsed = ts.parseJsonConfigFileContent({ compilerOptions: withoutConfig, include }, ts.sys, id);
    const options = { ...optionsOf(parsed, id), typeRoots: typeRootsAbove(id) };
    return { id, options, members: new Set(parsed.fileNames), roots: [], sources: [], references: [] };
  }
  const file = ts.readJsonConfigFile(id, (path) => ts.sys.readFile(path));
  const parsed = ts.parseJsonSourceFileConfigFileContent(file, ts.sys, dirname(id), undefined, id);
  return {
    id,
    options: optionsOf(parsed, dirname(id)),
    members: new Set(parsed.fileNames),
    roots: parsed.fileNames,
    sources: [id, ...(file.extendedSourceFiles ?? [])],
    references: (parsed.projectReferences ?? [])
      .map((reference) => ts.resolveProjectReferencePath(reference))
      .filter((path) => ts.sys.fileExists(path)),
  };
}

function optionsOf({ options }: ParsedCommandLine, folder: string): CompilerOptions {
  // TypeScript 6 turned `strict` on and stopped loading every `@types` package. Older projects rely on neither.
  const defaults = { jsx: typescript().JsxEmit.Preserve, types: ['*'], strict: installedMajor(folder) >= 6 };
  return { ...defaults, ...options, ...overrides };
}

function installedMajor(folder: string): number {
  const manifest = findUp(folder, 'node_modules/typescript/package.json');
  return Number(/"version":\s*"(\d+)/.exec((manifest && typescript().sys.readFile(manifest)) ?? '')?.[1] ?? 0);
}

/** Without a `tsconfig.json`, the compiler would look above the working folder instead. */
function typeRootsAbove(folder: string): string[] {
  const parent = dirname(folder);
  return [compilerPath(join(folder, 'node_modules/@types')), ...(parent === folder ? [] : typeRootsAbove(parent))];
}
