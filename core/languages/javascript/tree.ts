import type { Node } from 'oxc-parser';
import { childKeys } from './oxc.js';

export function childrenOf(node: Node): Node[] {
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  const children: Node[] = [];
  for (const key of childKeys(node.type)) {
    const field = fields[key];
    if (!Array.isArray(field)) {
      if (field) children.push(field);
    } else for (const child of field) if (child) children.push(child);
  }
  return children;
}

export const isFunction = ({ type }: Node): boolean =>
  type === 'FunctionDeclaration' || type === 'FunctionExpression' || type === 'ArrowFunctionExpression';

/** Every node under `root`, each before its children. It keeps a stack of its own: a long chain is a deep tree. */
export function* nodesOf(root: Node): Generator<Node> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    for (const child of childrenOf(node).reverse()) pending.push(child);
  }
}
