import * as timers from 'node:timers';
import { attempt } from '../../core/attempt.js';

/** The example that started some asynchronous work. */
export interface Owner {
  /** Once it is, what its timers print or throw concerns nobody. */
  isOver: boolean;
  /** Hears of an error that no code caught. `isLive` is false again if a rejected promise was handled after all. */
  onError(error: unknown, isLive: () => boolean): void;
}

export interface Activity {
  /** Says whose code runs from here on. */
  enter(owner: Owner): void;
  /** Whether the code that is running was left behind by an example that is over. */
  isStale(): boolean;
  /** Returns a test of whether a timer, request or socket that was started from now on is still pending. */
  watchPending(): () => boolean;
  /** Waits a turn of the event loop, or some milliseconds, whatever an example did to the global timers. */
  pause(milliseconds?: number): Promise<void>;
  /** Rejects if nothing is left that could settle `work`. */
  unlessStalled<Value>(work: Promise<Value>): Promise<Value>;
  /** Runs the timeouts of an example now, in their order, and tells whether there were any. */
  hasten(owner: Owner): boolean;
  /** Cancels the timers of examples and modules, and tells whether there were any. */
  clearTimers(): boolean;
  isQuiet(): Promise<boolean>;
}

export class Stalled extends Error {}

const { setTimeout, setImmediate, clearTimeout } = timers;
const nextTick = process.nextTick.bind(process);
const resources = process.getActiveResourcesInfo.bind(process);
/** Time for a timer that does not keep the process alive, such as that of `AbortSignal.timeout`. */
const stallGrace = 1000;

export function watchActivity(): Activity {
  let current: Owner | undefined;
  /** The owner of the timer whose callback, or a reaction to it, is running. */
  let woken: Owner | undefined;
  const pending = new Map<NodeJS.Timeout & { _destroyed?: boolean }, Owner | undefined>();
  const timeouts = new WeakMap<NodeJS.Timeout, { readonly delay: number; run(): void }>();
  const unhandled = new WeakSet<object>();

  for (const name of ['setTimeout', 'setInterval'] as const) {
    const original = timers[name] as (callback: unknown, ...rest: unknown[]) => NodeJS.Timeout;
    const tracking = (callback: unknown, ...rest: unknown[]): NodeJS.Timeout => {
      if (typeof callback !== 'function') return original(callback, ...rest);
      const owner = woken ?? current;
      const timer = original(
        function (this: unknown, ...values: unknown[]) {
          if (name === 'setTimeout') pending.delete(timer);
          woken = owner?.isOver ? owner : undefined;
          // A tick that a microtask asks for comes after all microtasks.
          if (woken) queueMicrotask(() => nextTick(() => (woken = undefined)));
          callback.apply(this, values);
        },
        ...rest,
      );
      pending.set(timer, owner);
      if (name === 'setTimeout')
        timeouts.set(timer, { delay: Number(rest[0]) || 0, run: () => void callback.apply(timer, rest.slice(1)) });
      return timer;
    };
    Object.assign(globalThis, {
      [name]: Object.defineProperties(tracking, Object.getOwnPropertyDescriptors(original)),
    });
  }

  process.on('uncaughtException', (error) => (woken ?? current)?.onError(error, () => true));
  process.on('unhandledRejection', (error, promise) => {
    unhandled.add(promise);
    (woken ?? current)?.onError(error, () => unhandled.has(promise));
  });
  process.on('rejectionHandled', (promise) => unhandled.delete(promise));

  let onStall: (() => void) | undefined;
  let grace: NodeJS.Timeout | undefined;
  process.on('beforeExit', () => (grace = onStall && setTimeout(onStall, stallGrace)));

  // The pipes of the standard streams count while a write is under way.
  const active = (): string[] => resources().filter((kind) => kind !== 'PipeWrap' && kind !== 'TTYWrap');
  const count = (): number => active().length;
  const leftovers = (): number =>
    [...pending].filter(([timer, owner]) => owner?.isOver && !timer._destroyed && timer.hasRef()).length;
  const pause = (milliseconds?: number): Promise<void> =>
    new Promise((resolve) => (milliseconds ? setTimeout(resolve, milliseconds) : setImmediate(resolve)));

  return {
    enter(owner) {
      [current, woken] = [owner, undefined];
      clearTimeout(grace);
    },
    isStale: () => woken !== undefined,
    watchPending() {
      // What ends by itself must not be in the baseline, or its end would hide something that has started since.
      const baseline = active().filter((kind) => !/Req|Immediate/.test(kind)).length - leftovers();
      return () => count() - leftovers() > baseline;
    },
    pause,
    unlessStalled: (work) =>
      new Promise((resolve, reject) => {
        onStall = () => reject(new Stalled('It waits for a promise that never settles'));
        work.finally(() => clearTimeout(grace)).then(resolve, reject);
      }),
    hasten(owner) {
      const due = [...pending].flatMap(([timer, each]) => {
        const timeout = each === owner && !timer._destroyed && timeouts.get(timer);
        return timeout ? [{ timer, timeout }] : [];
      });
      for (const { timer, timeout } of due.sort((a, b) => a.timeout.delay - b.timeout.delay)) {
        if (timer._destroyed) continue;
        clearTimeout(timer);
        attempt(() => timeout.run());
      }
      return due.length > 0;
    },
    clearTimers() {
      const live = [...pending.keys()].filter((timer) => !timer._destroyed);
      for (const timer of live) clearTimeout(timer);
      pending.clear();
      current = undefined;
      return live.length > 0;
    },
    async isQuiet() {
      // A handle that was closed goes away on the next turn.
      if (count() > 0) await pause(2);
      return count() === 0;
    },
  };
}
