import type { Child } from '../child.js';
import { ChildLost, RunnerError } from '../errors.js';
import { minLoadTime } from '../limits.js';
import type { Environment } from './environment.js';
import type { Scope } from './scopes.js';
import type { Begin, Event, Request } from './protocol.js';

/** How a request ended. */
export type Ending =
  | { readonly type: 'declined'; readonly ends: boolean }
  | { readonly type: 'done'; readonly used: boolean }
  | { readonly type: 'lost'; readonly used: boolean; readonly lost: ChildLost; readonly running: Begin };

export interface Listener {
  /** Milliseconds for each example. */
  readonly timeout: number;
  /** For an event that `waits`, returns whether the scope stops there. */
  note(event: Event): boolean;
}

/** The exit code by which `main.py` says that its interpreter is too old. */
const tooOld = 69;
const hasAnswered = new WeakSet<object>();

export function requestFor({ request }: Environment, scopes: readonly Scope[], alone: boolean): Request {
  return {
    ...request,
    alone,
    scopes: scopes.map(({ id, name, marks, isProgram, fixtures, omitted, steps }) => ({
      id,
      name,
      marks,
      isProgram,
      fixtures,
      omitted,
      steps: steps.map((step) => step.request),
    })),
  };
}

function startFailure(interpreter: string, { predicate, stderr }: ChildLost): RunnerError {
  const cause = predicate.endsWith(`exit code ${tooOld}`)
    ? `is ${stderr.trim() ? `Python ${stderr.trim()}` : 'too old'}, and 3.9 or later is needed`
    : `${predicate}${stderr.trim() ? `: ${stderr.trim().split('\n').slice(0, 5).join('\n')}` : ''}`;
  return new RunnerError(
    `Python examples cannot run: ${interpreter} ${cause}. The setting \`python.interpreter\` picks another one.`,
  );
}

/**
 * Sends one request, and hands on its events until it has ended.
 * @throws RunnerError if no example could run in such a process
 */
export async function exchange(
  child: Pick<Child, 'send' | 'receive'>,
  interpreter: string,
  request: Request,
  listener: Listener,
): Promise<Ending> {
  let running: Begin | undefined;
  let used = false;
  child.send(request);
  for (;;) {
    let event: Event;
    try {
      const isExample = running?.what === 'step' || running?.what === 'exit';
      event = await child.receive<Event>(isExample ? listener.timeout : Math.max(listener.timeout, minLoadTime));
    } catch (lost) {
      if (!(lost instanceof ChildLost)) throw lost;
      if (running) return { type: 'lost', used, lost, running };
      // A warm process may have died while it waited.
      if (hasAnswered.has(child)) return { type: 'declined', ends: true };
      throw startFailure(interpreter, lost);
    }
    hasAnswered.add(child);
    if (event.type === 'refused') throw new RunnerError(`Python examples cannot run: ${event.message}`);
    if (event.type === 'declined') return event;
    if (event.type === 'done') return { type: 'done', used };
    if (event.type === 'begin') {
      running = event;
      if (event.what === 'load') used = event.used;
    }
    const stop = listener.note(event);
    if (event.type === 'ran' && event.waits) child.send({ stop });
  }
}
