import type { Parser, TreeCursor } from 'web-tree-sitter';
import { maxNesting } from '../../model/limits.js';
import { loadParser } from './tree-sitter.js';

/** A node of tree-sitter-python's grammar, as plain data. Offsets count in the code that was parsed. */
export interface Node {
  readonly type: string;
  /** The name of the field of its parent that it fills. */
  readonly role: string | undefined;
  readonly start: number;
  readonly text: string;
  /** Without comments, punctuation and keywords. An operator is kept, with the role `operator` or `operators`. */
  readonly children: readonly Node[];
}

export interface Tree {
  readonly statements: readonly Node[];
  /** Whether the parser had to skip or invent something. It accepts some invalid code, so this finds no faults. */
  readonly damaged: boolean;
}

export const field = (node: Node | undefined, role: string): Node | undefined =>
  node?.children.find((child) => child.role === role);

export const fields = (node: Node, role: string): Node[] => node.children.filter((child) => child.role === role);

/** A node and all that it holds, outermost first. */
export function descendants(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (const child of node.children) descendants(child, found);
  return found;
}

interface Grammar {
  readonly parser: Parser;
  /** Whether each type of node is kept. Asking the parser costs a call into WebAssembly. */
  readonly kept: Map<number, boolean>;
}

let grammar: Grammar | undefined;
const none: readonly Node[] = [];
const leaves = new Set(['identifier', 'integer', 'float', 'string_content']);
const dropped = /^(?:comment|line_continuation|string_start|string_end)$/;
const withOperator = /^(?:(?:binary|boolean|comparison)_operator|augmented_assignment)$/;

function childrenAt(cursor: TreeCursor, code: string, parent: string, depth: number): readonly Node[] {
  if (depth > 2 * maxNesting) throw new RangeError('The tree is too deep');
  if (leaves.has(parent) || !cursor.gotoFirstChild()) return none;
  const { kept, parser } = grammar!;
  const children: Node[] = [];
  const keepsOperator = withOperator.test(parent);
  do {
    const id = cursor.nodeTypeId;
    const type = parser.language!.types[id] ?? 'ERROR';
    if (!kept.has(id)) kept.set(id, cursor.nodeIsNamed && !dropped.test(type));
    if (!kept.get(id) && !(keepsOperator && cursor.currentFieldName)) continue;
    const start = cursor.startIndex;
    const text = code.slice(start, cursor.endIndex);
    const role = cursor.currentFieldName ?? undefined;
    children.push({ type, role, start, text, children: childrenAt(cursor, code, type, depth + 1) });
  } while (cursor.gotoNextSibling());
  cursor.gotoParent();
  return children;
}

function parse(code: string): Tree {
  grammar ??= { parser: loadParser(), kept: new Map() };
  const tree = grammar.parser.parse(code)!;
  const cursor = tree.walk();
  try {
    return { statements: childrenAt(cursor, code, 'module', 0), damaged: tree.rootNode.hasError };
  } catch (error) {
    if (error instanceof RangeError) return { statements: none, damaged: true };
    throw error;
  } finally {
    cursor.delete();
    tree.delete();
  }
}

/** Examples repeat their lines, and an editor asks about the same ones after each key. */
const recent = new Map<string, Tree>();
const maxRecent = 10_000;

/** Parses Python. The first call loads the parser. */
export function parsePython(code: string): Tree {
  let tree = recent.get(code);
  if (!tree) {
    if (recent.size >= maxRecent) recent.clear();
    // A slice would keep the whole file that it was cut from alive.
    const copy = ` ${code}`.slice(1);
    recent.set(copy, (tree = parse(copy)));
  }
  return tree;
}
