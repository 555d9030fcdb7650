// Follows names through the code of one example. It knows only syntax: what a term means is for the compiler to say.
import type * as Ast from 'oxc-parser';
import type { Node } from 'oxc-parser';
import { gap } from '../../examples/sketches/placeholders.js';
import { childrenOf } from '../../languages/javascript/tree.js';
import type { Span } from '../../text/span.js';
import { namesOfDeclaration, namesOfPattern } from './bindings.js';
import { binderOf, environment, functionAround, type Environment } from './environment.js';
import { expose } from './expose.js';
import { nameOfKey, stringOf } from './keys.js';
import { narrowedBy, placeOf } from './narrowing.js';
import { createBind } from './patterns.js';
import type { ModuleTerm, Term, Use } from './terms.js';

export interface Listener {
  /** The text of the program. */
  readonly code: string;
  /** The file that specifiers are relative to, and the offset of the example in the checked file. */
  readonly importer: string;
  readonly offset: number;
  /** `place` counts in the code. */
  use(term: Term, place: Span, details: Pick<Use, 'role' | 'isCalled' | 'isGuarded' | 'isShorthand'>): void;
  /** A name is bound in a block or a function. */
  shadow(name: string): void;
}

type Known = Term | undefined;
type Invocation = Ast.CallExpression | Ast.NewExpression;

const inside = (node: Node): Span => (node.type === 'Literal' ? { start: node.start + 1, end: node.end - 1 } : node);
const derive = (kind: 'promised' | 'awaited' | 'element' | 'annotated', of: Known): Known => of && { kind, of };

