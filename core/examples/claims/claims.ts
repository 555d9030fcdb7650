import type { Node } from 'oxc-parser';
import { childrenOf, isFunction } from '../../languages/javascript/tree.js';
import type { Claim, Parsed } from '../../model/index.js';
import { MappedText } from '../../text/mapped-text.js';
import { lastAtMost } from '../../text/span.js';
import { claimComments, type ClaimComment } from './claim-comments.js';

export { mentionsClaim } from './claim-comments.js';

const subjects = new Set(['ExpressionStatement', 'VariableDeclaration', 'ReturnStatement', 'ThrowStatement']);
/** Statements without a value, of which a comment can say only what they print or throw. */
const compounds = /^(?:For|ForIn|ForOf|While|DoWhile|If|Try|Switch|Block)Statement$/;
const description = /^\/[/*]\s*(?:returns|throws) +(?!new |an? \w*error\W*$)[a-z]+ [a-z`]/i;
const assertionWord = /assert|expect/;
const testFunction = /^(?:describe|suite|test|it|Deno\.test)\b/;

interface Candidates {
  /** By the offset at which they end. Of two that end together, the outer one. */
  readonly byEnd: Map<number, Node>;
  readonly assertions: Node[];
}

/** The claims of an annotated block that parses, in the order of their statements. */
export function findClaims(source: MappedText, parsed: Parsed): Claim[] {
  const { text } = source;
  const comments = claimComments(source, parsed);
  if (comments.length === 0 && !assertionWord.test(text)) return [];
  const { byEnd, assertions } = candidatesOf(text, parsed, comments);
  const claims = new Map<Node, Claim>();
  /** Where code starts that has a marker above it. Such a block puts its remarks first. */
  let announced = -1;

  for (const { kind, start, end, after, want, below, margin } of comments) {
    const node = byEnd.get(after);
    const isOwnLine = text.slice(after, start).includes('\n');
    const next = /^[ \t]*\n[ \t]*(?=[^\s/])/.exec(text.slice(end, end + 200));
    // Words above a statement describe it. Taken for a claim on the one before, they would make the block run.
    const isHeading = isOwnLine && next && (node?.start === announced || description.test(text.slice(start, end)));
    if (!node || isHeading) {
      if (next && (isOwnLine || after === 0)) announced = end + next[0].length;
    } else if (node.type !== 'VariableDeclaration' || node.declarations.at(-1)!.init) {
      const subject = { start: node.start, end: node.end };
      claims.set(node, { kind, span: source.spanOf(node.start, end), subject, want, below, margin });
    }
  }
  for (const node of assertions) {
    if (claims.get(node)?.kind === 'throws' || /^(?:throws|\w*Error)\b/i.test(claims.get(node)?.want.text ?? ''))
      continue;
    const span = source.spanOf(node.start, node.end);
    const [subject, want] = [{ start: node.start, end: node.end }, MappedText.verbatim('', span.end)];
    claims.set(node, { kind: 'assertion', span, subject, want, below: [], margin: { alignWith: span.end, lead: '' } });
  }
  return [...claims.values()].sort((a, b) => a.subject.start - b.subject.start);
}

function candidatesOf(text: string, { program }: Parsed, comments: readonly ClaimComment[]): Candidates {
  const found: Candidates = { byEnd: new Map(), assertions: [] };
  const asserters = new Set(['assert', 'expect', ...program.body.flatMap(importedAssertions)]);
  const add = (node: Node): void => {
    // Without semicolons, a statement may reach up to one that starts a later line.
    const end = node.type === 'ExpressionStatement' && /\n\s*;$/.test(text.slice(node.expression.end, node.end));
    for (const at of end ? [node.expression.end] : [node.end]) if (!found.byEnd.has(at)) found.byEnd.set(at, node);
  };

  const ends = comments.map(({ after }) => after).sort((a, b) => a - b);
  const mayHoldAssertion = assertionWord.test(text);
  const holdsEnd = (start: number, end: number): boolean => (ends[lastAtMost(ends, end)] ?? 0) > start;

  // An assertion in a function of the example's own guards its input, and one in a test needs a test runner.
  const pending: [node: Node, parent: Node, mayAssert: boolean][] = program.body.map((node) => [node, program, true]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent, mayAssert] = next;
    const isLoopHead = /^For/.test(parent.type) && 'body' in parent && parent.body !== node;
    const isArrowBody = parent.type === 'ArrowFunctionExpression' && parent.body === node && parent.expression;
    const isCompound = compounds.test(node.type) && !isFunction(parent) && parent.type !== 'ClassBody';
    if ((subjects.has(node.type) && !isLoopHead) || isCompound || (isArrowBody && isLog(text, node))) add(node);
    if (mayAssert && node.type === 'ExpressionStatement' && isAssertion(node.expression, asserters)) {
      found.assertions.push(node);
    }
    // Nothing in a node matters if the only comment on it has found its subject.
    if (!mayHoldAssertion && !holdsEnd(node.start, found.byEnd.has(node.end) ? node.end - 1 : node.end)) continue;
    const isTest = node.type === 'CallExpression' && testFunction.test(text.slice(node.start, node.start + 12));
    const isDefinition = isFunction(node) && parent.type !== 'CallExpression';
    for (const child of childrenOf(node)) {
      const isCaught = node.type === 'TryStatement' && node.handler !== null && child === node.block;
      pending.push([child, node, mayAssert && !isTest && !isDefinition && !isCaught]);
    }
  }
  return found;
}

const isLog = (text: string, node: Node): boolean =>
  node.type === 'CallExpression' && text.startsWith('console.', node.start);

function importedAssertions(node: Node): string[] {
  if (node.type !== 'ImportDeclaration' || !/^(?:node:)?assert(?:\/strict)?$/.test(node.source.value)) return [];
  return node.specifiers.map(({ local }) => local.name);
}

/** `assert(…)`, `assert.equal(…)`, or `expect(…)` with a matcher. */
function isAssertion(expression: Node, asserters: ReadonlySet<string>): boolean {
  let node = expression.type === 'AwaitExpression' ? expression.argument : expression;
  let calls = 0;
  let links = 0;
  for (; node.type === 'CallExpression' || node.type === 'MemberExpression'; links++) {
    if (node.type === 'CallExpression') calls++;
    node = node.type === 'CallExpression' ? node.callee : node.object;
  }
  if (node.type !== 'Identifier' || !asserters.has(node.name)) return false;
  return calls > 0 && (node.name !== 'expect' || links > 2);
}
