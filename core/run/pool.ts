import { startChild, type Child, type Command } from './child.js';

/** The right to keep one process busy. */
export interface Slot {
  /**
   * A live process for `command`: the one that the slot holds, else an idle one, else a new one. With `fresh`, always
   * a new one. Whatever is alive when the slot is given back stays warm: kill a process that must not serve again.
   * To remember what a process has done, key a `WeakMap` on it.
   */
  child(command: Command, options?: { readonly fresh?: boolean }): Child;
}

export interface Pool {
  /** Runs `work` when a slot is free, in the order of the calls. An abort kills its process and rejects. */
  use<Value>(signal: AbortSignal | undefined, work: (slot: Slot) => Promise<Value>): Promise<Value>;
  close(): Promise<void>;
}

interface Warm {
  readonly key: string;
  readonly child: Child;
}

export function createPool(jobs: number): Pool {
  const waiting = new Set<() => void>();
  const started = new Set<Child>();
  let idle: Warm[] = [];
  let free = jobs;
  let closed: Error | undefined;

  function acquire(signal: AbortSignal | undefined): Promise<void> {
    if (free > 0) {
      free--;
      return Promise.resolve();
    }
    return new Promise((resolve, reject) => {
      const abort = (): void => {
        waiting.delete(grant);
        reject(signal!.reason as Error);
      };
      const grant = (): void => {
        signal?.removeEventListener('abort', abort);
        resolve();
      };
      waiting.add(grant);
      signal?.addEventListener('abort', abort, { once: true });
    });
  }

  function release(): void {
    const [next] = waiting;
    if (next) {
      waiting.delete(next);
      next();
    } else free++;
  }

  function end(child: Child): void {
    void child.kill().then(() => started.delete(child));
  }

  function park(warm: Warm | undefined): void {
    if (warm) idle.push(warm);
    const kept = idle.filter(({ child }) => child.alive).slice(-jobs);
    for (const each of idle) if (!kept.includes(each)) end(each.child);
    idle = kept;
  }

  function take(command: Command, key: string, fresh: boolean): Warm {
    const index = fresh ? -1 : idle.findLastIndex((warm) => warm.key === key && warm.child.alive);
    if (index >= 0) return idle.splice(index, 1)[0]!;
    const child = startChild(command);
    started.add(child);
    return { key, child };
  }

  return {
    async use(signal, work) {
      const throwIfStopped = (): void => {
        signal?.throwIfAborted();
        if (closed) throw closed;
      };
      throwIfStopped();
      await acquire(signal);
      let held: Warm | undefined;
      const abort = (): void => void held?.child.kill(signal!.reason as Error);
      signal?.addEventListener('abort', abort);
      try {
        throwIfStopped();
        return await work({
          child(command, { fresh = false } = {}) {
            throwIfStopped();
            const key = JSON.stringify(command);
            if (fresh || held?.key !== key || !held.child.alive) {
              const previous = held;
              held = take(command, key, fresh);
              park(previous);
            }
            return held.child;
          },
        });
      } catch (error) {
        // The process may be halfway through a request.
        if (held) end(held.child);
        throw error;
      } finally {
        signal?.removeEventListener('abort', abort);
        park(held);
        release();
      }
    },
    async close() {
      closed ??= new DOMException('The runner was closed', 'AbortError');
      await Promise.all([...started].map((child) => child.kill(closed)));
    },
  };
}
