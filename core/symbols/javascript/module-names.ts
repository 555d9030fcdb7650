import { basename } from 'node:path';
import type { Node, Program } from 'oxc-parser';
import type { Document, Language } from '../../model/index.js';
import { contentStart } from '../../text/lines.js';
import { lastAtMost } from '../../text/span.js';
import { parseJavaScript } from '../../languages/javascript/parse.js';
import { findBindings, isBound, namesOfPattern, type Scope } from './bindings.js';

/** The names that a JavaScript or TypeScript file offers to its examples. */
export interface ModuleNames {
  /** Whether it may offer more than its text shows: it re-exports a whole module, or does not parse. */
  readonly open: boolean;
  /** Whether a comment at a file offset can see a name. */
  has(name: string, offset: number): boolean;
  /** The name of the file, if it stands for a default export and for nothing that is declared. */
  readonly defaultName?: string | undefined;
  /** The names that every comment can see. */
  readonly topLevel: ReadonlySet<string>;
}

const reexportsCommonJs = /\bexports\s*=\s*require\(|\.\.\.require\(|\b__exportStar\(|\bassign\((?:module\.)?exports\b/;

/** The tree of some code, if the parser got through it. It recovers from a top-level `return`, for one. */
export function treeOf(code: string, language: Language): Program | undefined {
  const { errors, program } = parseJavaScript(code, language);
  return errors.length > 0 && program.body.length === 0 ? undefined : program;
}

export function parseHost({ path, text }: Document): Program | undefined {
  return treeOf(
    contentStart(text) ? ` ${text.slice(1)}` : text,
    /\.[cm]?tsx?$/i.test(path) ? 'typescript' : 'javascript',
  );
}

/** A default export has no name of its own, and goes by that of its file. */
export const nameOfFile = (path: string): string =>
  basename(path)
    .replace(/\..*/, '')
    .replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

export function findModuleNames(document: Document): ModuleNames {
  const program = parseHost(document);
  if (!program) return { open: true, has: () => false, topLevel: new Set() };
  const { scopes } = findBindings(program);
  const fileName = nameOfFile(document.path);
  const exported = program.body.flatMap(exportedNames).map((name) => (name === 'default' ? fileName : name));
  const topLevel = new Set([...exported, ...scopes[0].names]);
  const inOrder = scopes.toSorted((a, b) => a.start - b.start);
  const starts = inOrder.map(({ start }) => start);
  const scopeAt = (offset: number): Scope => {
    let scope = inOrder[lastAtMost(starts, offset)]!;
    while (scope.end <= offset) scope = scope.parent!;
    return scope;
  };
  return {
    open: reexportsEverything(program) || reexportsCommonJs.test(document.text),
    has: (name, offset) => topLevel.has(name) || isBound(name, scopeAt(offset)),
    topLevel,
    defaultName: scopes[0].names.has(fileName) || !topLevel.has(fileName) ? undefined : fileName,
  };
}

export const reexportsEverything = (program: Program): boolean =>
  program.body.some((node) => node.type === 'ExportAllDeclaration' && !node.exported);

/** The names that a statement exports without declaring them. */
export function exportedNames(node: Node): string[] {
  if (node.type === 'ExportDefaultDeclaration') return ['default'];
  if (node.type === 'ExportAllDeclaration') return namesOfPattern(node.exported);
  if (node.type === 'ExportNamedDeclaration')
    return node.specifiers.flatMap(({ exported }) => namesOfPattern(exported));
  if (node.type === 'ExpressionStatement') return exportedNames(node.expression);
  if (node.type !== 'AssignmentExpression') return [];
  const { left, right } = node;
  if (left.type === 'MemberExpression' && isExportsObject(left.object)) {
    return [...namesOfPattern(left.property), ...exportedNames(right)];
  }
  if (!isExportsObject(left)) return [];
  if (right.type === 'ObjectExpression') {
    return right.properties.flatMap((part) => (part.type === 'Property' ? namesOfPattern(part.key) : []));
  }
  return ['default', ...('id' in right ? namesOfPattern(right.id) : []), ...exportedNames(right)];
}

function isExportsObject(node: Node): boolean {
  return namesOfPattern(node.type === 'MemberExpression' ? node.property : node)[0] === 'exports';
}
