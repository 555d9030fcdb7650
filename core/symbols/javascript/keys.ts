import type { Node } from 'oxc-parser';

export const stringOf = (node: Node | undefined): string | undefined =>
  node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;

/** The name that a key, a member or an imported name spells, unless it is computed. */
export const nameOfKey = (key: Node, computed = false): string | undefined =>
  !computed && (key.type === 'Identifier' || key.type === 'JSXIdentifier') ? key.name : stringOf(key);
