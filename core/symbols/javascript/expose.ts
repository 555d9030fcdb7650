import type { Node } from 'oxc-parser';
import { binderOf, type Environment } from './environment.js';
import { nameOfKey } from './keys.js';
import { rootOf, type Term } from './terms.js';

/**
 * A call whose result is dropped may be there to add members, as in `promisifyAll(client)` or `app.use(plugin)`.
 * @param passed the terms of callees and arguments
 */
export function expose(node: Node, scope: Environment, passed: ReadonlyMap<Node, Term | undefined>): void {
  if (node.type === 'AwaitExpression') return expose(node.argument, scope, passed);
  if (node.type !== 'CallExpression' || !node.arguments[0]) return;
  const { callee, arguments: given } = node;
  const mark = (target: Node, by?: Term[]): void => {
    const home = target.type === 'Identifier' ? binderOf(target.name, scope) : undefined;
    const of = home?.names.get(nameOfKey(target)!);
    if (of) home!.names.set(nameOfKey(target)!, { kind: 'exposed', of, ...(by && { by }) });
  };
  const plugins = given.flatMap((argument) => passed.get(argument) ?? []);
  if (callee.type === 'MemberExpression' && nameOfKey(callee.object) === 'console') return;
  if (callee.type === 'MemberExpression' && plugins.length > 0) mark(callee.object, plugins);
  const first = given[0]!;
  const target = first.type === 'MemberExpression' && nameOfKey(first.property) === 'prototype' ? first.object : first;
  const called = passed.get(callee);
  mark(target, called && rootOf(called).kind === 'module' ? [called] : undefined);
}
