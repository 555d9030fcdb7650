// What a comment can speak of.
import type { Node, Program } from 'oxc-parser';
import { childrenOf, isFunction, nodesOf } from '../../languages/javascript/tree.js';
import type { Claim } from '../../model/index.js';
import { lastAtMost } from '../../text/span.js';
import { chainOf, requiredBy } from './assertions.js';
import { isConstant } from './written-value.js';

const simple = new Set(['ExpressionStatement', 'VariableDeclaration', 'ReturnStatement', 'ThrowStatement']);
/** Statements without a value, of which a comment can say only what they print or throw. */
const compounds = /^(?:For|ForIn|ForOf|While|DoWhile|If|Try|Switch|Block)Statement$/;

/** The expression that gives a subject its value. */
export function valueOf(node: Node): Node | undefined {
  if (node.type === 'ExpressionStatement') return node.expression;
  if (node.type === 'VariableDeclaration') return node.declarations.at(-1)!.init ?? undefined;
  if (node.type === 'ReturnStatement') return node.argument ?? undefined;
  return node.type.endsWith('Statement') ? undefined : node;
}

export const isLog = (node: Node | undefined): boolean =>
  node?.type === 'CallExpression' && chainOf(node)[0] === 'console';

export const holdsLog = (node: Node): boolean => [...nodesOf(node)].some(isLog);

/** The subjects that end at the ascending offsets `ends`, by that offset. Of two that end together, the outer one. */
export function subjectsAt(text: string, program: Program, ends: readonly number[]): Map<number, Node> {
  const found = new Map<number, Node>();
  const holdsEnd = (start: number, end: number): boolean => (ends[lastAtMost(ends, end)] ?? 0) > start;
  const pending = program.body.map((node): [node: Node, parent: Node] => [node, program]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    const isLoopHead = /^For/.test(parent.type) && 'body' in parent && parent.body !== node;
    const isArrowBody = parent.type === 'ArrowFunctionExpression' && parent.body === node && parent.expression;
    const isCompound = compounds.test(node.type) && !isFunction(parent) && parent.type !== 'ClassBody';
    if (((simple.has(node.type) && !isLoopHead) || isCompound || (isArrowBody && isLog(node))) && !isTypeOnly(node)) {
      // Without semicolons, a statement may reach up to one that starts a later line.
      const isOverlong =
        node.type === 'ExpressionStatement' && /\n[^]*;$/.test(text.slice(node.expression.end, node.end));
      const end = isOverlong ? node.expression.end : node.end;
      if (!found.has(end)) found.set(end, node);
    }
    // Nothing in a node matters if the only comment on it has found its subject.
    if (!holdsEnd(node.start, found.has(node.end) ? node.end - 1 : node.end)) continue;
    for (const child of childrenOf(node)) pending.push([child, node]);
  }
  return found;
}

/** `Name<T>;` and a declaration without a value, of which a comment can only give the type. */
function isTypeOnly(node: Node): boolean {
  const value = valueOf(node);
  return value ? value.type === 'TSInstantiationExpression' : node.type === 'VariableDeclaration';
}

function isLiteral(node: Node | null): boolean {
  switch (node?.type) {
    case undefined:
    case 'Literal':
      return true;
    case 'TemplateLiteral':
      return node.expressions.length === 0;
    case 'UnaryExpression':
      return node.operator === '-' && isLiteral(node.argument);
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return isLiteral(node.expression);
    case 'ArrayExpression':
      return node.elements.every(isLiteral);
    case 'ObjectExpression':
      return node.properties.every((part) => part.type === 'Property' && isLiteral(part.value));
    default:
      return isConstant(node!) || isFunction(node!) || node!.type === 'ClassExpression';
  }
}

/**
 * Whether a statement only assigns, returns or prints what is written in it. A value beside it is then a default, an
 * alternative or the order of events.
 */
export function isSelfEvident(node: Node): boolean {
  const value = valueOf(node);
  if (!value) return !holdsLog(node);
  if (requiredBy(value) !== undefined) return true;
  if (value.type === 'AssignmentExpression') return value.operator === '=' && isLiteral(value.right);
  if (value.type === 'CallExpression' && isLog(value)) return value.arguments.every(isLiteral);
  return node.type !== 'ExpressionStatement' && isLiteral(value);
}

/** The variable that `i++` changes, or the only one that a pattern binds. */
export function targetOf(node: Node): Claim['operand'] {
  const value = valueOf(node);
  const id = node.type === 'VariableDeclaration' ? node.declarations.at(-1)!.id : undefined;
  const parts =
    id?.type === 'ArrayPattern'
      ? id.elements.filter(Boolean)
      : id?.type === 'ObjectPattern'
        ? id.properties.map((part) => part.value)
        : [];
  const target = value?.type === 'UpdateExpression' ? value.argument : parts.length === 1 ? parts[0] : undefined;
  return target?.type === 'Identifier' ? { name: target.name, role: 'target' } : undefined;
}

/** The variables that a block declares at its top, but for what it requires. */
export const variablesOf = ({ body }: Program): Set<string> =>
  new Set(
    body
      .flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []))
      .flatMap(({ id, init }) => (id.type === 'Identifier' && requiredBy(init) === undefined ? [id.name] : [])),
  );

/** The one of `variables` that a statement calls a method of, or else hands to a function first. */
export function operandOf(node: Node, variables: ReadonlySet<string>): Claim['operand'] {
  if (node.type !== 'ExpressionStatement') return undefined;
  const call = node.expression.type === 'AwaitExpression' ? node.expression.argument : node.expression;
  if (call.type !== 'CallExpression' || isLog(call)) return undefined;
  const [root = '', member] = chainOf(call);
  if (member !== '()' && variables.has(root)) return { name: root, role: 'receiver' };
  const [first] = call.arguments;
  return first?.type === 'Identifier' && variables.has(first.name) ? { name: first.name, role: 'argument' } : undefined;
}
