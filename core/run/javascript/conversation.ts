import type { Analysis } from '../../model/index.js';
import type { Child } from '../child.js';
import { ChildLost, RunnerError } from '../errors.js';
import { floodPredicate, minLoadTime } from '../limits.js';
import type { Transcript } from './outcomes.js';
import type { Event, Plan } from './protocol.js';

/** Has a process run a plan. */
export async function converse({ project }: Analysis, child: Child, plan: Plan): Promise<Transcript> {
  const { timeout } = project.settings;
  const setups = new Set(plan.scopes.flatMap(({ tasks: [first] }) => (first!.role === 'setup' ? [first!.id] : [])));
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
      if (event.type === 'at') isLoading = event.loads === true || setups.has(event.task);
    }
  } catch (error) {
    if (!(error instanceof ChildLost)) throw error;
    await child.kill();
    if (error.reason === 'not-started') throw new RunnerError(`JavaScript examples cannot run: ${error.predicate}`);
    return { events, lost: error };
  }
}
