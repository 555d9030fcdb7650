import type { Node, Program } from 'oxc-parser';
import { childKeys } from '../../languages/javascript/oxc.js';
import type { Span } from '../../text/span.js';

/** A program, function or namespace. Blocks are not told apart from it, which can only hide a fault. */
export interface Scope extends Span {
  readonly parent: Scope | undefined;
  readonly names: Set<string>;
}

/** A use of a value's name. Its offsets count in the parsed code. */
export interface Reference extends Span {
  readonly name: string;
  /** Whether it stands in a function, and so may be evaluated after later code. */
  readonly deferred: boolean;
}

export interface Bindings {
  /** The outermost comes first. Its names include those that the code assigns without declaring them. */
  readonly scopes: readonly [Scope, ...Scope[]];
  /** The uses of names that the code does not define. */
  readonly free: readonly Reference[];
  readonly hasJsx: boolean;
}

/** Children that hold a type, a label or another module's name: never a value of this program. */
const notValues = new Set([
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeArguments',
  'implements',
  'label',
  'attributes',
]);
const globalObjects = new Set(['globalThis', 'global', 'window', 'self']);

/** The names that a binding or assignment pattern binds. */
export function namesOfPattern(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => namesOfPattern(part.type === 'Property' ? part.value : part));
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesOfPattern);
    case 'AssignmentPattern':
      return namesOfPattern(pattern.left);
    case 'RestElement':
      return namesOfPattern(pattern.argument);
    case 'TSParameterProperty':
      return namesOfPattern(pattern.parameter);
    case 'TSQualifiedName':
      return namesOfPattern(pattern.left);
    default:
      return [];
  }
}

/** The names that a statement itself declares, types included. */
export function namesOfDeclaration(node: Node | null): string[] {
  switch (node?.type) {
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => namesOfPattern(id));
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => local.name);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return namesOfDeclaration(node.declaration);
    case 'TSModuleDeclaration':
      return node.global ? [] : namesOfPattern(node.id);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSDeclareFunction':
    case 'TSEnumDeclaration':
    case 'TSImportEqualsDeclaration':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return namesOfPattern(node.id);
    default:
      return [];
  }
}

/** Which names a program defines where, and which it needs from outside. */
export function findBindings(program: Program): Bindings {
  const top: Scope = { start: 0, end: Infinity, parent: undefined, names: new Set() };
  const scopes: [Scope, ...Scope[]] = [top];
  const uses: (Span & { name: string; scope: Scope })[] = [];
  const assigned: { name: string; scope: Scope }[] = [];
  let hasJsx = false;

  // A stack of our own, since a long chain of operators or calls is a deep tree.
  const pending: [Node, Scope][] = [[program, top]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, outer] = next;
    for (const name of namesOfDeclaration(node)) outer.names.add(name);
    for (const name of namesOfGlobal(node)) top.names.add(name);
    for (const name of namesAssigned(node)) assigned.push({ name, scope: outer });
    const local = namesInside(node);
    const scope = local ? { start: node.start, end: node.end, parent: outer, names: new Set(local) } : outer;
    if (local) scopes.push(scope);
    if (node.type === 'CatchClause') for (const name of namesOfPattern(node.param)) scope.names.add(name);
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      uses.push({ name: node.name, start: node.start, end: node.start + node.name.length, scope });
    }
    hasJsx ||= node.type === 'JSXElement' || node.type === 'JSXFragment';
    for (const child of valuesIn(node)) pending.push([child, scope]);
  }

  for (const { name, scope } of assigned) if (!isBound(name, scope)) top.names.add(name);
  const free = uses
    .filter(({ name, scope }) => !isBound(name, scope))
    .map(({ scope, ...use }) => ({ ...use, deferred: scope !== top }));
  return { scopes, free, hasJsx };
}

export function isBound(name: string, innermost: Scope): boolean {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) if (scope.names.has(name)) return true;
  return false;
}

/** The names that a node binds for its own children, if it opens a scope. */
function namesInside(node: Node): string[] | undefined {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return ['arguments', ...[node.id, ...node.params].flatMap(namesOfPattern)];
    case 'ClassDeclaration':
    case 'ClassExpression':
      return namesOfPattern(node.id);
    case 'TSEnumDeclaration':
      return node.body.members.flatMap(({ id }) => namesOfPattern(id));
    case 'TSModuleBlock':
      return [];
    default:
      return undefined;
  }
}

/** At a prompt, `x = 1` is how a name is defined. */
function namesAssigned(node: Node): string[] {
  if (node.type === 'AssignmentExpression') return node.operator === '=' ? namesOfPattern(node.left) : [];
  if (node.type === 'ForOfStatement' || node.type === 'ForInStatement') return namesOfPattern(node.left);
  return [];
}

function namesOfGlobal(node: Node): string[] {
  if (node.type === 'TSModuleDeclaration' && node.global) return node.body.body.flatMap(namesOfDeclaration);
  if (node.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return [];
  const { object, property, computed } = node.left;
  return !computed && object.type === 'Identifier' && globalObjects.has(object.name) ? namesOfPattern(property) : [];
}

/** A line such as `Result<Value, Failure>` shows a type, although it parses as an expression. */
export const isTypeSketch = (node: Node): boolean =>
  node.type === 'ExpressionStatement' && node.expression.type === 'TSInstantiationExpression';

/** The children of a node in which a name stands for a value. */
function valuesIn(node: Node): Node[] {
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'MetaProperty':
    case 'JSXNamespacedName':
    case 'TSDeclareFunction':
    case 'TSEmptyBodyFunctionExpression':
    case 'TSImportEqualsDeclaration':
    case 'TSIndexSignature':
    case 'TSInterfaceDeclaration':
    case 'TSNamespaceExportDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'WithStatement':
      return [];
    case 'ExportNamedDeclaration':
      return node.declaration ? [node.declaration] : [];
    case 'TSModuleDeclaration':
      return node.body ? [node.body] : [];
    case 'JSXMemberExpression':
      return [node.object];
    case 'JSXAttribute':
      return node.value ? [node.value] : [];
    case 'JSXOpeningElement':
    case 'JSXClosingElement': {
      const isTag = node.name.type === 'JSXIdentifier' && /^[a-z]|-/.test(node.name.name);
      return [...(isTag ? [] : [node.name]), ...('attributes' in node ? node.attributes : [])];
    }
    case 'ExpressionStatement':
      return isTypeSketch(node) ? [] : [node.expression];
    case 'UnaryExpression':
      return node.operator === 'typeof' && node.argument.type === 'Identifier' ? [] : [node.argument];
  }
  const isNamed = 'computed' in node && !node.computed;
  const children = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  return childKeys(node.type)
    .filter((key) => !notValues.has(key) && !(isNamed && (key === 'key' || key === 'property')))
    .flatMap((key) => children[key] ?? [])
    .filter((child) => child !== null);
}
