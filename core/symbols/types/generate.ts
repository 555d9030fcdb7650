import { join, posix } from 'node:path';
import type { ModuleResolutionEntry } from 'typescript7/proto';
import type { Analysis } from '../../model/index.js';
import { isRelative, isScript } from '../../project/javascript/index.js';
import { contentStart } from '../../text/lines.js';
import { compilerPath } from '../compiler/process.js';
import { namesOfDeclaration } from '../javascript/bindings.js';
import { treeOf } from '../javascript/module-names.js';
import { namesOffered, resolveModule, specifiersIn } from '../javascript/modules.js';
import { isLanguageName } from '../javascript/names.js';
import { isChecked, scopesOf, wordsOf } from '../scopes.js';
import { hostNamesOf, type HostNames } from './host-names.js';
import { directImport, generatedPath } from './paths.js';
import { segmentsOf, type Segment } from './segments.js';
import { filesOf, hasFiles } from './twoslash.js';

/** A module that holds a segment, followed by imports of the names that it takes from its surroundings. */
export interface ExampleModule extends Segment {
  readonly path: string;
}

export interface Generated {
  /** The modules of each scope. */
  readonly scopes: readonly (readonly ExampleModule[])[];
  /** Their texts, that of the set-up, and the host's own. */
  readonly files: ReadonlyMap<string, string>;
  /** Whether another file could come out differently for being checked in one program with these. */
  readonly affectsOthers: boolean;
  /** Where their imports lead, if that is into the project. */
  readonly resolutions: readonly ModuleResolutionEntry[];
}

/** Somewhere that names come from. */
interface Provider {
  readonly path: string;
  /** The name under which it exports `name`, if it has that name. */
  exportOf(name: string): string | undefined;
}

/** A module may export `if` or `void`, but to import one under that name would keep the example from parsing. */
const reservedWords = new Set(
  wordsOf(`arguments await break case catch class const continue debugger default delete do else enum eval export extends
    false finally for function if implements import in instanceof interface let new null package private protected public
    return static super switch this throw true try typeof undefined var void while with yield`),
);

const setupPathOf = ({ project }: Analysis): string => generatedPath(compilerPath(join(project.root, 'setup')), '0.ts');
const aliasOf = (name: string): string => `doctest$${name}`;
const exportAll = (names: Iterable<string>): string =>
  `\n;export { ${[...names].map((name) => `${name} as ${aliasOf(name)}`).join(', ')} };\n`;
const providerOf = (path: string, names: ReadonlySet<string>): Provider => ({
  path,
  exportOf: (name) => (names.has(name) ? aliasOf(name) : undefined),
});

/**
 * Turns the TypeScript examples of a file into modules that sit beside it, so that their imports resolve as its own do.
 * Undefined if there is nothing to check, or if the host does not parse.
 */
