import type { Analysis } from '../../model/index.js';
import { outcomesOf, type Provisional, type Transcript } from './outcomes.js';
import { planOf, type Planned } from './plan.js';
import type { Plan } from './protocol.js';
import { isDocument, unitsToRun } from './selection.js';
import type { Unit } from './unit.js';

/** Each run loads the module again, and a file with more failures than this has another cause for them. */
const maxRunsAlone = 5;

/**
 * The examples of a module share its state, but a reader tries one alone. A mismatch that holds then is no failure.
 * @param run runs a plan with modules of its own
 */
export async function withoutNeighbours(
  analysis: Analysis,
  scopes: readonly (readonly Unit[])[],
  { tasks }: Planned,
  outcomes: readonly Provisional[],
  run: (plan: Plan) => Promise<Transcript>,
): Promise<Provisional[]> {
  const failing = outcomes.flatMap(({ judged, failure }) => (judged && failure ? [tasks[judged.task]!.unit] : []));
  const blocks = isDocument(analysis) ? [] : [...new Set(failing)].filter(({ example }) => example.kind === 'block');
  const holding = new Set<object>();
  for (const unit of blocks.length > maxRunsAlone ? [] : blocks) {
    const needed = unitsToRun(
      scopes.find((scope) => scope.includes(unit))!,
      (each) => each === unit,
    );
    const before = tasks.slice(
      0,
      tasks.findIndex((task) => task.unit === unit),
    );
    if (before.every((task) => needed.includes(task.unit))) continue;
    const alone = planOf(analysis, [needed]);
    const own = outcomesOf(analysis, scopes, alone, await run(alone.plan)).filter(
      ({ example }) => example === unit.example,
    );
    for (const { claim, verdict } of own) if (claim && verdict === 'passed') holding.add(claim);
  }
  return outcomes.map((outcome) => {
    const { example, claim, flags, reached, values, failure } = outcome;
    return claim && failure && holding.has(claim)
      ? { example, claim, flags, reached, values, verdict: 'passed' }
      : outcome;
  });
}
