import type { Node } from 'oxc-parser';
import { namesOfPattern } from './bindings.js';
import { nameOfKey } from './keys.js';
import type { Term, Use } from './terms.js';

type Known = Term | undefined;
type Assign = (name: string, term: Known) => void;

/** Takes a value apart. `assign` gets each name with its part. */
export type Bind = (pattern: Node, of: Known, assign: Assign) => void;

/**
 * @param note is told of each name in a pattern
 * @param visit is given each default value
 */
export function createBind(
  note: (term: Term, node: Node, more: Partial<Use>) => Term,
  visit: (node: Node) => void,
): Bind {
  return function bind(pattern: Node, of: Known, assign: Assign): void {
    switch (pattern.type) {
      case 'Identifier':
        if (of) note(of, pattern, { role: 'reference' });
        return assign(pattern.name, of);
      case 'ObjectPattern':
        for (const part of pattern.properties) {
          const name = part.type === 'Property' ? nameOfKey(part.key, part.computed) : undefined;
          if (part.type !== 'Property' || !of || name === undefined) {
            bind(part.type === 'Property' ? part.value : part, undefined, assign);
          } else {
            const more = part.value.type === 'AssignmentPattern' ? { isGuarded: true } : {};
            bind(part.value, note({ kind: 'member', of, name }, part.key, more), assign);
          }
        }
        return;
      case 'AssignmentPattern':
        visit(pattern.right);
        return bind(pattern.left, of, assign);
      default:
        for (const name of namesOfPattern(pattern)) assign(name, undefined);
    }
  };
}
