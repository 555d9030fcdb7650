import type { Node } from 'oxc-parser';
import { nameOfKey } from './keys.js';

/** How the code spells a variable or a member of one, such as `result.error`. */
export function placeOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'ChainExpression' || node.type === 'TSNonNullExpression') return placeOf(node.expression);
  const owner = node.type === 'MemberExpression' ? placeOf(node.object) : undefined;
  return owner && node.type === 'MemberExpression' ? `${owner}.${nameOfKey(node.property, node.computed)}` : undefined;
}

/** The places whose type a condition may narrow, to one that their declaration does not tell of. */
export function narrowedBy(test: Node): string[] {
  switch (test.type) {
    case 'UnaryExpression':
      return narrowedBy(test.argument);
    case 'ParenthesizedExpression':
      return narrowedBy(test.expression);
    case 'LogicalExpression':
      return [...narrowedBy(test.left), ...narrowedBy(test.right)];
    case 'BinaryExpression':
      return test.operator === 'instanceof' ? [test.left].flatMap((node) => placeOf(node) ?? []) : [];
    case 'CallExpression':
      return test.arguments.flatMap((node) => placeOf(node) ?? []);
    default:
      return [];
  }
}
