// The names that a module has, through star imports too.
import { argumentsOf, literalOf, literalsOf } from '../../languages/python/tree-bindings.js';
import { treeOf } from '../../languages/python/tree-outline.js';
import { field, type Node } from '../../languages/python/tree.js';
import { resolveImport, submodule, submoduleNames, type Module } from '../../project/python/modules.js';
import { isString, namesIn, type Binding, type Suite } from '../../project/python/suite.js';
import { definitionsIn, fileScope, inEffect, type Member, type Scope } from './values.js';

/** The names in a module's `__all__`. */
export interface Listed {
  readonly names: ReadonlySet<string>;
  /** Whether nothing but literals goes into it. */
  readonly isComplete: boolean;
}

/** What a statement puts into `__all__`, or undefined if that is computed. */
function addedBy(statement: Node): string[] | undefined {
  const [node] = statement.children;
  if (!node || !statement.text.startsWith('__all__')) return undefined;
  if (node.type !== 'call') return field(node, 'right') ? literalsOf(field(node, 'right')) : [];
  if (!/\.(?:append|extend)$/.test(field(node, 'function')!.text)) return [];
  const [added] = argumentsOf(node);
  const one = literalOf(added);
  return one === undefined ? literalsOf(added) : [one];
}

const listedBySuite = new WeakMap<Suite, Listed | undefined>();

export function listedIn({ suite, source }: Scope): Listed | undefined {
  if (!listedBySuite.has(suite)) {
    const lines = suite.entries
      .map(({ line }) => line)
      .filter((line) => line.code.includes('__all__') && !isString(line));
    const parts = lines.map((line) => (treeOf(line).damaged ? undefined : addedBy(treeOf(line).statements[0]!)));
    // A function may add to it, as a decorator that exports does.
    const isComplete = !parts.includes(undefined) && source.text.split('__all__').length - 1 <= lines.length;
    const names = new Set(parts.flatMap((part) => part ?? []));
    listedBySuite.set(suite, suite.candidates.has('__all__') ? { names, isComplete } : undefined);
  }
  return listedBySuite.get(suite);
}

/** Whether a star import of a module takes `name`, if the module has it. */
export function isExported(scope: Scope | undefined, name: string): boolean {
  const listed = scope && listedIn(scope);
  return listed ? !listed.isComplete || listed.names.has(name) : !name.startsWith('_');
}

export interface Star {
  readonly binding: Binding;
  /** Undefined if it is not the project's, or is not there. */
  readonly from: Module | undefined;
}

const starsByScope = new WeakMap<Scope, readonly Star[]>();

/** The star imports that an import of the module runs. */
export function starsOf(scope: Scope): readonly Star[] {
  if (!starsByScope.has(scope)) {
    const stars = scope.suite.bindings('*').flatMap((binding) => {
      // A mistyped `def *(` binds that name too.
      if (!binding.import) return [];
      const { level, module } = binding.import;
      const path = module.map(({ text }) => text);
      return binding.isScriptOnly ? [] : { binding, from: resolveImport(scope.module, level, path) };
    });
    starsByScope.set(scope, stars);
  }
  return starsByScope.get(scope)!;
}

/** What stands for a module at run time, or failing that its stub. */
export const mainScope = (module: Module): Scope | undefined => fileScope(module, module.code ?? module.stub);

/** The name as `from module import *` brings it. */
export function findByStar(module: Module, name: string, seen = new Set<Module>()): Member | undefined {
  if (seen.has(module)) return undefined;
  const member = find(module, name, seen.add(module));
  return member && isExported(mainScope(module), name) ? member : undefined;
}

/** A name at the top level of one file. */
export function findInFile(scope: Scope, name: string, seen = new Set([scope.module])): Member | undefined {
  const own = inEffect(definitionsIn(scope, name).filter(({ binding }) => !binding.isScriptOnly));
  const last = own.at(-1)?.binding.start ?? -1;
  const stars = starsOf(scope);
  let starred: Member | undefined;
  for (let index = stars.length - 1; index >= 0 && stars[index]!.binding.start > last; index--) {
    const { binding, from } = stars[index]!;
    const member = from && findByStar(from, name, seen);
    if (!member) continue;
    if (starred && starred.definitions[0]?.binding !== member.definitions[0]?.binding)
      return { ...starred, isDoubtful: true };
    if (!binding.isConditional) return member;
    starred = member;
  }
  if (starred) return own.length > 0 ? { ...starred, isDoubtful: true } : starred;
  return own.length > 0 ? { name, definitions: own } : undefined;
}

function find(module: Module, name: string, seen: Set<Module>): Member | undefined {
  const inFile = (path: string | undefined, visited: Set<Module>): Member | undefined => {
    const scope = fileScope(module, path);
    return scope && findInFile(scope, name, visited);
  };
  const stubbed = module.stub === undefined ? undefined : inFile(module.stub, new Set(seen));
  const member = inFile(module.code, seen);
  const child = submodule(module, name);
  const found = member ?? stubbed;
  if (!found) return child && { name, definitions: [], submodule: child };
  return { ...found, submodule: child ?? found.submodule, stubbed: (member && stubbed) ?? found.stubbed };
}

const membersByModule = new WeakMap<Module, Map<string, Member | undefined>>();

/** An attribute of a module. A submodule counts, since anything may have imported it. */
export function findInModule(module: Module, name: string): Member | undefined {
  if (!membersByModule.has(module)) membersByModule.set(module, new Map());
  const members = membersByModule.get(module)!;
  if (!members.has(name)) members.set(name, find(module, name, new Set([module])));
  return members.get(name);
}

const namesByModule = new WeakMap<Module, readonly string[]>();

function gatherNames(module: Module, seen: Set<Module>): string[] {
  if (seen.has(module)) return [];
  seen.add(module);
  const scopes = [module.code, module.stub].flatMap((path) => fileScope(module, path) ?? []);
  const starred = scopes.flatMap(starsOf).flatMap(({ from }) => {
    const scope = from && mainScope(from);
    const listed = scope && listedIn(scope);
    if (listed?.isComplete) return [...listed.names];
    return from ? gatherNames(from, seen).filter((name) => isExported(scope, name)) : [];
  });
  return [...scopes.flatMap(({ suite }) => namesIn(suite)), ...starred, ...submoduleNames(module)];
}

export function namesOfModule(module: Module): readonly string[] {
  if (!namesByModule.has(module)) namesByModule.set(module, [...new Set(gatherNames(module, new Set()))]);
  return namesByModule.get(module)!;
}
