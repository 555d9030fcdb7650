// What the text of a module does that the compiler does not see. TypeScript 7 reads neither constructor functions nor
// assignments to a prototype, to an object literal, or to `module.exports` once that has been replaced.
import type { Node, Program } from 'oxc-parser';
import { attempt } from '../../attempt.js';
import { childrenOf } from '../../languages/javascript/tree.js';
import { isDeclaration, isScript, staticResolver } from '../../project/javascript/index.js';
import { sourceText } from '../../project/sources.js';
import type { Span } from '../../text/span.js';
import { namesOfDeclaration } from './bindings.js';
import { nameOfKey, stringOf } from './keys.js';
import { exportedNames, parseHost } from './module-names.js';

export interface Facts {
  /** The members that are assigned or defined by name, by their owner: `exports`, `this`, `Queue.prototype`, `api`. */
  readonly assigned: ReadonlyMap<string, ReadonlyMap<string, Span>>;
  /** The owners that may get members whose names the text does not show. `*` stands for all in the module. */
  readonly dynamic: ReadonlySet<string>;
  /** The names of all that is assigned, and of all keys and methods. */
  readonly defined: ReadonlySet<string>;
  /** Any of them may become the name of a member. */
  readonly strings: ReadonlySet<string>;
  /** The members that are read. */
  readonly read: ReadonlySet<string>;
}

/** `a`, `this` or `a.b`. `module.exports` is `exports`. */
function ownerOf(node: Node | undefined): string | undefined {
  switch (node?.type) {
    case 'Identifier':
      return node.name;
    case 'ThisExpression':
      return 'this';
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSNonNullExpression':
      return ownerOf(node.expression);
    case 'MemberExpression': {
      const [object, name] = [
        node.object.type === 'MemberExpression' ? '' : ownerOf(node.object),
        nameOfKey(node.property),
      ];
      if (node.computed || object === undefined) return undefined;
      return name === 'exports' && object === 'module' ? name : `${object}.${name}`;
    }
    default:
      return undefined;
  }
}

export function findFacts(programs: readonly Program[]): Facts {
  const assigned = new Map<string, Map<string, Span>>();
  const [dynamic, defined, strings, read] = [
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
  ];
  /** Nodes whose use as an owner is accounted for. Any other use of `exports` or a prototype lets it escape. */
  const settled = new Set<Node>();
  const aliases: [string, string][] = [];

  function add(target: Node | undefined, key: Node | undefined, computed = false): void {
    const owner = ownerOf(target) ?? '';
    const name = key && nameOfKey(key, computed);
    if (target) settled.add(target);
    if (name === undefined) return void (key?.type === 'PrivateIdentifier' || dynamic.add(owner));
    defined.add(name);
    if (!assigned.has(owner)) assigned.set(owner, new Map());
    if (!assigned.get(owner)!.has(name)) assigned.get(owner)!.set(name, key!);
  }

  function addAll(target: Node | undefined, source: Node): void {
    if (source.type !== 'ObjectExpression') return add(target, undefined);
    for (const part of source.properties) {
      if (part.type === 'Property') add(target, part.key, part.computed);
      else add(target, undefined);
    }
  }

  function visitCall(callee: string | undefined, [target, ...rest]: readonly Node[], isForEffect: boolean): void {
    if (callee === 'Object.assign' || callee === 'Object.defineProperties')
      for (const each of rest) addAll(target, each);
    else if (callee === 'Object.defineProperty' || callee === 'Reflect.defineProperty') add(target, rest[0], true);
    else if (callee === 'Object.freeze' || callee?.startsWith('console.')) settled.add(target!);
    else if (isForEffect && target?.type === 'Identifier') dynamic.add(target.name);
  }

  const pending: [Node, Node | undefined, boolean][] = programs.map((program) => [program, undefined, false]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent, isConstructing] = next;
    const owner = ownerOf(node);
    if ((owner === 'exports' || owner?.endsWith('.prototype')) && !settled.has(node)) dynamic.add(owner);
    if (node.type === 'MemberExpression') {
      settled.add(node.object).add(node.property);
      read.add(nameOfKey(node.property, node.computed) ?? '');
    } else if (node.type === 'AssignmentExpression') {
      const { left, right } = node;
      if (left.type === 'MemberExpression') add(left.object, left.property, left.computed);
      if (ownerOf(left) === 'exports') settled.add(left).add(right);
      else if (ownerOf(left)?.endsWith('.prototype')) addAll(left, right);
      // In `var app = (exports = {})`, what is done to one name is done to the other.
      const other =
        parent?.type === 'VariableDeclarator' ? parent.id : parent?.type === node.type ? parent.left : right;
      aliases.push([ownerOf(left) ?? '', ownerOf(other) ?? '']);
    } else if (node.type === 'CallExpression') {
      const isForEffect = parent?.type === 'ExpressionStatement';
      visitCall(ownerOf(node.callee), node.arguments, isForEffect);
      const handsOver = node.arguments[0]?.type === 'ThisExpression' && !ownerOf(node.callee)?.startsWith('this.');
      if (isConstructing && isForEffect && handsOver && !settled.has(node.arguments[0]!)) dynamic.add('this');
    } else if (node.type === 'NewExpression' && ownerOf(node.callee) === 'Proxy') {
      dynamic.add('*').add(ownerOf(node.arguments[0]) ?? '');
    } else if (node.type === 'ReturnStatement' && isConstructing && node.argument) dynamic.add('this');
    else if (node.type === 'VariableDeclarator' && node.init && /^(?:this|\w+)$/.test(ownerOf(node.init) ?? '')) {
      aliases.push([ownerOf(node.id) ?? '', ownerOf(node.init)!]);
    } else if ('key' in node) {
      (parent?.type === 'ObjectPattern' ? read : defined).add(nameOfKey(node.key) ?? '');
      settled.add(node.key);
    } else if (node.type === 'Literal' && !settled.has(node)) strings.add(stringOf(node) ?? '');

    const isConstructor = parent?.type === 'MethodDefinition' && parent.kind === 'constructor';
    const inner = node.type.includes('Function') ? isConstructor : isConstructing;
    for (const child of childrenOf(node).reverse()) pending.push([child, node, inner]);
  }
  for (const pair of aliases) {
    if (!pair.includes('') && pair.some((name) => dynamic.has(name))) for (const name of pair) dynamic.add(name);
  }
  return { assigned, dynamic, defined, strings, read };
}