export function generateModules(analysis: Analysis): Generated | undefined {
  const typed = scopesOf(analysis, 'javascript').filter((scope) =>
    scope.some((example) => example.language === 'typescript' && isChecked(example)),
  );
  if (typed.length === 0) return undefined;
  const path = compilerPath(analysis.path);
  const host = analysis.host === 'javascript' ? hostNamesOf(analysis) : undefined;
  if (analysis.host === 'javascript' && !host) return undefined;

  const files = new Map<string, string>();
  const surroundings: Provider[] = [];
  const { setup } = analysis.project.settings.javascript;
  if (setup !== '') {
    const setupPath = setupPathOf(analysis);
    const names = new Set(treeOf(setup, 'typescript')?.body.flatMap(namesOfDeclaration));
    files.set(setupPath, setup + exportAll(names));
    surroundings.push(providerOf(setupPath, names));
  }
  const reexported = host?.reexports ? [...namesOffered(analysis.path)] : [];
  const module = host && moduleProvider(path, host, reexported);
  if (module) surroundings.push(module);

  let count = 0;
  const extension = /\.([cm])[jt]s$/i.exec(path)?.[1]?.toLowerCase() ?? '';
  const scopes = typed.map((scope) => {
    const modules = segmentsOf(scope.filter((example) => !hasFiles(example))).map((segment) => ({
      ...segment,
      path: generatedPath(path, `${++count}.${segment.hasJsx ? 'tsx' : `${extension}ts`}`),
    }));
    const latest = new Map<string, Provider>();
    for (const { path, code, names } of modules) {
      const needed = [...new Set(wordsOf(code))].filter((word) => !names.has(word) && !reservedWords.has(word));
      const imports = needed.map((name) => importOf(name, latest.has(name) ? [latest.get(name)!] : surroundings));
      files.set(path, code + imports.join('') + exportAll(names));
      for (const name of names) latest.set(name, providerOf(path, names));
    }
    return modules;
  });
  const resolutions = [...files].flatMap(([file, code]) => resolutionsIn(analysis, file, code));
  for (const example of typed.flat().filter(hasFiles)) {
    const folder = generatedPath(path, `${++count}`);
    const modules = [...filesOf(example)].map(([name, segment]) => ({ ...segment, path: folder + name }));
    for (const { path, code } of modules) {
      files.set(path, code);
      resolutions.push(...resolutionsIn(analysis, path, code).filter(({ moduleName }) => !isRelative(moduleName)));
    }
    scopes.push(modules);
  }
  if (module) files.set(path, analysis.text.slice(contentStart(analysis.text)) + module.addition());

  return {
    scopes,
    files,
    affectsOthers: scopes.flat().some(({ augments }) => augments) || (module?.changesMeaning() ?? false),
    resolutions,
  };
}

/** An example's imports mean what they do in a run, whatever the rules of the `tsconfig.json` are. */
function resolutionsIn(analysis: Analysis, file: string, code: string): ModuleResolutionEntry[] {
  const containingDirectory = posix.dirname(file);
  const importer = file === setupPathOf(analysis) ? join(analysis.project.root, 'setup.js') : analysis.path;
  return [...new Set(specifiersIn(code))].flatMap((moduleName): ModuleResolutionEntry[] => {
    if (moduleName.startsWith(directImport)) {
      return [{ moduleName, result: { resolvedFileName: moduleName.slice(directImport.length) } }];
    }
    const found = resolveModule(analysis, {
      kind: 'module',
      specifier: moduleName,
      mode: 'import',
      importer,
      names: [],
    });
    if (found.kind === 'missing' && found.package) return [{ moduleName, containingDirectory, result: {} }];
    if (found.kind !== 'file' || !isScript(found.path)) return [];
    return [{ moduleName, containingDirectory, result: { resolvedFileName: compilerPath(found.path) } }];
  });
}

function importOf(name: string, providers: readonly Provider[]): string {
  for (const provider of providers) {
    const exported = provider.exportOf(name);
    if (exported) return `import { ${exported} as ${name} } from ${JSON.stringify(directImport + provider.path)};\n`;
  }
  return '';
}

interface ModuleProvider extends Provider {
  /** The text to append to the module so that it exports the private names that were asked for. */
  addition(): string;
  changesMeaning(): boolean;
}

/**
 * The real module supplies its names, not a copy of it. A copy's classes and symbols would be different types from
 * those that an example reaches through an import.
 */
function moduleProvider(path: string, host: HostNames, reexported: readonly string[]): ModuleProvider {
  const { isModule, isDeclarationFile, hidden, unlisted } = host;
  const exported = new Set([...host.exported, ...reexported]);
  const asked = new Set<string>();
  return {
    path,
    exportOf(name) {
      if (name === 'console' || (isDeclarationFile && !isModule)) return undefined;
      // The module's own `Array` or the language's? An import of something that is not there has the type `any`.
      if (isLanguageName(name) && (hidden.has(name) || exported.has(name))) return aliasOf('ambiguous$');
      if (!hidden.has(name)) return exported.has(name) ? name : undefined;
      asked.add(name);
      return aliasOf(name);
    },
    addition: () => (asked.size === 0 ? '' : `${exportAll(asked)}export { ${[...new Set(unlisted)].join(', ')} };\n`),
    changesMeaning: () => asked.size > 0 && !isModule,
  };
}
