// Works out what a name or an expression in the project's own code stands for.
import { literalOf } from '../../languages/python/tree-bindings.js';
import { field, parsePython, type Node } from '../../languages/python/tree.js';
import { resolveImport } from '../../project/python/modules.js';
import type { Binding } from '../../project/python/suite.js';
import { findInClass, inherits, makeClass, textOfBody } from './classes.js';
import { effectsOn } from './decorators.js';
import { findInFile, findInModule } from './exports.js';
import { isBuiltin, standardName, type Effect } from './standard.js';
import {
  bodyOf,
  definitionsIn,
  headerOf,
  inEffect,
  isDef,
  returnsOf,
  signatureOf,
  type ClassValue,
  type Definition,
  type FunctionValue,
  type Instance,
  type Member,
  type Scope,
  type Value,
} from './values.js';

const foreign = (name: string): Value => ({ kind: 'foreign', name: standardName(name) });
const instanceOf = (of: ClassValue, isExact: boolean): Instance => ({ kind: 'instance', of, isExact });
const loosened = (value: Value | undefined): Instance | undefined =>
  value?.kind === 'instance' ? instanceOf(value.of, false) : undefined;

function identityOf(value: Value | undefined): unknown {
  if (value?.kind === 'module') return value.module;
  if (value?.kind === 'foreign') return value.name;
  if (value?.kind === 'instance') return value.of.definition;
  return value?.kind === 'function' ? value.definitions[0]!.binding : value;
}

/** The value that several ways to a name agree on. */
function agreed(values: readonly (Value | undefined)[]): Value | undefined {
  if (new Set(values.map(identityOf)).size !== 1) return undefined;
  return values.find((value) => value?.kind === 'instance' && !value.isExact) ?? values[0];
}

const effectsByBinding = new WeakMap<Scope, Map<Binding, (Effect | undefined)[]>>();

export function effectsOf(definition: Definition): (Effect | undefined)[] {
  const { scope, binding } = definition;
  if (binding.decorators.length === 0) return [];
  if (!effectsByBinding.has(scope)) effectsByBinding.set(scope, new Map());
  const known = effectsByBinding.get(scope)!;
  if (!known.has(binding)) known.set(binding, [undefined]).set(binding, effectsOn(definition, evaluate));
  return known.get(binding)!;
}

/** What a value of the annotated type is an instance of. */
function annotated(node: Node | undefined, scope: Scope, self?: ClassValue): Instance | undefined {
  if (!node) return undefined;
  if (node.type === 'type') return annotated(node.children[0], scope, self);
  if (node.type === 'string')
    return annotated(parsePython(literalOf(node) ?? '').statements[0]?.children[0], scope, self);
  if (node.type === 'union_type' || node.type === 'binary_operator') {
    const options = node.children.filter(({ text }) => text !== 'None' && text !== '|');
    return options.length === 1 ? annotated(options[0], scope, self) : undefined;
  }
  const isGeneric = node.type === 'generic_type' || node.type === 'subscript';
  const value = evaluate(isGeneric ? node.children[0] : node, scope);
  // Any class can stand for a protocol.
  if (value?.kind === 'class') return inherits(value, /^typing\.Protocol$/) ? undefined : instanceOf(value, false);
  if (value?.kind !== 'foreign') return undefined;
  if (value.name === 'typing.Self') return self && instanceOf(self, false);
  if (!isGeneric || !/^typing\.(?:Optional|Annotated|Final|ClassVar)$/.test(value.name)) return undefined;
  return annotated(node.type === 'subscript' ? node.children[1] : node.children[1]?.children[0], scope, self);
}

function imported({ scope, binding }: Definition): Value | undefined {
  const { level, module: parts, member, alias } = binding.import!;
  const path = parts.map(({ text }) => text).slice(0, member || alias ? undefined : 1);
  if (level === 0 && !scope.module.layout.names.has(path[0] ?? ''))
    return foreign([...path, ...(member ? [member.text] : [])].join('.'));
  const module = resolveImport(scope.module, level, path);
  return module && (member ? valueOf(findInModule(module, member.text)) : { kind: 'module', module });
}

function parameterValue({ scope, binding }: Definition): Value | undefined {
  const method = scope.owner!;
  const { name, kind, annotation } = binding.parameter!;
  const holder = method.scope.owner && valueOfDefinition(method.scope.owner);
  if (holder?.kind === 'class' && name.text === 'self') return instanceOf(holder, false);
  if (holder?.kind === 'class' && name.text === 'cls') return holder;
  return kind.startsWith('*') ? undefined : annotated(annotation, method.scope);
}

function compute(definition: Definition): Value | undefined {
  const { scope, binding } = definition;
  if (binding.parameter) return parameterValue(definition);
  if (binding.import) return imported(definition);
  if (binding.store) {
    const { annotation, value } = binding.store;
    const isAlias = !annotation || /\b(?:TypeAlias|Final)$/.test(annotation.text);
    return isAlias ? evaluate(value, scope) : annotated(annotation, scope);
  }
  if (binding.line.keyword === 'class') return makeClass(definition, evaluate);
  return isDef(definition) ? { kind: 'function', definitions: [definition] } : undefined;
}

/** A definition that leads back to itself has no value. */
export function valueOfDefinition(definition: Definition): Value | undefined {
  const { scope, binding } = definition;
  if (!scope.values.has(binding)) scope.values.set(binding, undefined).set(binding, compute(definition));
  return scope.values.get(binding);
}

