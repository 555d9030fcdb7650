import { basename } from 'node:path';
import type { Node } from 'oxc-parser';
import { isFunction } from '../../languages/javascript/tree.js';
import { parseHost } from '../../symbols/javascript/module-names.js';
import { LimitError } from '../../model/limits.js';
import type { Analysis } from '../../model/index.js';
import { applyEdits } from '../../text/edits.js';
import { contentStart } from '../../text/lines.js';
import type { Host, ScopePlan } from './protocol.js';
import type { Unit } from './unit.js';

/** The top-level statements of a module, or none if it is too deep for the parser. Node may still run it. */
export function hostStatements({ path, text, passages }: Analysis): Node[] {
  // The guard against deep code would count the words of a long comment.
  const blanks = passages.map(({ span }) => ({ ...span, text: text.slice(span.start, span.end).replace(/./g, ' ') }));
  try {
    return parseHost({ path, text: applyEdits(text, blanks) })?.body ?? [];
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
}

export function hostOf(analysis: Analysis, units: readonly Unit[], scopes: readonly ScopePlan[]): Host {
  const { path, text } = analysis;
  const isTypeScript = /\.[mc]?tsx?$/i.test(path);
  const mayBeWrapped = !isTypeScript && !/^(?:import|export)\b/m.test(text);
  const statements = isTypeScript || mayBeWrapped ? hostStatements(analysis) : [];
  const mentions = new Set(scopes.flatMap((scope) => scope.mentions));
  const hasJsx = units.some((unit) => unit.hasJsx);
  const imports = statements.flatMap((node) => {
    if (node.type !== 'ImportDeclaration' || node.importKind === 'type') return [];
    return node.specifiers.flatMap((each) => {
      if (!hasJsx && !mentions.has(each.local.name)) return [];
      const name = each.type === 'ImportSpecifier' ? each.imported : undefined;
      const imported = name
        ? 'name' in name
          ? name.name
          : name.value
        : each.type === 'ImportDefaultSpecifier'
          ? 'default'
          : '*';
      return [{ local: each.local.name, imported, specifier: node.source.value }];
    });
  });
  const wrapper = mayBeWrapped
    ? units.map(({ example }) => wrapperAround(statements, example.span.start)).find(Boolean)
    : undefined;
  const skipped = contentStart(text);
  return {
    text: text.slice(skipped),
    wrapper: wrapper === undefined ? undefined : wrapper - skipped,
    imports,
    defaultName: basename(path)
      .replace(/\..*/, '')
      .replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()),
  };
}

/** Where the code starts in a function around `offset` that the module calls at once, or hands to a UMD header. */
function wrapperAround(statements: readonly Node[], offset: number): number | undefined {
  const contains = (node: Node): boolean => node.start <= offset && offset < node.end;
  const statement = statements.find(contains);
  let node = statement?.type === 'ExpressionStatement' ? (statement.expression as Node | undefined) : undefined;
  for (let isCalled = false; node && !(isCalled && isFunction(node));) {
    if (node.type === 'CallExpression') [node, isCalled] = [[node.callee, ...node.arguments].find(contains), true];
    else if (node.type === 'ParenthesizedExpression') node = node.expression;
    else if (node.type === 'UnaryExpression') node = node.argument;
    else node = node.type === 'MemberExpression' ? node.object : undefined;
  }
  const body = node && 'body' in node ? (node.body as Node | null) : undefined;
  if (body?.type !== 'BlockStatement') return undefined;
  return body.body.findLast((each) => 'directive' in each && each.directive)?.end ?? body.start + 1;
}
