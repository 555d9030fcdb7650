import { getHeapStatistics } from 'node:v8';
import type { Event, Plan } from '../../core/run/javascript/protocol.js';
import { watchActivity } from './activity.js';
import { applyConditions, type Applied } from './conditions.js';
import { createModules, type HostModule } from './modules.js';
import { captureOutput } from './output.js';
import { guardRealm } from './realm.js';
import { runScope } from './scope.js';
import type { SessionOptions } from './session-options.js';
import { describe, noteLoadError } from './thrown.js';

/** In bytes. Node frees no module while something that it made is in use, so a process grows with every file. */
const maxWarmHeap = 768 * 1024 * 1024;

/** Takes over the process. `run` resolves to whether it is fit for another file. */
export function createSession(options: SessionOptions): { run(plan: Plan): Promise<boolean> } {
  Error.stackTraceLimit = 40;
  const activity = watchActivity();
  const output = captureOutput(activity, options);
  const realm = guardRealm();
  const modules = createModules(realm.watch);

  async function runFile(plan: Plan, conditions: Applied): Promise<void> {
    let host: HostModule | undefined;
    try {
      host = await activity.unlessStalled(modules.open(plan));
    } catch (error) {
      return options.send({ type: 'unloadable', thrown: describe(noteLoadError(error)) });
    }
    const send = (event: Event): void => options.send(conditions.annotate(event));
    const run = { ...options, send, plan, modules, host, output, activity, notice: conditions.notice };
    for (const scope of plan.scopes) {
      conditions.enterScope();
      if (!(await runScope(run, scope))) break;
    }
  }

  return {
    async run(plan) {
      output.resetLimit();
      const conditions = applyConditions(plan.conditions);
      await runFile(plan, conditions);
      conditions.undo();
      const changes = realm.restore();
      output.reset();
      const hadTimers = activity.clearTimers();
      // A module may remember what was just undone: that it installed a global, or that its timer is due.
      modules.close({ mayShare: changes === 'none' && !hadTimers });
      return changes !== 'lasting' && (await activity.isQuiet()) && getHeapStatistics().used_heap_size < maxWarmHeap;
    },
  };
}
