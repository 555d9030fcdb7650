import { literalOf, literalsOf, wordsIn } from '../../languages/python/tree-bindings.js';
import { outline, treeOf, type Line } from '../../languages/python/tree-outline.js';
import { field, type Node } from '../../languages/python/tree.js';
import type { Span } from '../../text/span.js';
import { isDef, signatureOf, type Definition, type Scope } from './values.js';

/** The strings of a table that the module writes out once and never touches again. */
function tableNamed(name: string, { suite, source }: Scope, hook: Line): string[] | undefined {
  const uses = source.linesWith(new RegExp(String.raw`\b${name}\b`, 'g'));
  const elsewhere = uses.filter(({ start }) => start < hook.start || start >= hook.body!.end);
  return elsewhere.length === 1 ? literalsOf(suite.bindings(name)[0]?.store?.value) : undefined;
}

/** The only names for which a condition can hold. */
function namesPassing(condition: Node | undefined, parameter: string, hook: Definition): string[] | undefined {
  const [left, operator, right, more] = condition?.children ?? [];
  if (operator?.text === 'and') return namesPassing(left, parameter, hook) ?? namesPassing(right, parameter, hook);
  if (left?.text !== parameter || !right || more) return undefined;
  const one = literalOf(right);
  if (operator?.text === '==') return one === undefined ? undefined : [one];
  if (operator?.text !== 'in') return undefined;
  return right.type === 'identifier' ? tableNamed(right.text, hook.scope, hook.binding.line) : literalsOf(right);
}

/**
 * Whether a module's `__getattr__` may give a name. Many serve a few deprecated names that they spell out, and raise
 * an error for all others; any other kind may give anything.
 */
export function mayAnswer(hook: Definition, name: string): boolean {
  const parameter = isDef(hook) ? signatureOf(hook)?.[0]?.name.text : undefined;
  if (parameter === undefined) return true;
  const { text } = hook.scope.source;
  let tests = 0;
  const mayReturn = (body: Span): boolean =>
    outline(text, body).some((line) => {
      if (!line.body) return wordsIn(line.code)[0] === 'return' || line.code.startsWith(`${parameter} =`);
      const condition = /^(?:el)?if$/.test(line.keyword) ? field(treeOf(line).statements[0], 'condition') : undefined;
      const names = namesPassing(condition, parameter, hook);
      if (!names) return mayReturn(line.body);
      tests++;
      return names.includes(name);
    });
  const body = hook.binding.line.body!;
  return mayReturn(body) || tests === 0 || !/\braise\b/.test(text.slice(body.start, body.end));
}
