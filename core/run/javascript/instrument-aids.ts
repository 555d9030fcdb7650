// Changes to the code of an example that let it run as its author means it.
import type { ImportDeclaration, Node } from 'oxc-parser';
import { isAssertionName, isTestFunction, runnerModule } from '../../examples/claims/assertion-names.js';
import { chainOf, requiredBy } from '../../examples/claims/assertions.js';
import { isLog, isSelfEvident, valueOf } from '../../examples/claims/subjects.js';
import { probe } from './protocol.js';
import type { Rewriting } from './rewriting.js';
import { unexported, valuesDeclared, type Code } from './unit.js';

/** Lets `test`, `assertEquals` and their kin fall back on stand-ins. */
export function supplyTestFunctions(edits: Rewriting, node: Node, { free, text }: Code): void {
  if (node.type !== 'CallExpression') return;
  if (runnerModule.test(requiredBy(node) ?? '') && !/\b(?:vi|jest|mock)\b/.test(text))
    return edits.replace(node, `${probe}.runner`);
  const root = node.callee.type === 'MemberExpression' ? node.callee.object : node.callee;
  if (root.type !== 'Identifier' || !free.has(root.name)) return;
  const { name } = root;
  const isTest =
    isTestFunction(name) &&
    (node.callee !== root || node.arguments.some(({ type }) => type.endsWith('FunctionExpression')));
  if (isTest || isAssertionName(name) || chainOf(node.callee).join('.') === 'Deno.test') {
    edits.wrap(root, `${probe}.given('${name}', () => `, ')');
  }
}

/** A promise that the example makes only to hand it on may be a rejected one. Who receives it decides what that means. */
export function markHandedPromise(edits: Rewriting, node: Node, parent: Node | undefined): void {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return;
  const isMade = chainOf(node.callee).join('.') === (node.type === 'NewExpression' ? 'Promise' : 'Promise.reject');
  const isHanded = /^(?:(?:Call|New|Array)Expression|Property|VariableDeclarator)$/.test(parent?.type ?? '');
  if (isMade && isHanded) edits.wrap(node, `${probe}.handed(`, ')');
}

/** Makes a statement report its value, or what it prints, unless that is plain from its text. */
export function showValue(edits: Rewriting, node: Node, { shift }: Code): void {
  if (node.type !== 'ExpressionStatement' && node.type !== 'VariableDeclaration') return;
  const value = valueOf(node);
  if (!value || isSelfEvident(node) || ('directive' in node && node.directive)) return;
  const place = `${Math.max(0, node.start - shift)}, ${node.end - shift * 3}`;
  edits.wrap(
    value,
    isLog(value) ? `${probe}.showPrinted(${place}, ${probe}.printedSoFar(), (` : `${probe}.show(${place}, (`,
    '))',
  );
}

const withoutExtension = (path: string): string => path.replace(/^\.?\/|(?:\/index)?(?:\.[mc]?[jt]sx?)?$/g, '');

/** The statements of the file that Twoslash's `// @filename:` starts in the same block, if an import is of one. */
function shownFile({ text, program }: Code, specifier: string): Node[] | undefined {
  if (!specifier.startsWith('.') || !text.includes('@filename')) return undefined;
  const marks = [...text.matchAll(/^[ \t]*\/\/ ?@filename: *(\S+)/gm)];
  const index = marks.findIndex(([, name]) => withoutExtension(name!) === withoutExtension(specifier));
  const [start, end] = [marks[index]?.index, marks[index + 1]?.index ?? Infinity];
  return start === undefined ? undefined : program!.body.filter((node) => node.start > start && node.start < end);
}

/** The variable that holds a default export without a name. */
export const defaultExportName = (statement: Node): string => `$default${statement.start}`;

/** Code in place of an import of a file that the block itself shows, whose names are in scope already. */
export function importOfShownFile(node: ImportDeclaration, code: Code): string | undefined {
  const exported = new Map<string, string>();
  const statements = shownFile(code, node.source.value);
  for (const statement of statements ?? []) {
    const names = valuesDeclared(statement);
    if (statement.type === 'ExportDefaultDeclaration')
      exported.set('default', names[0] ?? defaultExportName(statement));
    else if (unexported(statement) !== statement) for (const name of names) exported.set(name, name);
    else if (statement.type === 'ExportNamedDeclaration') {
      for (const each of statement.specifiers)
        if ('name' in each.exported && 'name' in each.local) exported.set(each.exported.name, each.local.name);
    }
  }
  const bindings = node.specifiers.map((each) => {
    const name = each.type === 'ImportSpecifier' && 'name' in each.imported ? each.imported.name : 'default';
    const all = `{ ${[...exported].map((pair) => pair.join(': ')).join(', ')} }`;
    const value = each.type === 'ImportNamespaceSpecifier' ? all : exported.get(name);
    return value === undefined || value === each.local.name ? '' : `const ${each.local.name} = ${value};`;
  });
  return statements && `;${bindings.join('')}`;
}
