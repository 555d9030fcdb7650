import type { Child } from '../child.js';
import type { Job, Outcome } from '../language-runner.js';
import { childCommand } from './command.js';
import { converse } from './conversation.js';
import { suspectedMembers } from './newer-runtime.js';
import { withoutNeighbours } from './neighbours.js';
import { outcomesOf, type Provisional, type Transcript } from './outcomes.js';
import type { Planned } from './plan.js';
import type { Event, Plan } from './protocol.js';
import type { Unit } from './unit.js';
import { gatherEvidence, withEvidence, type Evidence } from './varies.js';

/** The files whose examples each process has run. */
const served = new WeakMap<Child, Set<string>>();

/**
 * Runs a plan, and again where a failure asks for it. A warm process undoes what it can see of the files that it ran
 * before. In case that was not all, a failure counts only if it happens in a process that has run no other file.
 */
export async function confirmedRun(
  job: Job,
  scopes: readonly (readonly Unit[])[],
  planned: Planned,
): Promise<{ transcript: Transcript; outcomes: Outcome[] }> {
  const { analysis, slot } = job;
  const command = childCommand(analysis);
  let spare: Child | undefined;
  /** One process serves all further runs of the file. */
  async function runApart(plan: Plan): Promise<Transcript> {
    if (!spare?.alive) spare = slot.child(command, { fresh: true });
    return converse(analysis, spare, plan);
  }

  try {
    for (let fresh = false; ; fresh = true) {
      await spare?.kill();
      const child = slot.child(command, { fresh });
      served.set(child, (served.get(child) ?? new Set<string>()).add(analysis.path));
      const wasUsed = served.get(child)!.size > 1;
      let transcript = await converse(analysis, child, planned.plan);
      let outcomes = outcomesOf(analysis, scopes, planned, transcript);
      if (wasUsed && (transcript.lost || outcomes.some(needsFreshRun))) continue;

      const traps = transcript.events.flatMap((event) =>
        event.type === 'threw' ? suspectedMembers(event.thrown) : [],
      );
      if (traps.length > 0 && !transcript.lost) {
        const { events } = await runApart({ ...planned.plan, conditions: { ...planned.plan.conditions, traps } });
        transcript = { events: transcript.events.map((event) => withTrapped(event, events)) };
        outcomes = outcomesOf(analysis, scopes, planned, transcript);
      }

      const evidence = await gatherEvidence(
        planned,
        outcomes.flatMap(({ judged }) => judged ?? []),
        runApart,
      );
      const evidenceOf = ({ judged }: Provisional): Evidence | undefined => judged && evidence.get(judged);
      if (wasUsed && outcomes.some((each) => mayBeLeftOver(each, evidenceOf(each)))) continue;
      const weighed = outcomes.map((each) => (each.judged ? withEvidence(each, evidenceOf(each)!) : each));
      return { transcript, outcomes: await withoutNeighbours(analysis, scopes, planned, weighed, runApart) };
    }
  } finally {
    await spare?.kill();
  }
}

/** A mismatch does not: its first trial is one. */
const needsFreshRun = ({ failure, judged, isCertain }: Provisional): boolean => !!failure && !judged && !isCertain;

/** Whether a mismatch that did not repeat may have been the work of an earlier file. */
function mayBeLeftOver({ example }: Provisional, evidence: Evidence | undefined): boolean {
  if (evidence?.finding !== 'varies') return evidence?.finding === 'unknown';
  return example.kind === 'prompt' || evidence.near.size === 0 || (evidence.hasHeld && !evidence.near.has('chance'));
}

function withTrapped(event: Event, others: readonly Event[]): Event {
  if (event.type !== 'threw') return event;
  const twin = others.find(
    (other) => other.type === 'threw' && other.task === event.task && other.offset === event.offset,
  );
  return twin?.type === 'threw' ? { ...event, noticed: twin.noticed } : event;
}
