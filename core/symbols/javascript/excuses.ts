// What the examples of a file say about a name that the project lacks.
import type { Node } from 'oxc-parser';
import { nodesOf } from '../../languages/javascript/tree.js';
import type { Analysis } from '../../model/index.js';
import { once } from '../../once.js';
import { isAboutOtherVersions } from '../other-versions.js';
import { wordsOf } from '../scopes.js';
import { isAnnouncedByProse, isMeantToFail } from '../types/deliberate.js';
import { codeOf, isMarked } from './code.js';
import { findFacts, type Facts } from './facts.js';
import { nameOfKey, stringOf } from './keys.js';
import type { Use } from './terms.js';
import { followAll } from './uses.js';

/** Whether a use is not to be checked at all. It is cheap to ask. */
export const isExempt = (analysis: Analysis, { example, span, isGuarded }: Use): boolean =>
  isGuarded || span.end === span.start || isMarked(example) || isAboutOtherVersions(analysis, span.start);

/** Whether the example sets out to show that the statement fails. */
export function isExpectedToFail(analysis: Analysis, { example, span, at }: Use): boolean {
  const { source, program } = codeOf(example)!;
  const above = source.text.slice(0, at).split('\n').slice(-2).join('\n');
  const statement = program.body.find(({ end }) => at < end);
  const inside = source.text.slice(statement?.start, at);
  if (/@ts-(?:expect-error|ignore)/.test(above) || /\b(?:throws|rejects)\(/.test(inside)) return true;
  if (/^[^\n]*\)\.(?:rejects|toThrow\w*)\b/.test(source.text.slice(at))) return true;
  const claims = example.kind === 'block' ? example.claims() : [];
  const claim = claims.findLast((each) => each.span.start <= span.start && span.end <= each.span.end);
  const want = example.kind === 'prompt' ? example.want.text : claim?.want.text;
  const isLast = /^\s*(?:;|\/\/|$)/.test(source.text.slice(at + span.end - span.start));
  if (claim?.kind === 'throws' || (isLast && want?.trim() === 'undefined')) return true;
  const shown = { example, text: source.text, statements: program.body };
  return isMeantToFail(shown, at, { isAbsence: true, text: '' }) || isAnnouncedByProse(analysis, example);
}

/** The expression whose existence a node tests for, as in `if (lib.next)` or `lib.next?.()`. */
function testedBy(node: Node): Node | undefined {
  switch (node.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return node.test;
    case 'LogicalExpression':
      return node.left;
    case 'UnaryExpression':
      return node.argument;
    case 'CallExpression':
      return node.optional ? node.callee : undefined;
    case 'BinaryExpression':
      return node.operator === 'in' || nameOfKey(node.right) === 'undefined' ? node.left : undefined;
    default:
      return undefined;
  }
}

/** What the examples of a file themselves bring about, or allow for. */
export interface Givens {
  readonly facts: () => Facts;
  readonly tested: () => ReadonlySet<string>;
  /** The words of the examples that add to the project's types. */
  readonly augmented: () => ReadonlySet<string>;
  /** The strings that are a call's first argument, as a module's name is where it is mocked. */
  readonly named: () => ReadonlySet<string>;
}

export function givensOf(analysis: Analysis): Givens {
  const examples = followAll(analysis).flatMap((scope) => scope.examples);
  const programs = once(() => examples.flatMap((example) => codeOf(example)?.program ?? []));
  const collect = (nameIn: (node: Node) => string | undefined): (() => Set<string>) =>
    once(() => new Set(programs().flatMap((program) => [...nodesOf(program)].flatMap((node) => nameIn(node) ?? []))));
  const augments = /\bdeclare\s+(?:module|global|namespace)\b/;
  return {
    facts: once(() => findFacts(programs())),
    tested: collect((node) => {
      const tested = testedBy(node);
      const plain = tested?.type === 'ChainExpression' ? tested.expression : tested;
      return plain?.type === 'MemberExpression' ? nameOfKey(plain.property, plain.computed) : stringOf(plain);
    }),
    augmented: once(
      () => new Set(examples.flatMap(({ source }) => (augments.test(source.text) ? wordsOf(source.text) : []))),
    ),
    named: collect((node) =>
      node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && node.arguments.length <= 2
        ? stringOf(node.arguments[0])
        : undefined,
    ),
  };
}