/** Binds the top-level names of `program` in `top`, and tells `listener` of every name that it can follow. */
export function follow(program: Ast.Program, top: Environment, listener: Listener): void {
  let scope = top;
  let isGuarded = false;
  /** The modules that are imported under a guard. */
  const optional = new Set<Term>();
  /** What a condition has put to a test, and may be of any type from there on. */
  const narrowed = new Set<string | undefined>();
  const callees = new Set<Node>();
  /** The terms of callees and arguments. */
  const passed = new Map<Node, Known>();
  const bind = createBind(note, visit);

  function note<T extends Term>(term: T, node: Node, more: Partial<Use> = {}): T {
    if (isGuarded && term.kind === 'module' && more.role === undefined) optional.add(term);
    const isOptional = optional.has(term) || (isGuarded && 'of' in term && optional.has(term.of));
    const details = { role: 'access', isCalled: false, isGuarded: isOptional, isShorthand: false } as const;
    const place = node.type === 'Identifier' ? { start: node.start, end: node.start + node.name.length } : inside(node);
    listener.use(term, place, { ...details, ...more });
    return term;
  }

  function within(names: readonly string[], isFunction: boolean, visitAll: () => void): undefined {
    for (const name of names) listener.shadow(name);
    scope = environment(scope, names, isFunction);
    visitAll();
    scope = scope.parent!;
  }

  function guarded(visitAll: () => Known): Known {
    const before = isGuarded;
    isGuarded = true;
    const term = visitAll();
    isGuarded = before;
    return term;
  }

  function moduleAt(node: Node | undefined, mode: ModuleTerm['mode'], names: string[] = []): ModuleTerm | undefined {
    const specifier = stringOf(node);
    if (specifier === undefined) return void (node && visit(node));
    return note({ kind: 'module', specifier, mode, importer: listener.importer, names }, node!);
  }

  function visitImport({ source, specifiers }: Ast.ImportDeclaration): undefined {
    const taken = specifiers.map((each) => (each.type === 'ImportSpecifier' ? each.imported : each.local));
    const names = taken.map((node) => nameOfKey(node)!);
    const of = moduleAt(source, 'import', names)!;
    for (const [index, { type, local }] of specifiers.entries()) {
      const name = type === 'ImportSpecifier' ? names[index]! : 'default';
      const term = type === 'ImportNamespaceSpecifier' ? of : note({ kind: 'export', of, name }, taken[index]!);
      if (term === of || local.start !== taken[index]!.start) note(term, local, { role: 'reference' });
      scope.names.set(local.name, term);
    }
  }

  /** What the annotation of a variable or parameter says that it holds. Without one, that is `otherwise`. */
  function declaredFor(pattern: Node, otherwise?: Known): Known {
    const target = pattern.type === 'AssignmentPattern' ? pattern.left : pattern;
    const annotation = 'typeAnnotation' in target ? target.typeAnnotation : undefined;
    return annotation ? derive('annotated', visit(annotation)) : otherwise;
  }

  function declare({ kind, declarations }: Ast.VariableDeclaration, given?: Known): undefined {
    for (const { id, init } of declarations) {
      const declared = declaredFor(id);
      const value = init ? visit(init, declared) : given;
      bind(id, id.typeAnnotation ? declared : value, (name, part) => {
        const home = kind === 'var' ? functionAround(scope) : scope;
        if (home !== scope) home.names.set(name, undefined);
        scope.names.set(name, part);
      });
    }
  }

  function visitAssignment({ left, right, operator }: Ast.AssignmentExpression): Known {
    const term = visit(right);
    if (left.type === 'MemberExpression') return void visit(left.object);
    // Only straight code says what a variable holds from here on.
    bind(left, term, (name, part) => {
      const home = binderOf(name, scope) ?? top;
      home.names.set(name, home === scope && operator === '=' ? part : undefined);
    });
    return term;
  }

  function visitCall(node: Invocation): Known {
    const { callee, arguments: given } = node;
    if (callee.type === 'Identifier' && callee.name === 'require') return moduleAt(given[0], 'require');
    callees.add(callee);
    const isCaught = callee.type === 'MemberExpression' && nameOfKey(callee.property) === 'catch';
    const of = isCaught ? guarded(() => visit(callee)) : visit(callee);
    passed.set(callee, of);
    if (node.typeArguments) visit(node.typeArguments);
    const followsGap = ({ start }: Node, index: number): boolean =>
      listener.code.slice((given[index - 1] ?? callee).end, start).includes(gap);
    // Behind a spread or something that is left out, the place of an argument is not known.
    const spread = given.findIndex((each, index) => each.type === 'SpreadElement' || followsGap(each, index));
    const call = { isNew: node.type === 'NewExpression', argumentCount: spread < 0 ? given.length : undefined };
    const promise = of?.kind === 'member' && of.name === 'then' && of.of.kind === 'promised' ? of.of : undefined;
    for (const [index, argument] of given.entries()) {
      if (promise && index === 0) {
        visit(argument, promise);
        continue;
      }
      const isPlaced = spread < 0 || index < spread;
      passed.set(argument, visit(argument, of && isPlaced ? { kind: 'argument', of, call, index } : undefined));
    }
    return of && { kind: 'result', of, call };
  }

  function visitObject({ properties }: Ast.ObjectExpression, of: Known): undefined {
    for (const part of properties) {
      if (part.type !== 'Property') visit(part);
      else {
        const name = nameOfKey(part.key, part.computed);
        const key: Known = of && name !== undefined ? { kind: 'key', of, name } : undefined;
        if (part.computed) visit(part.key);
        if (key) note(key, part.key, { isShorthand: part.shorthand });
        visit(part.value, key);
      }
    }
  }

  function visitFunction(node: Ast.Function | Ast.ArrowFunctionExpression, of: Known): undefined {
    const parts: (Node | null)[] = [node.id, ...node.params];
    const types = node.typeParameters?.params.map(({ name }) => name.name) ?? [];
    return within([...parts.flatMap(namesOfPattern), ...types], true, () => {
      for (const [index, parameter] of node.params.entries()) {
        const given = declaredFor(parameter, of?.kind === 'promised' ? of.of : of && { kind: 'parameter', of, index });
        bind(parameter, given, (name, term) => scope.names.set(name, term));
      }
      if (node.returnType) visit(node.returnType);
      if (node.body) visit(node.body);
    });
  }

  function visitMember(node: Node, object: Node, property: Node, computed = false): Known {
    const declared = visit(object);
    const of = narrowed.size > 0 && narrowed.has(placeOf(object)) ? undefined : declared;
    const name = nameOfKey(property, computed);
    if (name !== undefined) return of && note({ kind: 'member', of, name }, property, { isCalled: callees.has(node) });
    if (computed) visit(property);
    return property.type === 'Literal' ? derive('element', of) : undefined;
  }

  function visitBranches(test: Node, ...branches: (Node | null)[]): undefined {
    return within([], false, () => {
      visit(test);
      for (const place of narrowedBy(test)) narrowed.add(place);
      for (const branch of branches) if (branch) visit(branch);
    });
  }

  function visitName(node: Node, name: string): Known {
    const home = binderOf(name, scope);
    const term: Known = home ? home.names.get(name) : { kind: 'free', name, offset: listener.offset };
    return term && note(term, node, { role: home ? 'reference' : 'access', isCalled: callees.has(node) });
  }

  const declaredIn = (nodes: readonly Node[]): string[] => nodes.flatMap(namesOfDeclaration);

  function visitChildren(node: Node): undefined {
    // The name of a declaration, a property or a label is no use of anything.
    const { id, key, label, name, computed } = node as unknown as Record<string, unknown>;
    const names = [id, label, name, computed ? undefined : key];
    for (const child of childrenOf(node)) if (!names.includes(child)) visit(child);
  }

  /** @param expected what the place of the node asks of it */
  function visit(node: Node, expected?: Known): Known {
    switch (node.type) {
      case 'Identifier':
      case 'JSXIdentifier':
        return visitName(node, node.name);
      case 'JSXOpeningElement':
      case 'JSXClosingElement':
        if (node.name.type !== 'JSXIdentifier' || /^[^a-z]/.test(node.name.name)) visit(node.name);
        return visitChildren(node);
      case 'MemberExpression':
        return visitMember(node, node.object, node.property, node.computed);
      case 'JSXMemberExpression':
        return visitMember(node, node.object, node.property);
      case 'TSQualifiedName':
        return visitMember(node, node.left, node.right);
      case 'CallExpression':
      case 'NewExpression':
        return visitCall(node);
      case 'ImportExpression':
        return derive('promised', moduleAt(node.source, 'import'));
      case 'TSExternalModuleReference':
        return moduleAt(node.expression, 'require');
      case 'TSImportEqualsDeclaration':
        return void scope.names.set(node.id.name, visit(node.moduleReference));
      case 'ImportDeclaration':
        return visitImport(node);
      case 'ExportAllDeclaration':
        return void moduleAt(node.source, 'import');
      case 'ExportNamedDeclaration': {
        const of = node.source && moduleAt(node.source, 'import');
        for (const { local } of of ? node.specifiers : [])
          note({ kind: 'export', of: of!, name: nameOfKey(local)! }, local);
        return node.declaration ? visit(node.declaration) : undefined;
      }
      case 'VariableDeclaration':
        return declare(node);
      case 'AssignmentExpression':
        return visitAssignment(node);
      case 'AwaitExpression': {
        const of = visit(node.argument);
        return of?.kind === 'promised' ? of.of : derive('awaited', of);
      }
      case 'ChainExpression':
      case 'ParenthesizedExpression':
      case 'TSNonNullExpression':
        return visit(node.expression, expected);
      case 'TSAsExpression':
      case 'TSTypeAssertion':
        visit(node.expression);
        return derive('annotated', visit(node.typeAnnotation));
      case 'TSSatisfiesExpression':
        return visit(node.expression, derive('annotated', visit(node.typeAnnotation)));
      case 'TSTypeAnnotation':
        return visit(node.typeAnnotation);
      case 'TSTypeReference':
        if (node.typeArguments) visit(node.typeArguments);
        return visit(node.typeName);
      case 'ObjectExpression':
        return visitObject(node, expected);
      case 'ArrayExpression':
        for (const element of node.elements) if (element) visit(element, derive('element', expected));
        return undefined;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return visitFunction(node, expected);
      case 'ExpressionStatement':
        visit(node.expression);
        return void expose(node.expression, scope, passed);
      case 'BlockStatement':
      case 'StaticBlock':
      case 'TSModuleBlock':
        return within(declaredIn(node.body), false, () => visitChildren(node));
      case 'SwitchStatement':
        return within(declaredIn(node.cases.flatMap(({ consequent }) => consequent)), false, () => visitChildren(node));
      case 'ForOfStatement': {
        const { left } = node;
        const element = derive('element', visit(node.right));
        return within(declaredIn([left]), false, () => {
          if (left.type === 'VariableDeclaration') declare(left, element);
          else for (const name of namesOfPattern(left)) (binderOf(name, scope) ?? top).names.set(name, undefined);
          visit(node.body);
        });
      }
      case 'ForStatement':
      case 'ForInStatement':
        return within([], false, () => visitChildren(node));
      case 'IfStatement':
      case 'ConditionalExpression':
        return visitBranches(node.test, node.consequent, node.alternate);
      case 'LogicalExpression':
        return visitBranches(node.left, node.right);
      case 'CatchClause':
        return within(namesOfPattern(node.param), false, () => visit(node.body));
      case 'TryStatement':
        guarded(() => (node.handler ? visit(node.block) : undefined));
        for (const part of [node.handler ?? node.block, node.finalizer]) if (part) visit(part);
        return undefined;
      case 'MetaProperty':
      case 'TSDeclareFunction':
      case 'TSEmptyBodyFunctionExpression':
      case 'TSImportType':
        return undefined;
      default:
        return visitChildren(node);
    }
  }

  for (const name of declaredIn(program.body)) top.names.set(name, undefined);
  for (const node of program.body) visit(node);
}
