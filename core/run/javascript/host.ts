import type { Node, TSModuleDeclaration } from 'oxc-parser';
import { attempt } from '../../attempt.js';
import { isFunction } from '../../languages/javascript/tree.js';
import { savedText } from '../../project/javascript/disk.js';
import { isDeclaration, isTypeScript, staticResolver } from '../../project/javascript/index.js';
import { namesOfDeclaration, namesOfPattern } from '../../symbols/javascript/bindings.js';
import { nameOfFile, parseHost } from '../../symbols/javascript/module-names.js';
import { LimitError } from '../../model/limits.js';
import type { Analysis } from '../../model/index.js';
import { applyEdits } from '../../text/edits.js';
import { contentStart } from '../../text/lines.js';
import { exposeMembers, namesOfNamespace, namespacesAt } from './namespaces.js';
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

/** The module whose names the examples of a source file see. */
export interface HostFile {
  namespacesAround(unit: Unit): string[];
  planFor(scopes: readonly (readonly Unit[])[], plans: readonly ScopePlan[]): Host;
}

/** Undefined for declarations that describe no module. */
export function readHost(analysis: Analysis): HostFile | undefined {
  const { path, text } = analysis;
  const mayBeWrapped = !isTypeScript(path) && !/^(?:import|export)\b/m.test(text);
  const statements = isTypeScript(path) || mayBeWrapped ? hostStatements(analysis) : [];
  const around = ({ example }: Unit): TSModuleDeclaration[] => namespacesAt(statements, example.span.start);
  const namespacesAround = (unit: Unit): string[] => around(unit).flatMap(namesOfNamespace);

  if (isDeclaration(path)) {
    const module = staticResolver().describedBy(path);
    const code = module === undefined ? undefined : attempt(() => savedText(module));
    if (module === undefined || code === undefined) return undefined;
    const defaultName = statements.map(nameOfDefault).find(Boolean) ?? nameOfFile(module);
    return {
      namespacesAround,
      planFor: () => ({ path: module, text: code, wrapper: undefined, imports: [], defaultName }),
    };
  }

  function planFor(scopes: readonly (readonly Unit[])[], plans: readonly ScopePlan[]): Host {
    const units = scopes.flat();
    const mentions = new Set(plans.flatMap((scope) => scope.mentions));
    const hasJsx = units.some((unit) => unit.hasJsx);
    const wrapper = mayBeWrapped
      ? units.map(({ example }) => wrapperAround(statements, example.span.start)).find(Boolean)
      : undefined;
    const exposures = scopes.flatMap(([first], index) => exposeMembers(around(first!), plans[index]!.mentions));
    const skipped = contentStart(text);
    return {
      path,
      text: applyEdits(text, [...new Map(exposures.map((edit) => [edit.start, edit])).values()]).slice(skipped),
      wrapper: wrapper === undefined ? undefined : wrapper - skipped,
      imports: statements.flatMap(importsOf).filter(({ local }) => hasJsx || mentions.has(local)),
      defaultName: nameOfFile(path),
    };
  }
  return { namespacesAround, planFor };
}

/** The name that a statement gives the default export. */
function nameOfDefault(node: Node): string | undefined {
  if (node.type === 'TSExportAssignment') return namesOfPattern(node.expression)[0];
  if (node.type !== 'ExportDefaultDeclaration') return undefined;
  return namesOfPattern(node.declaration)[0] ?? namesOfDeclaration(node)[0];
}

function importsOf(node: Node): Host['imports'] {
  if (node.type !== 'ImportDeclaration' || node.importKind === 'type') return [];
  return node.specifiers.map((each) => {
    const base = { local: each.local.name, specifier: node.source.value };
    if (each.type !== 'ImportSpecifier')
      return { ...base, imported: each.type === 'ImportDefaultSpecifier' ? 'default' : '*' };
    return { ...base, imported: 'name' in each.imported ? each.imported.name : each.imported.value };
  });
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
