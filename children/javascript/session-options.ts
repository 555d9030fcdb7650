import type { Event } from '../../core/run/javascript/protocol.js';

export interface SessionOptions {
  send(this: void, event: Event): void;
  onFlood(this: void): void;
  /** Shows what examples print, besides capturing it. */
  echo?(this: void, text: string): unknown;
  /** The tasks to stop before, under the debugger. */
  readonly stops?: ReadonlySet<number>;
}
