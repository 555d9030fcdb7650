import type { Analysis } from '../../model/index.js';
import type { Child } from '../child.js';
import { ChildLost, RunnerError } from '../errors.js';
import type { Job, LanguageRunner, Outcome } from '../language-runner.js';
import { floodPredicate, minLoadTime } from '../limits.js';
import { childCommand } from './command.js';
import { debug } from './debug.js';
import { outcomesOf, type Transcript } from './outcomes.js';
import { planOf, type Planned } from './plan.js';
import type { Event } from './protocol.js';
import { toScript } from './script.js';
import { isTarget, scopesOf, unitsToRun } from './selection.js';
import type { Unit } from './unit.js';

export const javascriptRunner: LanguageRunner = { run, toScript, debug };

/** The files whose examples each process has run. */
const served = new WeakMap<Child, Set<string>>();

async function run(job: Job): Promise<void> {
  const { analysis, passage, report } = job;
  skipBlocksWithoutClaims(job);
  const scopes = scopesOf(analysis, passage);
  /** The passages that cost a process. */
  const lost = new Set<number>();
  let isWanted = (unit: Unit): boolean => (passage ?? unit.passage) === unit.passage;
  const finished = new Set<object>();

  for (;;) {
    const chosen = scopes.map((scope) =>
      unitsToRun(
        scope.filter((unit) => !lost.has(unit.passage)),
        isWanted,
      ),
    );
    const filled = chosen.filter((units) => units.length > 0);
    if (filled.length === 0) return;
    const planned = planOf(analysis, filled);
    const { transcript, outcomes } = await confirmedRun(job, scopes, planned);
    // What ran again only to supply its names has had its verdict.
    for (const outcome of outcomes) if (!finished.has(outcome.example)) report(outcome);
    for (const { example } of outcomes) finished.add(example);

    const last = transcript.events.findLast((event) => event.type === 'at');
    const task = last && planned.tasks[last.task]!;
    if (!transcript.lost || !task || task.role === 'setup' || task.failFast) return;
    lost.add(task.unit.passage);
    const wasWanted = isWanted;
    isWanted = (unit) => wasWanted(unit) && !finished.has(unit.example);
  }
}

function skipBlocksWithoutClaims({ analysis, report }: Job): void {
  for (const example of analysis.passages.flatMap(({ examples }) => examples)) {
    if (example.kind !== 'block' || example.skip || isTarget({ example })) continue;
    report({ example, verdict: 'skipped', reason: 'it makes no claim, and no claim needs its names' });
  }
}

/**
 * A warm process undoes what it can see of the files that it ran before. In case that was not all, a failure counts
 * only if it happens in a process that has run no other file.
 */
async function confirmedRun(
  { analysis, slot }: Job,
  scopes: readonly (readonly Unit[])[],
  planned: Planned,
): Promise<{ transcript: Transcript; outcomes: Outcome[] }> {
  for (let fresh = false; ; fresh = true) {
    const child = slot.child(childCommand(analysis), { fresh });
    served.set(child, (served.get(child) ?? new Set<string>()).add(analysis.path));
    const wasUsed = served.get(child)!.size > 1;
    const transcript = await converse(analysis, child, planned);
    const outcomes = outcomesOf(analysis, scopes, planned, transcript);
    if (!wasUsed || !(transcript.lost || outcomes.some(({ verdict }) => verdict === 'failed')))
      return { transcript, outcomes };
  }
}

async function converse({ project }: Analysis, child: Child, { plan, tasks }: Planned): Promise<Transcript> {
  const { timeout } = project.settings;
  const events: Event[] = [];
  child.send(plan);
  try {
    for (let isLoading = true; ;) {
      const event: Event = await child.receive<Event>(isLoading ? Math.max(timeout, minLoadTime) : timeout);
      if (event.type === 'flood') throw new ChildLost('flood', floodPredicate);
      if (event.type === 'done') {
        if (!event.reusable) await child.kill();
        return { events };
      }
      events.push(event);
      if (event.type === 'at') isLoading = event.loads === true || tasks[event.task]!.role === 'setup';
    }
  } catch (error) {
    if (!(error instanceof ChildLost)) throw error;
    await child.kill();
    if (error.reason === 'not-started') throw new RunnerError(`JavaScript examples cannot run: ${error.predicate}`);
    return { events, lost: error };
  }
}
