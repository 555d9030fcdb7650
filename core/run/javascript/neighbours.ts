// Examples share the state of their library, but a reader tries one alone.
import type { Analysis } from '../../model/index.js';
import { outcomesOf, type Provisional, type Transcript } from './outcomes.js';
import { planOf, type Planned } from './plan.js';
import type { Plan } from './protocol.js';
import { isDocument, unitsToRun } from './selection.js';
import { chainOf } from './statements.js';
import { valuesDeclared, type Unit } from './unit.js';

/** Each run loads the module again, and a file with more failures than this has another cause for them. */
const maxRunsAlone = 5;

/** In a module, each block with a mismatch and only what it needs. */
function blocksAlone(scopes: readonly (readonly Unit[])[], ran: readonly Unit[], failing: readonly Unit[]): Unit[][] {
  return (failing.length > maxRunsAlone ? [] : failing).flatMap((unit) => {
    const needed = unitsToRun(
      scopes.find((scope) => scope.includes(unit))!,
      (each) => each === unit,
    );
    return ran.slice(0, ran.indexOf(unit)).every((each) => needed.includes(each)) ? [] : [needed];
  });
}

/** A page without the blocks that show an option of the library and leave it on, as `Big.strict = true` does. */
function pageWithoutOptions(ran: readonly Unit[], failing: readonly Unit[]): Unit[][] {
  const imported = ran.flatMap(({ program }) =>
    program!.body.filter(({ type }) => type === 'ImportDeclaration').flatMap(valuesDeclared),
  );
  const setsOption = ({ program, declared }: Unit): boolean =>
    program!.body.some((node) => {
      if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression') return false;
      const [root = '', member] = chainOf(node.expression.left);
      return member !== undefined && imported.includes(root) && !declared.has(root);
    });
  const first = failing[0] ? ran.indexOf(failing[0]) : -1;
  const rest = ran.filter((unit, index) => index > first || !setsOption(unit));
  return rest.length > 0 && rest.length < ran.length ? [rest] : [];
}

/**
 * Passes the claims that hold without the examples before them.
 * @param run runs a plan with modules of its own
 */
export async function withoutNeighbours(
  analysis: Analysis,
  scopes: readonly (readonly Unit[])[],
  { tasks }: Planned,
  outcomes: readonly Provisional[],
  run: (plan: Plan) => Promise<Transcript>,
): Promise<Provisional[]> {
  const isPage = isDocument(analysis);
  const suspects = new Set(
    outcomes.flatMap(({ example, judged, failure }) => (failure && (isPage || judged) ? [example] : [])),
  );
  if (suspects.size === 0) return [...outcomes];
  const ran = [...new Set(tasks.map(({ unit }) => unit))];
  const failing = ran.filter(({ example }) => example.kind === 'block' && suspects.has(example));
  const holding = new Set<object>();
  for (const units of isPage ? pageWithoutOptions(ran, failing) : blocksAlone(scopes, ran, failing)) {
    const alone = planOf(analysis, [units]);
    const again = outcomesOf(analysis, scopes, alone, await run(alone.plan));
    const failed = new Set(
      again.flatMap(({ example, verdict, judged }) => (verdict === 'failed' && !judged ? [example] : [])),
    );
    for (const { example, claim, verdict } of again)
      if (claim && verdict === 'passed' && !failed.has(example)) holding.add(claim);
  }
  return outcomes.map((outcome) => {
    const { example, claim, flags, reached, values, verdict, judged } = outcome;
    // A result that varies may hold by luck.
    const holds = claim && holding.has(claim) && !(judged && verdict === 'unchecked');
    return holds ? { example, claim, flags, reached, values, verdict: 'passed' } : outcome;
  });
}
