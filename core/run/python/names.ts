import {
  argumentsOf,
  boundBy,
  importsOf,
  parametersOf,
  storesOf,
  wordsIn,
} from '../../languages/python/tree-bindings.js';
import { field, parsePython, type Node } from '../../languages/python/tree.js';
import type { Example } from '../../model/index.js';

/** What code does with the names of its scope. It need not parse, since broken examples matter to those below them. */
export interface Names {
  readonly bound: Set<string>;
  /** Those of `bound` that `import`, `def` or `class` binds. A call of one, or through one, does not change it. */
  readonly definitions: Set<string>;
  readonly imported: Set<string>;
  /** It assigns to an attribute or an item of these. */
  readonly changed: Set<string>;
  /** The receivers and arguments of calls that are made for their effect. */
  readonly touched: Set<string>;
  /** Those that it takes from outside. */
  readonly free: Set<string>;
  /** Those of `free` that a function looks up only when it is called. */
  readonly deferred: Set<string>;
}

const definition = /^(?:function|class)_definition$/;
const innerScope = /^(?:function_definition|class_definition|lambda|\w+_comprehension|generator_expression)$/;
const storing = /^(?:(?:augmented_)?assignment|for_statement|as_pattern|named_expression|type_alias_statement)$/;

const statementStart =
  /^(?:(\w[\w, ]*)=(?!=)|(?:async +)?(?:def|class) +(\w+)|(?:from +\S+ +)?import +(\([^)]*|.*)|(\w+)[.[])/gm;

/** The name at the start of `a.b[0].c()`. */
function rootOf(node: Node | undefined): string[] {
  if (!node) return [];
  if (node.type === 'identifier') return [node.text];
  return /^(?:attribute|subscript|call|await)$/.test(node.type) ? rootOf(node.children[0]) : [];
}

/** What a node itself stores into, without the statements that it holds. */
function targetsOf(node: Node): Node[] {
  if (node.type === 'delete_statement')
    return node.children.flatMap((each) => (each.type === 'expression_list' ? each.children : each));
  if (!storing.test(node.type) && node.type !== 'for_in_clause') return [];
  const children = node.children.filter(({ role }) => role === 'left' || role === 'name' || role === 'alias');
  return storesOf({ ...node, type: node.type === 'for_in_clause' ? 'for_statement' : node.type, children }).map(
    ({ target }) => target,
  );
}

/** @param isShown whether the value of its last statement is shown, so that a call there is not made for its effect */
export function namesOf(code: string, isShown = false): Names {
  const set = (): Set<string> => new Set();
  const names = {
    bound: set(),
    definitions: set(),
    imported: set(),
    changed: set(),
    touched: set(),
    free: set(),
    deferred: set(),
  };
  const { statements, damaged } = parsePython(code);
  const add = (target: Set<string>, added: readonly string[]): void => added.forEach((name) => target.add(name));

  /** @param locals the names of the function, class or comprehension around the node, if there is one */
  function visit(node: Node, locals: Set<string> | undefined, isLater: boolean): void {
    const imports = importsOf(node).map((each) => boundBy(each).text);
    const defined = definition.test(node.type) ? rootOf(field(node, 'name')) : imports;
    add(locals ?? names.bound, defined);
    if (!locals) add(names.definitions, defined);
    if (!locals) add(names.imported, imports);
    if (imports.length > 0) return;
    if (node.type === 'identifier' && !names.bound.has(node.text) && !locals?.has(node.text)) {
      names.free.add(node.text);
      if (isLater) names.deferred.add(node.text);
    }
    if (innerScope.test(node.type)) {
      const loops = node.children.filter(({ type }) => type === 'for_in_clause').flatMap(targetsOf);
      locals = new Set([
        ...(locals ?? []),
        ...[...parametersOf(node).map(({ name }) => name), ...loops].flatMap(rootOf),
      ]);
      isLater ||= node.type === 'function_definition' || node.type === 'lambda';
    }
    const call =
      node.type === 'expression_statement' && !(isShown && node === statements.at(-1)) ? node.children[0] : undefined;
    const effect = call?.type === 'await' ? call.children[0] : call;
    if (!isLater && effect?.type === 'call' && effect.children[0]!.text !== 'print') {
      const receiver = effect.children[0]!.type === 'identifier' ? [] : [effect];
      add(
        names.touched,
        [...receiver, ...argumentsOf(effect).map((each) => field(each, 'value') ?? each)].flatMap(rootOf),
      );
    }

    const targets = targetsOf(node);
    const plain = targets.filter(({ type }) => type === 'identifier');
    const isStore = (child: Node): boolean =>
      node.type !== 'augmented_assignment' &&
      node.type !== 'delete_statement' &&
      plain.some(({ start }) => child.start <= start && start < child.start + child.text.length);
    const isLabel = ({ role }: Node): boolean => role === 'attribute' || role === 'name';
    const [body, head] = [true, false].map((isBody) =>
      node.children.filter((each) => !isLabel(each) && !isStore(each) && (each.role === 'body') === isBody),
    );
    for (const child of head!) visit(child, locals, isLater);
    add(locals ?? names.bound, plain.flatMap(rootOf));
    if (!isLater) add(names.changed, targets.filter((each) => !plain.includes(each)).flatMap(rootOf));
    for (const child of body!) visit(child, locals, isLater);
  }
  for (const statement of statements) visit(statement, undefined, false);
  // The parser gives up on a statement that is left open, but its start still shows what it sets.
  for (const [, target, name, list, receiver] of damaged ? code.matchAll(statementStart) : []) {
    add(names.bound, wordsIn(target ?? name ?? list ?? ''));
    add(names.definitions, wordsIn(name ?? list ?? ''));
    if (receiver) names.touched.add(receiver);
  }
  return names;
}

/**
 * The names that code binds or may change.
 * @param scope what all the examples of its scope do, which tells their variables from modules and functions
 */
export function namesSetBy({ bound, changed, touched }: Names, scope: readonly Names[]): Set<string> {
  const isVariable = (name: string): boolean =>
    scope.some((other) => other.bound.has(name) && !other.definitions.has(name));
  return new Set([...bound, ...changed, ...[...touched].filter(isVariable)]);
}

const known = new WeakMap<Example, Names>();

export function namesOfExample(example: Example): Names {
  if (!known.has(example))
    known.set(example, namesOf(example.source.text, example.kind === 'prompt' && example.want.text !== ''));
  return known.get(example)!;
}
