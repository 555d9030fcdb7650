// Which of an example's imports and free names are the project's own. None of it takes the compiler.
import { basename, dirname, join } from 'node:path';
import { standIn } from '../../model/example.js';
import type { Analysis } from '../../model/index.js';
import {
  everyTarget,
  isDeclaration,
  isRelative,
  isScript,
  staticResolver,
  type Resolution,
} from '../../project/javascript/index.js';
import { sourcesVersion } from '../../project/sources.js';
import { exportsOf, outlineOf } from './facts.js';
import type { ModuleTerm } from './terms.js';

const foreign: Resolution = { kind: 'foreign' };

/** Whether the text shows a file of the reader's by that name: in a fence's title, or in a comment of its own. */
function isShown(specifier: string, { text }: Analysis): boolean {
  const stem = basename(specifier).replace(/\.\w+$/, '');
  if (!/^[\w.-]*\w$/.test(stem)) return false;
  const lead = String.raw`(?:(?:\`\`\`|~~~)[^\n]*?[\s"'=\[:]|\/[/*]+ *(?:@?file(?:name)?:? *)?)`;
  return new RegExp(String.raw`${lead}(?:[\w.~@-]*\/)*${stem}(?:\/index)?\.[mc]?[jt]sx?\b`, 'i').test(text);
}

export function resolveModule(analysis: Analysis, term: ModuleTerm, wants: 'types' | 'code' = 'types'): Resolution {
  const { specifier, importer, mode } = term;
  const isPlaceholder = specifier.includes(standIn) || /[^\p{ID_Continue}@#~$^:./+-]|\.\.\./u.test(specifier);
  if (isPlaceholder || (isRelative(specifier) && isShown(specifier, analysis))) return foreign;
  const { packages } = analysis.project.settings;
  const resolution = staticResolver().resolve(specifier, importer, { wants, mode, packages });
  if (resolution.kind === 'foreign' || resolution.package || isRelative(specifier)) return resolution;
  // In a page, an alias such as `@/store` is the reader's.
  return isScript(importer) ? resolution : foreign;
}

let offered = { version: -1, byPath: new Map<string, ReadonlySet<string>>() };

export function namesOffered(path: string): ReadonlySet<string> {
  if (offered.version !== sourcesVersion()) offered = { version: sourcesVersion(), byPath: new Map() };
  if (!offered.byPath.has(path)) offered.byPath.set(path, exportsOf(path));
  return offered.byPath.get(path)!;
}

/** The entry of the package around a source file. The examples of its doc comments may take its names for granted. */
export function entryAround({ path, host }: Analysis): string | undefined {
  const resolver = staticResolver();
  const owner = host === 'javascript' ? resolver.packageAround(path) : undefined;
  const entry = owner && resolver.entryOf(owner, { wants: 'types' });
  return entry?.kind === 'file' && isScript(entry.path) ? entry.path : undefined;
}

/** The modules in the folder that a missing path leads to, with the specifier of each. */
export function neighboursOf(term: ModuleTerm, offers: readonly string[]): { specifier: string; path: string }[] {
  return offers.flatMap((specifier) => {
    const found = dirname(specifier) === dirname(term.specifier) && staticResolver().resolve(specifier, term.importer);
    return found && found.kind === 'file' ? [{ specifier, path: found.path }] : [];
  });
}

/** A package of more entry points than this has one for each topic, and is not searched for a name. */
const maxEntryPoints = 60;

/** The specifier of another entry point of the same package that offers a name. */
export function otherEntryWith(analysis: Analysis, term: ModuleTerm, name: string): string | undefined {
  const resolution = resolveModule(analysis, term);
  if (resolution.kind !== 'file' || !resolution.package) return undefined;
  const specifiers = staticResolver().subpathsOf(resolution.package);
  const offers = (specifier: string): boolean => {
    const other = resolveModule(analysis, { ...term, specifier });
    return other.kind === 'file' && other.path !== resolution.path && namesOffered(other.path).has(name);
  };
  return specifiers.length <= maxEntryPoints
    ? specifiers.toSorted((a, b) => a.length - b.length).find(offers)
    : undefined;
}

/** Whether a package is built from a module that has nothing but a default. A build may spread that into names. */
export function isBuiltFromDefault(analysis: Analysis, term: ModuleTerm): boolean {
  const resolution = resolveModule(analysis, term);
  if (resolution.kind !== 'file' || !resolution.package) return false;
  const { folder, fields } = resolution.package;
  const published = everyTarget([fields.exports, fields.main, fields.module]);
  const isBuilt = published.length > 0 && published.every((target) => join(folder, target) !== resolution.path);
  if (!isBuilt || isDeclaration(resolution.path) || outlineOf(resolution.path)?.exports.size !== 1) return false;
  return [...namesOffered(resolution.path)].join() === 'default';
}

/** All that looks like the specifier of an import, in comments too. */
export const specifiersIn = (code: string): string[] =>
  Array.from(code.matchAll(/\b(?:from|import|require)\s*(?:\(\s*)?['"]([^'"\n]+)['"]/g), (match) => match[1]!);
