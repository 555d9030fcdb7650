import type { ImportDeclaration, Node } from 'oxc-parser';
import type { Claim } from '../../model/index.js';
import { sourcePhase } from '../../project/javascript/paths.js';
import { childrenOf, isFunction } from '../../languages/javascript/tree.js';
import {
  defaultExportName,
  importOfShownFile,
  markHandedPromise,
  showValue,
  supplyTestFunctions,
} from './instrument-aids.js';
import { probeClaim, type Place } from './instrument-claims.js';
import { probe, type Step } from './protocol.js';
import { rewrite, type Rewriting, type Rewritten } from './rewriting.js';
import { unexported, valuesDeclared, type Code } from './unit.js';

/** What the rest of its scope asks of a piece of code. */
export interface Surroundings {
  readonly claims: readonly Claim[];
  /** Whether the value of the last statement is wanted, as at a prompt. */
  readonly keepsLast: boolean;
  /** Whether the statements without a claim report their values. */
  readonly showsValues?: boolean | undefined;
  /** Names that it declares and that earlier functions use. */
  readonly forward: ReadonlySet<string>;
  /** The names that earlier code declared with `var`. Its own are added. */
  readonly variables: Set<string>;
  /** The names that some block assigns without declaring them. To its author, a `const` of another block is no bar. */
  readonly reassigned: ReadonlySet<string>;
  /** Whether any code of the scope uses a name as a value. In TypeScript, an import that none uses may be a type. */
  isUsed(name: string): boolean;
}

/** Turns code into steps that can run inside a function, and that tell their probe what happens. */
export function instrument(code: Code, surroundings: Surroundings): (Step & Rewritten)[] {
  const { text, language, program } = code;
  const { claims, variables } = surroundings;
  const statements: Node[] = program!.body;
  const strict = statements.some(
    (node) => /^(?:Import|Export)/.test(node.type) || ('directive' in node && node.directive === 'use strict'),
  );
  const subjects = new Map(claims.map(({ subject }, index) => [`${subject.start}:${subject.end}`, index]));
  const shownImports = new Map(
    statements.flatMap((node): [Node, string][] => {
      const replacement = node.type === 'ImportDeclaration' ? importOfShownFile(node, code) : undefined;
      return replacement === undefined ? [] : [[node, replacement]];
    }),
  );

  return cutAtRedeclarations(statements).map((group) => {
    const edits = rewrite(text, { start: group[0] ? startOf(group[0]) : 0, end: group.at(-1)?.end ?? 0 });
    // Imports are hoisted.
    const imports = group.flatMap((node) =>
      node.type === 'ImportDeclaration' && !shownImports.has(node) ? importCode(node, code, surroundings) : [],
    );
    if (group[0]) edits.wrap({ start: startOf(group[0]), end: group.at(-1)!.end }, imports.join(''));

    for (const statement of group) {
      if (statement.type !== 'ImportDeclaration') {
        edits.wrap(
          { start: startOf(statement), end: statement.end },
          `;${probe}.at(${Math.max(0, statement.start - code.shift)});`,
        );
      }
      if (shownImports.has(statement)) edits.replace(statement, shownImports.get(statement)!);
      else removeModuleSyntax(edits, statement, text);
      publishForwardNames(edits, statement, surroundings.forward);
      unlockConstants(edits, statement, surroundings.reassigned);
      if (surroundings.keepsLast && statement === statements.at(-1) && statement.type === 'ExpressionStatement') {
        edits.wrap(statement.expression, `${probe}.hold((`, '))');
      }
      visit(statement, (node, place) => {
        const index = subjects.get(`${node.start}:${node.end}`);
        // A statement comes before the expression that fills it.
        if (index !== undefined && subjects.delete(`${node.start}:${node.end}`))
          probeClaim(edits, node, index, claims[index]!, place, text);
        else if (surroundings.showsValues && !/^For/.test(place.parent?.type ?? '')) showValue(edits, node, code);
        supplyTestFunctions(edits, node, code);
        markHandedPromise(edits, node, place.parent);
        if (node.type === 'ImportExpression')
          edits.replace(
            { start: node.start, end: text.indexOf('(', node.start) },
            `${probe}.${node.phase === 'source' ? 'importSource' : 'import'}`,
          );
        if (node.type === 'MetaProperty' && node.meta.name === 'import') edits.replace(node, `${probe}.meta`);
        if (node.type === 'ReturnStatement' && !place.inFunction) {
          edits.replace({ start: node.start, end: node.start + 6 }, `throw ${probe}.exit${node.argument ? '(' : '()'}`);
          if (node.argument) edits.wrap({ start: node.start, end: node.argument.end }, '', ')');
        }
      });
    }

    const declaredWithVar = group.filter(isVar).flatMap(valuesDeclared);
    const carried = [...new Set(declaredWithVar)].filter((name) => variables.has(name));
    const declared = group.flatMap(valuesDeclared);
    for (const name of declared) variables.delete(name);
    for (const name of declaredWithVar) variables.add(name);
    const declares = declared.length > 0 || /\bvar\b/.test(text);
    return { ...edits.finish(), typescript: language === 'typescript', strict, declares, carried };
  });
}

