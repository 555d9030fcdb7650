import type { Node } from 'oxc-parser';
import { childrenOf, isFunction } from '../../languages/javascript/tree.js';
import type { Span } from '../../text/span.js';
import type { Unit } from './unit.js';

/** The parts of a node that a run may have passed by: functions, branches, what a `catch` covers, and types. */
function uncertainParts(node: Node, typescript: boolean): Node[] {
  // Stripping types drops an import that nothing uses.
  const isType = /^TS(?:Type|Interface|Declare)/.test(node.type) || (typescript && node.type === 'ImportDeclaration');
  if (isFunction(node) || isType || /^(?:ClassBody|TryStatement|SwitchCase|ChainExpression)$/.test(node.type))
    return [node];
  if (node.type === 'IfStatement' || node.type === 'ConditionalExpression')
    return node.alternate ? [node.consequent, node.alternate] : [node.consequent];
  if (node.type === 'LogicalExpression') return [node.right];
  return /^(?:For|While)/.test(node.type) && 'body' in node ? [node.body as Node] : [];
}

/**
 * The stretches of the file that an example is known to have executed.
 * @param stop the offset of the statement that ended it
 * @param threw the parts that were expected to throw, or that did not hold
 */
export function reachedIn({ program, example, language, shift }: Unit, stop: number, threw: readonly Span[]): Span[] {
  const isClean = ({ start, end }: Node): boolean =>
    end <= stop && !threw.some((part) => part.start < end && start < part.end);
  return program!.body.filter(isClean).flatMap((statement) => {
    const holes: Node[] = [];
    for (const pending: Node[] = [statement]; pending.length > 0;) {
      const node = pending.pop()!;
      const parts = uncertainParts(node, language === 'typescript');
      holes.push(...parts);
      if (parts[0] !== node) for (const child of childrenOf(node)) if (!parts.includes(child)) pending.push(child);
    }
    holes.sort((a, b) => a.start - b.start);
    const starts = [statement.start, ...holes.map(({ end }) => end)];
    const ends = [...holes.map(({ start }) => start), statement.end];
    const inSource = (offset: number): number => Math.min(Math.max(0, offset - shift), example.source.text.length);
    return starts.flatMap((start, index) =>
      start < ends[index]! ? [example.source.spanOf(inSource(start), inSource(ends[index]!))] : [],
    );
  });
}
