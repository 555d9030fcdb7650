import { countedIn } from '../../examples/summary.js';
import type { Job, LanguageRunner } from '../language-runner.js';
import { debug } from './debug.js';
import { environmentOf, type Environment } from './environment.js';
import { exchange, requestFor } from './exchange.js';
import { planRuns, type Plan } from './plan.js';
import { RunRecord } from './record.js';
import { toScript } from './script.js';
import { varyingOutcomes } from './variation.js';

/**
 * Runs a file's scopes, in as many processes as their hangs and crashes take.
 * Returns undefined if something failed in a process that had run another file's examples, which may be the cause.
 */
async function attempt(
  { analysis, passage, slot }: Job,
  plan: Plan,
  environment: Environment,
  alone: boolean,
): Promise<RunRecord | undefined> {
  const { command } = environment;
  const record = new RunRecord(analysis, plan, passage);
  const listener = { timeout: analysis.project.settings.timeout, note: record.note.bind(record) };
  for (let scopes = plan.scopes, fresh = false; scopes.length > 0;) {
    const child = slot.child(command, { fresh });
    const ending = await exchange(child, command.file, requestFor(environment, scopes, alone), listener);
    if (ending.type === 'declined') {
      fresh = ending.ends;
      if (ending.ends) await child.kill();
      continue;
    }
    if (ending.used && (ending.type === 'lost' || record.hasFailures)) return undefined;
    scopes = ending.type === 'lost' ? record.noteLoss(ending.running, ending.lost, scopes) : [];
    [alone, fresh] = [true, false];
  }
  return record;
}

async function runPlan(job: Job, plan: Plan): Promise<void> {
  for (const { example, skip } of plan.entries) {
    if (skip) for (const claim of countedIn(example)) job.report({ example, claim, verdict: 'skipped', reason: skip });
  }
  if (plan.scopes.length === 0) return;
  const environment = environmentOf(job.analysis, plan, job.showsValues);
  const record = (await attempt(job, plan, environment, false)) ?? (await attempt(job, plan, environment, true));
  const { outcomes, mismatches } = record!;
  for (const outcome of outcomes.values()) job.report(outcome);
  for (const outcome of await varyingOutcomes(job, environment, plan.scopes, mismatches)) job.report(outcome);
}

async function run(job: Job): Promise<void> {
  for (const plan of planRuns(job.analysis, job.passage)) await runPlan(job, plan);
}

export const pythonRunner: LanguageRunner = { run, toScript, debug };