/** What a module offers, as far as its own text goes. */
export interface Outline {
  readonly isEsModule: boolean;
  readonly exports: ReadonlySet<string>;
  /** The specifiers of the modules whose exports it passes on wholesale. */
  readonly stars: readonly string[];
}

function findOutline({ body }: Program, text: string): Outline {
  const declared = body.filter(({ type }) => type === 'ExportNamedDeclaration').flatMap(namesOfDeclaration);
  const passedOn = /(?:\bexports\s*=|\.\.\.|__exportStar\(|\bexports,)\s*require\(\s*['"]([^'"\n]+)['"]\s*\)/g;
  return {
    isEsModule: body.some(({ type }) => type.startsWith('Export') || type === 'ImportDeclaration'),
    exports: new Set([...declared, ...body.flatMap(exportedNames)]),
    stars: [
      ...body.flatMap((node) => (node.type === 'ExportAllDeclaration' && !node.exported ? [node.source.value] : [])),
      ...Array.from(text.matchAll(passedOn), (match) => match[1]!),
    ],
  };
}

/** A reader of modules that keeps its answers while their texts stay the same. Undefined if one does not parse. */
function reader<Value>(find: (program: Program, text: string) => Value): (path: string) => Value | undefined {
  const known = new Map<string, { text: string; value: Value | undefined }>();
  return (path) => {
    const text = isScript(path) ? sourceText(path) : undefined;
    if (text === undefined) return undefined;
    if (known.get(path)?.text !== text) {
      const program = attempt(() => parseHost({ path, text }));
      known.set(path, { text, value: program && find(program, text) });
    }
    return known.get(path)!.value;
  };
}

export const factsOf = reader((program) => findFacts([program]));
export const outlineOf = reader(findOutline);

/** A module, and all of the project's that it leads to. */
export function modulesFrom(start: string, specifiersOf: (path: string) => readonly string[]): Set<string> {
  const found = new Set([start]);
  for (const path of found) {
    for (const specifier of specifiersOf(path)) {
      const resolution = staticResolver().resolve(specifier, path, { wants: isDeclaration(path) ? 'types' : 'code' });
      if (resolution.kind === 'file') found.add(resolution.path);
    }
  }
  return found;
}

/** The names that a module certainly exports. It takes no compiler. */
export function exportsOf(path: string): Set<string> {
  const modules = modulesFrom(path, (each) => outlineOf(each)?.stars ?? []);
  const names = [...modules].flatMap((each) =>
    [...(outlineOf(each)?.exports ?? [])].filter((name) => name !== 'default' || each === path),
  );
  return new Set(names);
}
