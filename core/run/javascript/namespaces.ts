import type { Node, TSModuleDeclaration } from 'oxc-parser';
import { namesOfDeclaration } from '../../symbols/javascript/bindings.js';
import type { Edit } from '../../text/edits.js';
import { unexported } from './unit.js';

/** The TypeScript namespaces around an offset, from the outside in. */
export function namespacesAt(statements: readonly Node[], offset: number): TSModuleDeclaration[] {
  const statement = statements.find(({ start, end }) => start <= offset && offset < end);
  const node = statement && unexported(statement);
  if (node?.type !== 'TSModuleDeclaration' || node.global || node.id.type === 'Literal') return [];
  return [node, ...namespacesAt(node.body?.body ?? [], offset)];
}

const partsOf = (name: Node): string[] =>
  name.type === 'TSQualifiedName'
    ? [name.left, name.right].flatMap(partsOf)
    : 'name' in name
      ? [name.name as string]
      : [];

/** Two for `namespace A.B`. */
export const namesOfNamespace = ({ id }: TSModuleDeclaration): string[] => partsOf(id);

/** Edits that export the private members which a comment mentions, and the namespaces on the way to them. */
export function exposeMembers(around: readonly TSModuleDeclaration[], mentions: readonly string[]): Edit[] {
  const isWanted = (node: Node): boolean =>
    around.some((each) => each === node) || namesOfDeclaration(node).some((name) => mentions.includes(name));
  return around
    .flatMap(({ body }): Node[] => body?.body ?? [])
    .filter((node) => node === unexported(node) && isWanted(node))
    .map(({ start }) => ({ start, end: start, text: 'export ' }));
}