/** Decorators may stand before the `export` that starts a statement. */
function startOf(statement: Node): number {
  const node = unexported(statement);
  return Math.min(statement.start, ('decorators' in node ? node.decorators?.[0]?.start : undefined) ?? Infinity);
}

function isVar(statement: Node): boolean {
  const node = unexported(statement);
  return node.type === 'VariableDeclaration' && node.kind === 'var';
}

/** Docs declare a name twice to show two variants. The second starts a scope inside the first. */
function cutAtRedeclarations(statements: readonly Node[]): Node[][] {
  const groups: Node[][] = [[]];
  const seen = new Map<string, Node>();
  for (const statement of statements) {
    const names = valuesDeclared(statement);
    const merges = (earlier: Node): boolean =>
      (isVar(earlier) && isVar(statement)) || /^TS(?:Module|Enum)/.test(unexported(statement).type);
    if (names.some((name) => seen.has(name) && !merges(seen.get(name)!))) {
      groups.push([]);
      seen.clear();
    }
    groups.at(-1)!.push(statement);
    for (const name of names) seen.set(name, statement);
  }
  return groups;
}

function visit(root: Node, act: (node: Node, place: Place) => void): void {
  const pending: [Node, Place][] = [[root, { inFunction: false, inTry: false }]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, place] = next;
    act(node, place);
    const inFunction =
      place.inFunction || isFunction(node) || node.type === 'ClassBody' || node.type === 'TSModuleBlock';
    for (const child of childrenOf(node)) {
      const inTry = place.inTry || (node.type === 'TryStatement' && node.handler !== null && child === node.block);
      pending.push([child, { inFunction, inTry, parent: node }]);
    }
  }
}

function importCode(node: ImportDeclaration, { language }: Code, surroundings: Surroundings): string {
  const locals = new Set(valuesDeclared(node));
  if (locals.size === 0 && (node.specifiers.length > 0 || node.importKind === 'type')) return '';
  const bindings = node.specifiers
    .filter(({ local }) => locals.has(local.name))
    .map((each) => {
      const local = each.local.name;
      if (each.type !== 'ImportSpecifier')
        return { local, name: each.type === 'ImportDefaultSpecifier' ? 'default' : undefined };
      return { local, name: each.imported.type === 'Identifier' ? each.imported.name : each.imported.value };
    });
  const isValue = (local: string): boolean => language !== 'typescript' || surroundings.isUsed(local);
  const required = bindings.flatMap(({ local, name }) => (name !== undefined && isValue(local) ? [name] : []));
  const assignments = bindings.map(
    ({ local, name }) => `${local} = $module${name === undefined ? '' : `[${JSON.stringify(name)}]`};`,
  );
  const call = `await ${probe}.bind(${JSON.stringify((node.phase === 'source' ? sourcePhase : '') + node.source.value)}, ${JSON.stringify(required)}, ($module) => { ${assignments.join(' ')} });`;
  return `${locals.size > 0 ? `let ${[...locals].join(', ')};` : ''}${probe}.at(${node.start});${call}`;
}

function removeModuleSyntax(edits: Rewriting, statement: Node, text: string): void {
  if (!/^(?:Import|Export)/.test(statement.type)) return;
  const node = unexported(statement);
  if (node === statement) return edits.replace(statement, ';');
  const isNamed = /Declaration$|^TSDeclare/.test(node.type) && (!('id' in node) || node.id !== null);
  const keywords = /export\s+(?:default\b)?/g;
  keywords.lastIndex = statement.start;
  const { index } = keywords.exec(text) ?? { index: statement.start };
  edits.replace({ start: index, end: Math.max(index, keywords.lastIndex) }, '');
  if (!isNamed) edits.wrap(node, `const ${defaultExportName(statement)} = (`, ');');
}

function unlockConstants(edits: Rewriting, statement: Node, reassigned: ReadonlySet<string>): void {
  const node = unexported(statement);
  if (node.type !== 'VariableDeclaration' || node.kind !== 'const') return;
  if (valuesDeclared(node).some((name) => reassigned.has(name)))
    edits.replace({ start: node.start, end: node.start + 'const'.length }, 'let');
}

/** Earlier functions see such a name in the outermost scope, so the declaration has to reach there. */
function publishForwardNames(edits: Rewriting, statement: Node, forward: ReadonlySet<string>): void {
  const node = unexported(statement);
  const names = valuesDeclared(node).filter((name) => forward.has(name));
  if (names.length === 0) return;
  const [first, second] = node.type === 'VariableDeclaration' && node.kind !== 'const' ? node.declarations : [];
  if (first?.id.type === 'Identifier' && !second) {
    // A variable may be assigned from both sides, and so must be the very same.
    edits.replace({ start: node.start, end: first.id.end }, first.id.name);
  } else {
    edits.wrap(statement, '', `;${probe}.publish({ ${names.join(', ')} });`);
  }
}
