import type { Job, LanguageRunner } from '../language-runner.js';
import { debug } from './debug.js';
import { environmentOf } from './environment.js';
import { exchange, requestFor } from './exchange.js';
import { planRun, type Plan } from './plan.js';
import { RunRecord } from './record.js';
import { toScript } from './script.js';

/**
 * Runs a file's scopes, in as many processes as their hangs and crashes take.
 * Returns undefined if something failed in a process that had run another file's examples, which may be the cause.
 */
async function attempt({ analysis, passage, slot }: Job, plan: Plan, alone: boolean): Promise<RunRecord | undefined> {
  const environment = environmentOf(analysis, plan);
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

async function run(job: Job): Promise<void> {
  const plan = planRun(job.analysis, job.passage);
  for (const { example, skip } of plan.entries) if (skip) job.report({ example, verdict: 'skipped', reason: skip });
  if (plan.scopes.length === 0) return;
  const record = (await attempt(job, plan, false)) ?? (await attempt(job, plan, true));
  for (const outcome of record!.outcomes.values()) job.report(outcome);
}

export const pythonRunner: LanguageRunner = { run, toScript, debug };
