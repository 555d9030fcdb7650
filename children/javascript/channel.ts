import { readSync, writeSync } from 'node:fs';
import type { Event, Plan } from '../../core/run/javascript/protocol.js';

// Both directions block: an event must be out before the example that hangs starts, and while the process waits for a
// plan, nothing that an earlier one left behind may run.
const [requests, answers] = [3, 4];
const { parse, stringify } = JSON;
const pause = new Int32Array(new SharedArrayBuffer(4));

function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'EAGAIN' && code !== 'EINTR') return 0;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}

export function send(event: Event): void {
  const bytes = Buffer.from(`${stringify(event)}\n`);
  for (let sent = 0, count = 1; sent < bytes.length && count > 0; sent += count) {
    count = blocking(() => writeSync(answers, bytes, sent));
  }
}

/** Undefined once the parent has closed the channel. It sends a plan only when the one before is done. */
export function receive(): Plan | undefined {
  const chunks: Buffer[] = [];
  while (chunks.at(-1)?.at(-1) !== 10) {
    const chunk = Buffer.allocUnsafe(65_536);
    const count = blocking(() => readSync(requests, chunk));
    if (count === 0) return undefined;
    chunks.push(chunk.subarray(0, count));
  }
  return parse(Buffer.concat(chunks).toString()) as Plan;
}
