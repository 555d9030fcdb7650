import { countedIn } from '../../examples/summary.js';
import type { Analysis, Example } from '../../model/index.js';
import { isDeclaration, staticResolver } from '../../project/javascript/index.js';
import { isAboutOtherVersions } from '../../symbols/other-versions.js';
import type { Job, LanguageRunner, Outcome } from '../language-runner.js';
import { confirmedRun } from './confirm.js';
import { debug } from './debug.js';
import { planOf } from './plan.js';
import { toScript } from './script.js';
import { isTarget, scopesOf, unitsToRun } from './selection.js';
import type { Unit } from './unit.js';

export const javascriptRunner: LanguageRunner = { run, toScript, debug };

async function run(job: Job): Promise<void> {
  const { analysis, passage, report, showsValues } = job;
  if (isDeclaration(analysis.path) && staticResolver().describedBy(analysis.path) === undefined)
    return skip(job, () => true, 'its file declares types, and describes no module that could run');
  skip(job, (example) => !isTarget(analysis, example), 'it makes no claim, and no claim needs its names');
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
    const planned = planOf(analysis, filled, showsValues);
    const { transcript, outcomes } = await confirmedRun(job, scopes, planned);
    // What ran again only to supply its names has had its verdict.
    for (const outcome of outcomes) if (!finished.has(outcome.example)) report(inItsTime(analysis, outcome));
    for (const { example } of outcomes) finished.add(example);

    const last = transcript.events.findLast((event) => event.type === 'at');
    const task = last && planned.tasks[last.task]!;
    if (!transcript.lost || !task || task.role === 'setup' || task.failFast) return;
    lost.add(task.unit.passage);
    const wasWanted = isWanted;
    isWanted = (unit) => wasWanted(unit) && !finished.has(unit.example);
  }
}

/** An upgrade guide or a dated post shows old results on purpose, and no update may rewrite them. */
function inItsTime(analysis: Analysis, outcome: Outcome): Outcome {
  const { example, claim, verdict, failure } = outcome;
  const isOwn = verdict === 'failed' && failure !== undefined && failure.cause === undefined;
  return isOwn && example.kind === 'block' && isAboutOtherVersions(analysis, example.span.start)
    ? { example, claim, verdict: 'unchecked', reason: 'it does not hold now, and its page is about other versions' }
    : outcome;
}

function skip({ analysis, report }: Job, isMeant: (example: Example) => boolean, reason: string): void {
  for (const example of analysis.passages.flatMap(({ examples }) => examples)) {
    if (example.language === 'python' || example.skip || !isMeant(example)) continue;
    for (const claim of countedIn(example)) report({ example, claim, verdict: 'skipped', reason });
  }
}
