import type { Node, VariableDeclaration } from 'oxc-parser';
import { expectedError } from '../../compare/expected-error.js';
import { chainOf } from '../../examples/claims/assertions.js';
import { valueOf } from '../../examples/claims/subjects.js';
import { isFunction, nodesOf } from '../../languages/javascript/tree.js';
import type { Claim } from '../../model/index.js';
import { probe } from './protocol.js';
import type { Rewriting } from './rewriting.js';

/** Where a node stands. */
export interface Place {
  readonly inFunction: boolean;
  /** Whether the example itself catches what is thrown there. */
  readonly inTry: boolean;
  readonly parent?: Node;
}

/** Lets an expected value use the names that its statement sees. */
const here = '($code) => eval($code)';

/** Makes the subject of a claim tell the probe when it starts, and what comes of it. */
export function probeClaim(
  edits: Rewriting,
  node: Node,
  index: number,
  claim: Claim,
  place: Place,
  text: string,
): void {
  const error = expectedError(claim.want.text, claim.kind);
  const begin = `${probe}.begin(${index})`;
  // A function goes on at once, as it would without the probe. A promise of its own is judged when it settles.
  const report = place.inFunction ? `${probe}.pass(${index}, ${here}` : `await ${probe}.check(${index}, ${here}`;
  const isHandled = claim.kind !== 'assertion' && (place.inFunction || place.inTry);
  const handler = `catch ($error) { ${probe}.caught(${index}, $error);${isHandled ? ' throw $error;' : ''} }`;
  const catches = error !== undefined || (claim.kind === 'assertion' && !claim.guards);
  const [open, close] = catches ? [`try { ${begin};`, `} ${handler}`] : [`{ ${begin};`, '}'];

  if (node.type === 'VariableDeclaration') {
    if (error?.required) edits.wrap(node, 'try {', `} ${handler}`);
    const guard = error && !error.required && !isHandled ? handler : undefined;
    probeDeclaration(edits, node, { begin, report, guard });
  } else if (node.type === 'ExpressionStatement') {
    // One line of a list that needs a name of the reader's is no reason to drop the others.
    if (!place.parent) edits.wrap(node, 'try {', `} catch ($error) { ${probe}.passOver($error); }`);
    edits.wrap(node, open, close);
    edits.wrap(node.expression, `${report}, (`, '))');
  } else if (node.type === 'ReturnStatement') {
    edits.wrap(node, open, close);
    if (node.argument) edits.wrap(node.argument, `${probe}.pass(${index}, ${here}, (`, '))');
  } else if (node.type.endsWith('Statement')) {
    edits.wrap(node, open, `;${report}) ${close}`);
  } else {
    // The body of an arrow function.
    edits.wrap(node, `{ ${open} return ${report}, (`, `)) ${close} }`);
  }
  if (claim.kind === 'assertion') watchThrower(edits, node, index, text);
}

/** An assertion that something throws would hold too if that is gone, unless it asks for that very error. */
function watchThrower(edits: Rewriting, node: Node, index: number, text: string): void {
  const expression = valueOf(node)!;
  const expectsThrow = chainOf(expression).some((link) => /throw|reject/i.test(link));
  if (!expectsThrow || /ReferenceError|is not a|Cannot read/.test(text.slice(node.start, node.end))) return;
  const thrower = [...nodesOf(expression)].find(isFunction);
  if (thrower?.type === 'ArrowFunctionExpression' || (thrower && text.startsWith('function', thrower.start))) {
    edits.wrap(thrower, `${probe}.watch(${index}, `, ')');
  }
}

/** The names must stay in the scope that they are in, so no block can go around the statement. */
function probeDeclaration(
  edits: Rewriting,
  node: VariableDeclaration,
  { begin, report, guard }: { begin: string; report: string; guard: string | undefined },
): void {
  const { id, init } = node.declarations.at(-1)!;
  if (id.type !== 'Identifier') {
    edits.wrap(node, `${begin};`, `;${report}, ${probe}.held);`);
    edits.wrap(init!, `${probe}.hold(`, ')');
    return;
  }
  // Reading the variable afterwards leaves a function the name that its declaration gives it.
  edits.wrap(node, `${begin};`, `;${report}, ${id.name});`);
  if (guard) edits.wrap(init!, '(await (async () => { try { return [', `]; } ${guard} })())?.[0]`);
}
