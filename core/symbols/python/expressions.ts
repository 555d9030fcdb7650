// Follows the names of one statement of an example.
import {
  argumentsOf,
  boundBy,
  importsOf,
  parametersOf,
  storesOf,
  targetsIn,
  type Import,
} from '../../languages/python/tree-bindings.js';
import { field, fields, type Node } from '../../languages/python/tree.js';
import { once } from '../../once.js';
import { submodule, type Module } from '../../project/python/modules.js';
import { attributeOf, awaited, resultOf, valueOf } from './evaluate.js';
import { findInModule } from './exports.js';
import type { Lazy, Role, Slot, Use } from './uses.js';

/** What a statement can do to its surroundings. Nodes are those of the line at hand. */
export interface Walk {
  bind(name: Node, slot?: Slot): void;
  /** Runs `visit` in a scope of its own. */
  nested(visit: () => void): void;
  /** Runs `visit` for code that is evaluated later, if at all. */
  deferred(visit: () => void): void;
  use(name: Node, role: Role): Use;
  useName(name: Node, isCalled: boolean, argumentOf?: Lazy): Slot | undefined;
  /** The module that an import starts from. */
  start(level: number, name: string | undefined): Module | undefined;
  importAll(module: Module | undefined): void;
  assignAttribute(name: string): void;
  declareGlobal(name: Node): void;
}

function call(walk: Walk, node: Node): Lazy {
  const named = field(node, 'function');
  const callee = named?.type === 'identifier' ? walk.useName(named, true)?.value : visit(walk, named);
  const all = argumentsOf(node);
  const names = all.flatMap((each) => (each.type === 'keyword_argument' ? (field(each, 'name') ?? []) : []));
  const value = names.length > 0 ? callee?.() : undefined;
  const given = names.map(({ text }) => text);
  if (value) for (const name of names) walk.use(name, { kind: 'keyword', callee: value, given });
  for (const each of all) {
    if (each.type === 'identifier') walk.useName(each, false, callee);
    else visit(walk, each.type === 'keyword_argument' ? field(each, 'value') : each);
  }
  return callee && once(() => resultOf(callee()));
}

function attribute(walk: Walk, node: Node): Lazy {
  const object = visit(walk, field(node, 'object'));
  const owner = object?.();
  const name = field(node, 'attribute');
  if (!object || !name || owner?.kind === 'foreign') return undefined;
  walk.use(name, owner ? { kind: 'member', owner, isImport: false } : { kind: 'attribute' });
  return once(() => attributeOf(owner, name.text));
}

function store(walk: Walk, left: Node | undefined, value?: Lazy): void {
  for (const target of targetsIn(left)) {
    const isWhole = target === left || (left?.type === 'as_pattern_target' && target === left.children[0]);
    if (target.type === 'identifier') walk.bind(target, { value: isWhole ? value : undefined });
    else {
      if (target.type === 'attribute') walk.assignAttribute(field(target, 'attribute')?.text ?? '');
      visit(walk, target);
    }
  }
}

function comprehension(walk: Walk, node: Node): void {
  const [body, ...clauses] = node.children;
  const leaked = /:=/.test(node.text) ? storesOf(node) : [];
  for (const { target } of leaked) store(walk, target);
  walk.nested(() => {
    for (const clause of clauses) {
      if (clause.type !== 'for_in_clause') visit(walk, clause);
      else {
        for (const each of fields(clause, 'right')) visit(walk, each);
        store(walk, field(clause, 'left'));
      }
    }
    visit(walk, body);
  });
}

function importOne(walk: Walk, found: Import): void {
  const { level, module: parts, member, alias } = found;
  const top = walk.start(level, parts[0]?.text);
  let module = top;
  for (const [index, part] of parts.entries()) {
    const isTop = level === 0 && index === 0;
    if (isTop || module) walk.use(part, { kind: 'module', parent: isTop ? undefined : module });
    if (!isTop) module &&= submodule(module, part.text);
  }
  if (member?.type === 'wildcard_import') return walk.importAll(module);
  const bound = member || alias ? module : top;
  if (!bound) return walk.bind(boundBy(found));
  if (!member) return walk.bind(boundBy(found), { value: () => ({ kind: 'module', module: bound }) });
  const origin = walk.use(member, { kind: 'member', owner: { kind: 'module', module: bound }, isImport: true });
  const definition = findInModule(bound, member.text);
  walk.bind(boundBy(found), {
    value: once(() => valueOf(definition)),
    member: definition,
    origin: alias ? undefined : origin,
  });
}

