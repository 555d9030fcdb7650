import { syncBuiltinESMExports } from 'node:module';
import type { Conditions, Event, Noticed, Source } from '../../core/run/javascript/protocol.js';
import { steerChance } from './chance.js';
import { onWallClock, pinClock, shiftClock, watchZone } from './clock.js';
import { createPatcher } from './patch.js';
import { setTraps } from './traps.js';

/** The conditions of one plan, while they hold. */
export interface Applied {
  enterScope(): void;
  notice(this: void, source: Source): void;
  /** Hears every event, and adds to a failure what was noticed on the way to it. */
  annotate(event: Event): Event;
  undo(): void;
}

const { getOwnPropertyDescriptor } = Reflect;
const { env } = process;
const identityOf = (name: string): unknown => {
  const descriptor = getOwnPropertyDescriptor(globalThis, name);
  return descriptor?.get ?? descriptor?.value;
};
/** Node has the names of these, and little or nothing behind them. */
const stubs = ['navigator', 'localStorage', 'sessionStorage'].map((name) => ({ name, identity: identityOf(name) }));

/** Without a setting or a trial this changes nothing, so a passing run does not pay for it. */
export function applyConditions({ timeZone, clock, trial, traps = [] }: Conditions): Applied {
  const patcher = createPatcher();
  const used = { statement: new Set<Source>(), scope: new Set<Source>(), file: new Set<Source>() };
  const trapped = new Set<string>();
  let namesDate = false;
  let onStatement: ((startsScope: boolean) => void) | undefined;
  function notice(source: Source): void {
    used.statement.add(source);
    used.scope.add(source);
    used.file.add(source);
  }

  const [zone, ownZone] = [timeZone ?? trial?.timeZone, env.TZ];
  if (zone !== undefined) env.TZ = zone;
  if (clock !== undefined) pinClock(patcher, clock);
  if (trial) {
    if (clock === undefined) shiftClock(patcher, trial.clock, notice, () => (namesDate = true));
    if (timeZone === undefined) watchZone(patcher, notice);
    onStatement = steerChance(patcher, trial.chance, notice);
    syncBuiltinESMExports();
  }
  setTraps(patcher, traps, (path) => trapped.add(path));

  const noticed = (actual?: string): Noticed => ({
    sources: trial && { statement: [...used.statement], scope: [...used.scope], file: [...used.file] },
    wallClock: actual === undefined ? undefined : onWallClock(actual),
    namesDate,
    trapped: [...trapped],
    stubs: stubs.filter(({ name, identity }) => identity && identityOf(name) === identity).map(({ name }) => name),
  });

  return {
    notice,
    enterScope() {
      used.scope.clear();
      trapped.clear();
      namesDate = false;
      onStatement?.(true);
    },
    annotate(event) {
      if (event.type === 'at' && trial) {
        used.statement.clear();
        onStatement?.(false);
      }
      if (event.type === 'threw') return { ...event, noticed: noticed() };
      if (event.type !== 'judged' || (!trial && event.judgement.verdict !== 'failed')) return event;
      return { ...event, noticed: noticed(event.judgement.actual) };
    },
    undo() {
      patcher.undo();
      if (trial) syncBuiltinESMExports();
      if (zone === undefined) return;
      if (ownZone === undefined) delete env.TZ;
      else env.TZ = ownZone;
    },
  };
}
