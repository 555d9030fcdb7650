import { readFileSync } from 'node:fs';
import type { DebugRequest, Event } from '../../core/run/javascript/protocol.js';
import { createSession } from './session.js';

/** Runs one plan under the inspector, and says in words what would go to the parent. */
export async function debugSession(requestFile: string): Promise<void> {
  const { plan, stops } = JSON.parse(readFileSync(requestFile, 'utf8')) as DebugRequest;
  const print = process.stdout.write.bind(process.stdout);
  const checks = new Map(plan.scopes.flatMap(({ tasks }) => tasks.map((task) => [task.id, task.checks])));

  function send(event: Event): void {
    if (event.type === 'threw' || event.type === 'unloadable') print(`Uncaught ${event.thrown.description}\n`);
    if (event.type !== 'judged') return;
    const { verdict, actual, reason } = event.judgement;
    const { text } = checks.get(event.task)![event.check]!;
    if (verdict === 'failed') print(`failed: expected ${text || 'an assertion to hold'}, but got ${actual}\n`);
    else print(`${verdict}${text && `: ${text}`}${reason ? ` (${reason})` : ''}\n`);
  }

  await createSession({ send, echo: print, stops: new Set(stops), onFlood() {} }).run(plan);
  process.exit();
}