export function valueOf(member: Member | undefined): Value | undefined {
  if (!member) return undefined;
  const { definitions, submodule, stubbed, isDoubtful } = member;
  if (definitions.length > 0 && definitions.every(isDef)) return { kind: 'function', definitions, isDoubtful };
  const value = isDoubtful ? undefined : agreed(definitions.map(valueOfDefinition));
  if (!submodule) return value ?? valueOf(stubbed);
  // Which of two modules has the name depends on the order of imports.
  if (value) return value.kind === 'module' && value.module !== submodule ? undefined : value;
  const importsIt = ({ scope, binding: { import: found } }: Definition): boolean => {
    const path = found ? [...found.module, ...(found.member ? [found.member] : [])].map(({ text }) => text) : [];
    return found !== undefined && resolveImport(scope.module, found.level, path) === submodule;
  };
  return definitions.every(importsIt) ? { kind: 'module', module: submodule } : undefined;
}

/** A name as the code in a scope sees it. */
function lookUp(name: string, scope: Scope, isInner = false): Member | undefined {
  const { owner } = scope;
  if (!owner) return findInFile(scope, name);
  const own = definitionsIn(scope, name);
  if (!isDef(owner))
    return own.length > 0 && !isInner ? { name, definitions: inEffect(own) } : lookUp(name, owner.scope, true);
  const parameter = signatureOf(owner)?.find((each) => each.name.text === name);
  // A function can return between two assignments, so all of them count.
  const definitions = parameter ? [{ scope, binding: { ...owner.binding, name, parameter } }, ...own] : own;
  return definitions.length > 0 ? { name, definitions } : lookUp(name, owner.scope, true);
}

export function memberOf(owner: Value | undefined, name: string): Member | undefined {
  if (owner?.kind === 'module') return findInModule(owner.module, name);
  if (owner?.kind === 'class') return findInClass(owner, name);
  return owner?.kind === 'instance' ? findInClass(owner.of, name) : undefined;
}

export function attributeOf(owner: Value | undefined, name: string): Value | undefined {
  if (owner?.kind === 'foreign') return foreign(`${owner.name}.${name}`);
  const member = memberOf(owner, name);
  const value = valueOf(member);
  if (!member || !value || (owner?.kind !== 'class' && owner?.kind !== 'instance')) return value;
  const { binding, scope } = member.definitions[0]!;
  if (value.kind === 'function') {
    const method = { ...value, receiver: owner };
    if (!effectsOf(value.definitions[0]!).includes('property')) return isDef(scope.owner!) ? undefined : method;
    return owner.kind === 'instance'
      ? returnedBy({ ...method, definitions: value.definitions.slice(0, 1) })
      : undefined;
  }
  if (binding.line.keyword === 'class') return value;
  // An instance may hold something else than its class does, and a descriptor gives something else than itself.
  const isDeclared = binding.store?.annotation !== undefined || isDef(scope.owner!);
  if (value.kind !== 'instance' || !isDeclared || findInClass(value.of, '__get__')) return undefined;
  return loosened(value);
}

const inferring = new Set<Binding>();

/** The instance that all the `return` statements of a function give. */
function inferred(definition: Definition): Instance | undefined {
  if (inferring.has(definition.binding) || /\byield\b/.test(textOfBody(definition))) return undefined;
  inferring.add(definition.binding);
  try {
    const values: (Value | undefined)[] = [];
    for (const node of returnsOf(definition)) {
      if (node.type !== 'none' && values.push(evaluate(node, bodyOf(definition))) && !values.at(-1)) return undefined;
    }
    return loosened(agreed(values));
  } finally {
    inferring.delete(definition.binding);
  }
}

function returnedBy({ definitions, receiver, isDoubtful }: FunctionValue): Value | undefined {
  const isPlain = (each: Definition): boolean => effectsOf(each).every((effect) => effect && effect !== 'wraps');
  if (isDoubtful || !definitions.every(isPlain)) return undefined;
  const self = receiver?.kind === 'instance' ? receiver.of : receiver;
  const result = agreed(
    definitions.map((definition) => {
      const annotation = field(headerOf(definition), 'return_type');
      return annotation ? annotated(annotation, definition.scope, self) : inferred(definition);
    }),
  );
  return definitions[0]!.binding.line.code.startsWith('async') ? { kind: 'awaitable', result } : result;
}

/** What a call gives. */
export function resultOf(callee: Value | undefined): Value | undefined {
  if (callee?.kind === 'function') return returnedBy(callee);
  if (callee?.kind === 'instance') {
    const call = attributeOf(callee, '__call__');
    return call?.kind === 'function' ? returnedBy(call) : undefined;
  }
  if (callee?.kind !== 'class') return undefined;
  const maker = findInClass(callee, '__new__')?.definitions.at(-1);
  if (!maker) return instanceOf(callee, true);
  const isUsual = isDef(maker) && returnsOf(maker).every(({ text }) => /^(?:self$|[\w()]+\.__new__\(cls\b)/.test(text));
  return isUsual ? instanceOf(callee, false) : undefined;
}

export const awaited = (value: Value | undefined): Value | undefined =>
  value?.kind === 'awaitable' ? value.result : undefined;

export function evaluate(node: Node | undefined, scope: Scope): Value | undefined {
  switch (node?.type) {
    case 'identifier': {
      const member = lookUp(node.text, scope);
      return member || !isBuiltin(node.text) ? valueOf(member) : foreign(`builtins.${node.text}`);
    }
    case 'attribute':
      return attributeOf(evaluate(field(node, 'object'), scope), field(node, 'attribute')?.text ?? '');
    case 'call':
      return resultOf(evaluate(field(node, 'function'), scope));
    case 'await':
      return awaited(evaluate(node.children[0], scope));
    case 'parenthesized_expression':
      return evaluate(node.children[0], scope);
    default:
      return undefined;
  }
}
