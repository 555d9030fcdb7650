// What single statements of an example use, call and change. Only a failure asks.
import type { CallExpression, NewExpression, Node } from 'oxc-parser';
import { requiredBy } from '../../examples/claims/assertions.js';
import { childrenOf, isFunction, nodesOf } from '../../languages/javascript/tree.js';
import { findBindings } from '../../symbols/javascript/bindings.js';
import { valuesDeclared, type Unit } from './unit.js';

/** The top-level statement at an offset of the example's source, or the next one. */
export const statementAt = ({ program }: Unit, offset: number): Node | undefined =>
  program?.body.find(({ end }) => end > offset);

const used = new WeakMap<Node, ReadonlySet<string>>();

/** The names that a statement reads or assigns, and does not declare. */
export function namesUsed({ program }: Unit, statement: Node | undefined): ReadonlySet<string> {
  if (!statement) return new Set();
  if (!used.has(statement)) {
    const { free, scopes } = findBindings({ ...program!, body: [statement as never] });
    const declared = valuesDeclared(statement);
    const assigned = [...scopes[0].names].filter((name) => !declared.includes(name));
    used.set(statement, new Set([...free.map(({ name }) => name), ...assigned]));
  }
  return used.get(statement)!;
}

/** The names that a statement reads outside its functions. */
export const namesUsedAtOnce = ({ program }: Unit, statement: Node): string[] =>
  findBindings({ ...program!, body: [statement as never] }).free.flatMap(({ name, deferred }) =>
    deferred ? [] : [name],
  );

/** The names that lead to an expression: `a`, `b` and `c` for `await a.b(1).c`. Empty if it starts with no name. */
export function chainOf(expression: Node): string[] {
  const chain: string[] = [];
  for (let node = expression; ;) {
    if (node.type === 'Identifier') return [node.name, ...chain];
    if (node.type === 'MemberExpression') {
      chain.unshift(!node.computed && node.property.type === 'Identifier' ? node.property.name : '[]');
      node = node.object;
    } else if (node.type === 'CallExpression') node = node.callee;
    else if (node.type === 'AwaitExpression') node = node.argument;
    else if (/^(?:Chain|Parenthesized|TS\w+)Expression$/.test(node.type))
      node = (node as { expression: Node }).expression;
    else return [];
  }
}

/** The names that a statement binds by `import` or `require`. */
export function namesImported(statement: Node): string[] {
  const isRequire =
    statement.type === 'VariableDeclaration' &&
    statement.declarations.every(({ init }) => requiredBy(init) !== undefined);
  return isRequire || statement.type === 'ImportDeclaration' ? valuesDeclared(statement) : [];
}

/** Where the statements of a block start that have a comment above them which is no claim. */
export function statementsUnderRemarks({ example, program, text }: Unit): number[] {
  if (example.kind !== 'block') return [];
  return program!.body.slice(1).flatMap(({ start }, index) => {
    const from = program!.body[index]!.end;
    const line = text.slice(from, start).match(/\n[ \t]*\/[/*].*\s*$/);
    if (!line) return [];
    const at = example.source.toFile(from + line.index! + line[0].indexOf('/'));
    return example.claims().some(({ span }) => span.start <= at && at < span.end) ? [] : [start];
  });
}

export const isCall = (node: Node): node is CallExpression | NewExpression =>
  node.type === 'CallExpression' || node.type === 'NewExpression';

/** The nodes that a statement evaluates itself, without those of the functions in it. */
export function* nodesOutsideFunctions(root: Node): Generator<Node> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (!isFunction(node)) pending.push(...childrenOf(node));
  }
}

/** The parts of an example that its claims speak of: all of a prompt. */
export function subjectsOf({ example, program }: Unit): Node[] {
  if (!program) return [];
  if (example.kind === 'prompt') return program.body;
  const subjects = new Set(example.claims().map(({ subject }) => `${subject.start}:${subject.end}`));
  return subjects.size === 0 ? [] : [...nodesOf(program)].filter(({ start, end }) => subjects.has(`${start}:${end}`));
}

/** The chains of all that some code calls at once. */
export const calleesOf = (root: Node): string[][] =>
  [...nodesOutsideFunctions(root)].filter(isCall).map(({ callee }) => chainOf(callee));

const stringsAndComments = /(['"`])(?:\\.|(?!\1)[^\\\n])*\1|\/\/.*/g;
export const withoutLiterals = (code: string): string => code.replace(stringsAndComments, ' ');

/** Whether an example declares a name. Code that does not parse is taken at its look. */
export function declares(unit: Unit, name: string): boolean {
  if (unit.program) return unit.defined.has(name);
  const heads = withoutLiterals(unit.text).match(
    /\b(?:const|let|var|function\*?|class|import)\s+(?:[\w$]+\s*,\s*)?(?:\{[^{}]*\}|\[[^[\]]*\]|\*\s*as\s+[\w$]+|[\w$]+)/g,
  );
  return heads?.some((head) => head.split(/[^\w$]+/).includes(name)) ?? false;
}
