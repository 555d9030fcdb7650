import type { Plan, Source } from '../../core/run/javascript/protocol.js';
import type { Activity } from './activity.js';
import type { HostModule, Modules } from './modules.js';
import type { Output } from './output.js';
import type { SessionOptions } from './session-options.js';

/** What the examples of one file run with. */
export interface FileRun extends SessionOptions {
  readonly plan: Plan;
  readonly modules: Modules;
  readonly host: HostModule | undefined;
  readonly output: Output;
  readonly activity: Activity;
  /** Notes that a trial has changed a source. */
  notice(this: void, source: Source): void;
}
