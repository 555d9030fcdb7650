// What an expression is known to stand for. Wherever a value is undefined, the text does not tell.
import { parametersOf, type Parameter } from '../../languages/python/tree-bindings.js';
import { treeOf } from '../../languages/python/tree-outline.js';
import type { Node } from '../../languages/python/tree.js';
import type { Module } from '../../project/python/modules.js';
import type { Source } from '../../project/python/source.js';
import type { Binding, Suite } from '../../project/python/suite.js';

/** The body of a module, a class or a function of the project. */
export interface Scope {
  readonly module: Module;
  readonly source: Source;
  readonly suite: Suite;
  /** The class or function whose body it is. */
  readonly owner: Definition | undefined;
  readonly values: Map<Binding, Value | undefined>;
  readonly bodies: Map<Binding, Scope>;
}

export interface Definition {
  readonly scope: Scope;
  readonly binding: Binding;
}

/** A name that a module or a class has. */
export interface Member {
  readonly name: string;
  /** All that may be in effect: overloads, and the branches of an `if`. */
  readonly definitions: readonly Definition[];
  readonly submodule?: Module | undefined;
  /** The same name in the module's stub. */
  readonly stubbed?: Member | undefined;
  /** Whether something that cannot be read, such as a base class, may put another in its place. */
  readonly isDoubtful?: boolean | undefined;
}

export type Value = ModuleValue | ClassValue | Instance | FunctionValue | Awaitable | Foreign;

export interface ModuleValue {
  readonly kind: 'module';
  readonly module: Module;
}

export interface ClassValue {
  readonly kind: 'class';
  readonly definition: Definition;
  shape(): Shape;
}

export interface Shape {
  /** The class and its bases, in the order of look-up. Undefined stands for a base that is not known. */
  readonly lineage: readonly (ClassValue | Foreign | undefined)[];
  /** Whether a metaclass or a decorator that is not known has a hand in it. */
  readonly isAltered: boolean;
  /** What makes a constructor of its fields, if anything does. */
  readonly record: 'dataclass' | 'attrs' | undefined;
}

export interface Instance {
  readonly kind: 'instance';
  readonly of: ClassValue;
  /** Whether it cannot be of a subclass, as the result of a constructor. */
  readonly isExact: boolean;
}

export interface FunctionValue {
  readonly kind: 'function';
  readonly definitions: readonly Definition[];
  /** What it was taken from, if it is a method. */
  readonly receiver?: ClassValue | Instance | undefined;
  readonly isDoubtful?: boolean | undefined;
}

export interface Awaitable {
  readonly kind: 'awaitable';
  readonly result: Value | undefined;
}

/** Something from outside the project, known only by its dotted name, such as `dataclasses.dataclass`. */
export interface Foreign {
  readonly kind: 'foreign';
  readonly name: string;
}

/** Handed to the parts that `evaluate.ts` is built from, which need it in turn. */
export type Evaluate = (node: Node | undefined, scope: Scope) => Value | undefined;

const scopesByModule = new WeakMap<Module, Map<string, Scope | undefined>>();

/** The scope of a module's `.py` or `.pyi`. */
export function fileScope(module: Module, path: string | undefined): Scope | undefined {
  if (path === undefined) return undefined;
  if (!scopesByModule.has(module)) scopesByModule.set(module, new Map());
  const scopes = scopesByModule.get(module)!;
  if (!scopes.has(path)) {
    const source = module.layout.read(path);
    const rest = { module, owner: undefined, values: new Map(), bodies: new Map() };
    scopes.set(path, source && { ...rest, source, suite: source.suite() });
  }
  return scopes.get(path);
}

export function bodyOf(owner: Definition): Scope {
  const { scope, binding } = owner;
  if (!scope.bodies.has(binding)) {
    const suite = scope.source.suite(binding.line);
    scope.bodies.set(binding, { ...scope, suite, owner, values: new Map(), bodies: new Map() });
  }
  return scope.bodies.get(binding)!;
}

export const isDef = ({ binding }: Definition): boolean => binding.line.keyword === 'def' && !binding.parameter;
export const isStub = ({ module, source }: Scope): boolean => source.path === module.stub;

/** The tree of a `def` or `class` line, unless it is damaged. */
export function headerOf({ binding }: Definition): Node | undefined {
  const { statements, damaged } = treeOf(binding.line);
  return damaged ? undefined : statements[0];
}

export function signatureOf(definition: Definition): Parameter[] | undefined {
  const header = headerOf(definition);
  return header && parametersOf(header);
}

/** The values that the `return` statements of a function give. */
export function returnsOf(definition: Definition): Node[] {
  return bodyOf(definition)
    .suite.entries.flatMap(({ line }) => (/\breturn\b/.test(line.code) && !line.body ? treeOf(line).statements : []))
    .flatMap((statement) => (statement.type === 'return_statement' ? statement.children : []));
}

/** With the classes around it: `Box.size`. */
export function qualifiedName({ scope, binding }: Definition): string {
  return scope.owner ? `${qualifiedName(scope.owner)}.${binding.name}` : binding.name;
}

/** The bindings of a name that can be the last to have run. */
export function inEffect<Item extends { readonly binding: Binding }>(items: readonly Item[]): Item[] {
  let first = Math.max(
    0,
    items.findLastIndex(({ binding }) => !binding.isConditional),
  );
  // Overloads, and the parts of a property, belong to the definition after them.
  while (items[first]?.binding.line.keyword === 'def' && items[first - 1]?.binding.decorators.length) first--;
  return items.slice(first);
}

export const definitionsIn = (scope: Scope, name: string): Definition[] =>
  scope.suite.bindings(name).map((binding) => ({ scope, binding }));
