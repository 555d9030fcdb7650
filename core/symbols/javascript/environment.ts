import type { Term } from './terms.js';

/** The names of one block or function. A name that is bound to undefined stands for something unknown. */
export interface Environment {
  readonly parent: Environment | undefined;
  readonly isFunction: boolean;
  readonly names: Map<string, Term | undefined>;
}

export function environment(parent?: Environment, names: readonly string[] = [], isFunction = false): Environment {
  return { parent, isFunction, names: new Map(names.map((name) => [name, undefined])) };
}

/** The innermost that binds a name. */
export function binderOf(name: string, innermost: Environment): Environment | undefined {
  let found: Environment | undefined = innermost;
  while (found && !found.names.has(name)) found = found.parent;
  return found;
}

/** Where a `var` goes. */
export function functionAround(innermost: Environment): Environment {
  let found = innermost;
  while (!found.isFunction && found.parent) found = found.parent;
  return found;
}