/** The header of a `def`, a `class` or a `lambda`, outside its own scope. */
export function visitHeader(walk: Walk, node: Node): void {
  for (const { initial } of parametersOf(node)) visit(walk, initial);
  const annotations = [...parametersOf(node).map(({ annotation }) => annotation), field(node, 'return_type')];
  walk.nested(() => {
    bindTypeParameters(walk, field(node, 'type_parameters'));
    for (const base of argumentsOf(node))
      visit(walk, field(base, 'value') && base.type !== 'subscript' ? field(base, 'value') : base);
    walk.deferred(() => annotations.forEach((annotation) => visit(walk, annotation)));
  });
}

function bindTypeParameters(walk: Walk, list: Node | undefined): void {
  const first = (node: Node): Node => (node.children[0] ? first(node.children[0]) : node);
  for (const parameter of list?.children ?? []) walk.bind(first(parameter));
}

/** Binds what the body of a `def`, a `class` or a `lambda` starts with. */
export function bindParameters(walk: Walk, node: Node): void {
  bindTypeParameters(walk, field(node, 'type_parameters'));
  for (const { name } of parametersOf(node)) walk.bind(name);
}

/** @param enter the method that gives the target its value, if it is a `with` */
function visitAs(walk: Walk, node: Node, enter?: '__enter__' | '__aenter__'): void {
  const manager = visit(walk, node.children[0]);
  const entered = (): ReturnType<typeof resultOf> => {
    const owner = manager?.();
    const result = owner?.kind === 'instance' ? resultOf(attributeOf(owner, enter!)) : undefined;
    return enter === '__aenter__' ? awaited(result) : result;
  };
  store(walk, field(node, 'alias'), enter && manager && once(entered));
}

/** Tells `walk` of each name in a node, and gives the node's value. */
export function visit(walk: Walk, node: Node | undefined): Lazy {
  if (!node) return undefined;
  switch (node.type) {
    case 'identifier':
      return walk.useName(node, false)?.value;
    case 'attribute':
      return attribute(walk, node);
    case 'call':
      return call(walk, node);
    case 'parenthesized_expression':
      return visit(walk, node.children[0]);
    case 'await': {
      const value = visit(walk, node.children[0]);
      return value && once(() => awaited(value()));
    }
    case 'assignment':
    case 'named_expression': {
      const value = visit(walk, field(node, 'right') ?? field(node, 'value'));
      walk.deferred(() => visit(walk, field(node, 'type')));
      store(walk, field(node, 'left') ?? field(node, 'name'), value);
      return value;
    }
    case 'augmented_assignment':
    case 'for_statement':
      if (node.type !== 'for_statement') visit(walk, field(node, 'left'));
      visit(walk, field(node, 'right'));
      if (node.type === 'for_statement' || field(node, 'left')?.type === 'identifier') store(walk, field(node, 'left'));
      break;
    case 'with_statement':
      for (const item of node.children[0]?.children ?? []) {
        const value = item.children[0];
        if (value?.type !== 'as_pattern') visit(walk, value);
        else visitAs(walk, value, node.text.startsWith('async') ? '__aenter__' : '__enter__');
      }
      break;
    case 'as_pattern':
      visitAs(walk, node);
      break;
    case 'import_statement':
    case 'import_from_statement':
    case 'future_import_statement':
      for (const each of importsOf(node)) importOne(walk, each);
      break;
    case 'lambda':
      visitHeader(walk, node);
      walk.nested(() => {
        bindParameters(walk, node);
        walk.deferred(() => visit(walk, field(node, 'body')));
      });
      break;
    case 'list_comprehension':
    case 'set_comprehension':
    case 'dictionary_comprehension':
    case 'generator_expression':
      comprehension(walk, node);
      break;
    case 'global_statement':
    case 'nonlocal_statement':
      for (const name of node.children) walk.declareGlobal(name);
      break;
    case 'type_alias_statement':
      for (const { target } of storesOf(node)) store(walk, target);
      break;
    case 'member_type':
      visit(walk, node.children[0]);
      break;
    default:
      for (const child of node.children) visit(walk, child);
  }
  return undefined;
}
