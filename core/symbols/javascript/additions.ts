// Whether the code of the project gives something a member that its declarations do not show.
import { normalize } from 'node:path';
import { isDeclaration, isTypeScript, staticResolver } from '../../project/javascript/index.js';
import { sourceText } from '../../project/sources.js';
import { isLibrary, type Part } from './evidence.js';
import { factsOf, modulesFrom, outlineOf, type Facts } from './facts.js';
import type { Meanings } from './meanings.js';
import { namesOffered, specifiersIn } from './modules.js';
import { remember } from './things.js';

const importsOf = (path: string): string[] => specifiersIn(sourceText(path) ?? '');

const escaped = (name: string): string => name.replace(/[^\w]/g, '\\$&');
const mentions = (path: string, word: string): boolean => sourceText(path)?.includes(word) ?? false;

function modulesOfProgram(meanings: Meanings): string[] {
  const paths = [...meanings.compilation().files()];
  return paths.filter((path) => !isLibrary({ path })).map((path) => normalize(path));
}

/** The module that a declaration file speaks of, or else the entry of its package. */
function codeBehind(path: string): string | undefined {
  const resolver = staticResolver();
  const owner = resolver.packageAround(path);
  const entry = owner && resolver.entryOf(owner);
  return resolver.describedBy(path) ?? (entry?.kind === 'file' ? entry.path : undefined);
}

/** Declarations that are written by hand leave things out. Where the code has a name, the example may well work. */
export function isInCodeBehind(meanings: Meanings, { path }: Part, name: string, isOption: boolean): boolean {
  const start = isDeclaration(path) ? codeBehind(path) : isTypeScript(path) ? undefined : path;
  if (start === undefined) return false;
  const has = (facts: Facts | undefined): boolean =>
    !facts || facts.defined.has(name) || facts.strings.has(name) || (isOption && facts.read.has(name));
  const modules = remember(meanings.checker(), `behind ${start}`, () => [...modulesFrom(start, importsOf)]);
  return modules.some(
    (each) => !isDeclaration(each) && /\.[mc]?[jt]sx?$/.test(each) && mentions(each, name) && has(factsOf(each)),
  );
}

/** The docs of a plug-in show its own methods on the objects of another package. */
export function isAddedByOwnPackage(meanings: Meanings, { path }: Part, name: string): boolean {
  const resolver = staticResolver();
  const own = resolver.packageAround(meanings.analysis.path);
  const entry = own && own.folder !== resolver.packageAround(path)?.folder ? resolver.entryOf(own) : undefined;
  if (entry?.kind !== 'file') return false;
  const modules = remember(meanings.checker(), `behind ${entry.path}`, () => [...modulesFrom(entry.path, importsOf)]);
  return modules.some(
    (each) => resolver.packageAround(each) === own && mentions(each, name) && factsOf(each)?.defined.has(name),
  );
}

/** Whether a module that runs exports a name. */
export function isExportedByCode(path: string, name: string): boolean {
  if (namesOffered(path).has(name)) return true;
  return !outlineOf(path)?.isEsModule && mentions(path, name) && (factsOf(path)?.defined.has(name) ?? true);
}

export function isExportedBehind({ path }: Part, name: string): boolean {
  const code = isDeclaration(path) ? staticResolver().describedBy(path) : undefined;
  return code !== undefined && isExportedByCode(code, name);
}

export const isAssignedIn = ({ assigned }: Facts, name: string): boolean =>
  [...assigned.values()].some((members) => members.has(name));

/** Whether a module assigns a member by that name, or members whose names it computes. */
export function mayBeAdded(meanings: Meanings, { path, name: owner, kind }: Part, name: string): boolean {
  if (isDeclaration(path) || (kind === 'module' && outlineOf(path)?.isEsModule && owner === 'exports')) return false;
  const facts = factsOf(path);
  const owners = owner === undefined ? [] : [owner, `${owner}.prototype`];
  const inner = kind === 'interface' ? [] : kind === 'module' ? ['*'] : ['*', 'this'];
  if (!facts || isAssignedIn(facts, name) || [...owners, ...inner].some((each) => facts.dynamic.has(each))) return true;
  if (owner === undefined || owner === 'exports') return false;
  const word = escaped(owner);
  const changesIt = new RegExp(
    `\\b${word}\\.prototype\\b|\\b${word}(?:\\[|\\.\\w+\\s*=[^=])|\\(\\s*${word}\\s*,|\\b${word} as any`,
  );
  return modulesOfProgram(meanings).some((other) => {
    const found = other !== path && changesIt.test(sourceText(other) ?? '') ? factsOf(other) : undefined;
    return found && (isAssignedIn(found, name) || owners.some((each) => found.dynamic.has(each)));
  });
}

/** What is declared as one type may be of a type that extends it. */
export function mayBeOfSubtype(meanings: Meanings, { name: base, kind }: Part, name: string): boolean {
  if (base === undefined || (kind !== 'class' && kind !== 'interface')) return false;
  const modules = modulesOfProgram(meanings);
  const extendsIt = new RegExp(
    `\\b(?:extends|implements)\\s+(?:[\\w.<>]+,\\s*)*(?:\\w+\\.)?${escaped(base)}\\b(?!\\s*[>=?)])`,
  );
  const hasHeirs = remember(meanings.checker(), `heirs ${base}`, () =>
    modules.some((path) => extendsIt.test(sourceText(path) ?? '')),
  );
  return hasHeirs && modules.some((path) => mentions(path, name) && factsOf(path)?.defined.has(name));
}
