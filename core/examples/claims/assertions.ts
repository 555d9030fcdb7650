import type { Node, Program } from 'oxc-parser';
import { childrenOf, isFunction } from '../../languages/javascript/tree.js';
import { assertionModule, isAssertionName, isTestFunction, runnerModule } from './assertion-names.js';

export const mayAssert = (text: string): boolean => /assert|expect/.test(text);

export interface Assertion {
  /** A statement, or the body of an arrow function. */
  readonly node: Node;
  /** Whether it is in a named function with parameters, whose caller may mean it to fail. */
  readonly guards: boolean;
}

interface Import {
  readonly specifier: string;
  readonly local: string;
  readonly imported: string;
}

/** The specifier of `require('…')`. */
export function requiredBy(node: Node | null | undefined): string | undefined {
  if (node?.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'require')
    return undefined;
  const [first] = node.arguments;
  return first?.type === 'Literal' && typeof first.value === 'string' ? first.value : undefined;
}

function importsOf(node: Node): Import[] {
  if (node.type === 'ImportDeclaration') {
    return node.specifiers.map((each) => ({
      specifier: node.source.value,
      local: each.local.name,
      imported: each.type === 'ImportSpecifier' && each.imported.type === 'Identifier' ? each.imported.name : 'test',
    }));
  }
  if (node.type !== 'VariableDeclaration') return [];
  return node.declarations.flatMap(({ id, init }) => {
    const specifier = requiredBy(init?.type === 'MemberExpression' ? init.object : init);
    const targets =
      id.type === 'ObjectPattern' ? id.properties.map((part) => ('value' in part ? part.value : part)) : [id];
    return targets.flatMap((target) =>
      specifier !== undefined && target?.type === 'Identifier'
        ? [{ specifier, local: target.name, imported: target.name }]
        : [],
    );
  });
}

/** The names along a chain of calls and members, from its root, with `()` for each call. */
export function chainOf(expression: Node): string[] {
  const links: string[] = [];
  let node = expression.type === 'AwaitExpression' ? expression.argument : expression;
  while (node.type === 'CallExpression' || node.type === 'MemberExpression') {
    links.push(node.type === 'CallExpression' ? '()' : node.property.type === 'Identifier' ? node.property.name : '');
    node = node.type === 'CallExpression' ? node.callee : node.object;
  }
  return node.type === 'Identifier' ? [node.name, ...links.reverse()] : [];
}

/** Whether an expression is `assert(…)` or one of its kin, or `expect(…)` with a matcher. */
function isAssertion(expression: Node, imports: readonly Import[]): boolean {
  const links = chainOf(expression);
  const [root = '', member] = links;
  if (!links.includes('()')) return false;
  if (root === 'expect') return member === '()' && links.length > 3;
  if (root === 'assert' || member === 'assert' || isAssertionName(root)) return true;
  return imports.some(({ local, specifier }) => local === root && assertionModule.test(specifier));
}

/** The name that a function is kept under. Undefined for a callback, and empty for a member. */
function nameOf(node: Node, parent: Node): string | undefined {
  if (node.type === 'FunctionDeclaration') return node.id?.name ?? '';
  if (parent.type === 'VariableDeclarator') return parent.id.type === 'Identifier' ? parent.id.name : '';
  return /^(?:Call|New|Parenthesized)Expression$/.test(parent.type) ? undefined : '';
}

/**
 * The assertions that may execute. Left out are those that the example expects to fail, those in a function that it
 * never uses, and those in a test that needs more of its runner than a stand-in has.
 *
 * @param expectsThrow whether a comment says that a statement throws
 */
export function findAssertions(text: string, program: Program, expectsThrow: (node: Node) => boolean): Assertion[] {
  const imports = program.body.flatMap(importsOf);
  const needsRunner =
    /\b(?:vi|jest|cy)\.\w/.test(text) ||
    imports.some(({ specifier, local, imported }) =>
      runnerModule.test(specifier)
        ? !isTestFunction(imported) && !/^(?:expect|assert)$/.test(imported)
        : /^(?:test|it)$/.test(local),
    );
  const words = new Map<string, number>();
  for (const [word] of text.matchAll(/[\w$]+/g)) words.set(word, (words.get(word) ?? 0) + 1);

  const found: Assertion[] = [];
  const pending = program.body.map((node): [node: Node, parent: Node, guards: boolean] => [node, program, false]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent, guards] = next;
    if (expectsThrow(node)) continue;
    const isArrowBody = parent.type === 'ArrowFunctionExpression' && parent.body === node;
    const expression =
      node.type === 'ExpressionStatement'
        ? node.expression
        : node.type === 'ReturnStatement'
          ? node.argument
          : isArrowBody
            ? node
            : null;
    if (expression && isAssertion(expression, imports)) {
      found.push({ node, guards });
      continue;
    }
    if (needsRunner && node.type === 'CallExpression' && /^(?:describe|suite|test|it)$/.test(chainOf(node)[0] ?? ''))
      continue;
    const name = isFunction(node) ? nameOf(node, parent) : undefined;
    if (name !== undefined && (words.get(name) ?? 0) < 2) continue;
    const takesInput = name !== undefined && 'params' in node && Array.isArray(node.params) && node.params.length > 0;
    for (const child of childrenOf(node)) {
      const isCaught = node.type === 'TryStatement' && node.handler !== null && child === node.block;
      if (!isCaught) pending.push([child, node, guards || takesInput]);
    }
  }
  return found;
}
