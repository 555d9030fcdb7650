import type { Source, Trial } from '../../core/run/javascript/protocol.js';
import type { Method, Patcher } from './patch.js';

type Notice = (source: Source) => void;

const RealDate = Date;
const elapsed = performance.now.bind(performance);
const day = 86_400_000;
/** The clock of a trial runs fast, so that a duration that was measured with it changes too. */
const rate = 1.1;

/** Makes the clock stand at a moment. */
export function pinClock(patcher: Patcher, moment: string): void {
  const time = RealDate.parse(moment);
  replaceClock(patcher, { now: () => time });
}

/** Sets the clock as a trial asks, and notices every reading. */
export function shiftClock(patcher: Patcher, setting: Trial['clock'], notice: Notice, noticeDate: () => void): void {
  const start = elapsed();
  let base = typeof setting === 'string' ? RealDate.parse(setting) : RealDate.now();
  replaceClock(patcher, {
    now() {
      notice('clock');
      return Math.floor(base + (elapsed() - start) * rate);
    },
    onDate(time) {
      noticeDate();
      if (typeof setting === 'number' && !Number.isNaN(time)) base = time + setting * day;
    },
  });
  patcher.wrap(performance, 'now', (call) => (notice('clock'), (call() as number) * rate + day));
  for (const [target, key] of [
    [process.hrtime, 'bigint'],
    [process, 'hrtime'],
    [process, 'uptime'],
  ] as const) {
    patcher.wrap(target, key, (call, values) => (notice('clock'), call(...values)));
  }
}

interface Clock {
  now(this: void): number;
  /** Hears of each date that the code spells out. */
  onDate?(this: void, time: number): void;
}

const isSpeltOut = (values: readonly unknown[]): boolean => values.length > 1 || typeof values[0] === 'string';

function replaceDate(patcher: Patcher, handler: ProxyHandler<DateConstructor>): void {
  const value = new Proxy(Date, handler);
  patcher.define(globalThis, 'Date', { value });
  patcher.define(RealDate.prototype, 'constructor', { value });
}

function replaceClock(patcher: Patcher, { now, onDate }: Clock): void {
  patcher.wrap(RealDate, 'now', now);
  replaceDate(patcher, {
    apply: () => String(new RealDate(now())),
    construct(target, values, subclass) {
      const date = Reflect.construct(target, values.length === 0 ? [now()] : values, subclass) as Date;
      if (isSpeltOut(values)) onDate?.(RealDate.prototype.getTime.call(date));
      return date;
    },
  });

  const formats = Intl.DateTimeFormat.prototype;
  const formatOf = Reflect.getOwnPropertyDescriptor(formats, 'format')!.get as (this: unknown) => Method;
  patcher.wrap(formats, 'formatToParts', (call, [date = now()]) => call(date));
  patcher.define(formats, 'format', {
    get() {
      const format = formatOf.call(this);
      return (date: unknown = now()) => format(date);
    },
  });
  replaceTemporalClock(patcher, now);
}

/** As much of `Temporal` as its clock takes. */
interface Temporal {
  readonly Now: { timeZoneId(): string };
  readonly Instant: {
    fromEpochMilliseconds(time: number): { toZonedDateTimeISO(zone: unknown): Record<string, Method> };
  };
}

const temporal = (): Temporal | undefined => (globalThis as { Temporal?: Temporal }).Temporal;

function replaceTemporalClock(patcher: Patcher, now: () => number): void {
  const { Now, Instant } = temporal() ?? {};
  if (!Now || !Instant) return;
  const zoned = (zone: unknown = Now.timeZoneId()): Record<string, Method> =>
    Instant.fromEpochMilliseconds(now()).toZonedDateTimeISO(zone);
  patcher.wrap(Now, 'instant', () => Instant.fromEpochMilliseconds(now()));
  patcher.wrap(Now, 'zonedDateTimeISO', (_, [zone]) => zoned(zone));
  for (const kind of ['DateTime', 'Date', 'Time']) {
    patcher.wrap(Now, `plain${kind}ISO`, (_, [zone]) => zoned(zone)[`toPlain${kind}`]!());
  }
}

/** The methods of a date that speak of local time. */
const localMethod = /^[gs]et(?!UTC|Time$|Milliseconds)|^to(?!ISO|UTC|GMT)\w*String$/;

/** Notices every use of the machine's time zone. */
export function watchZone(patcher: Patcher, notice: Notice): void {
  const methods = Object.getOwnPropertyNames(RealDate.prototype).filter((key) => localMethod.test(key));
  const watched: [object, string][] = [
    ...methods.map((key): [object, string] => [RealDate.prototype, key]),
    [RealDate, 'parse'],
    [temporal()?.Now ?? {}, 'timeZoneId'],
  ];
  for (const [target, key] of watched) patcher.wrap(target, key, (call, values) => (notice('zone'), call(...values)));
  replaceDate(patcher, {
    construct(target, values, subclass) {
      if (isSpeltOut(values)) notice('zone');
      return Reflect.construct(target, values, subclass) as Date;
    },
  });
  const value = new Proxy(Intl.DateTimeFormat, {
    apply: (target, self, values) => (notice('zone'), Reflect.apply(target, self, values) as object),
    construct: (target, values, subclass) => (notice('zone'), Reflect.construct(target, values, subclass) as object),
  });
  patcher.define(Intl, 'DateTimeFormat', { value });
}

/** Text with each instant in it as the clock on the wall shows it. */
export const onWallClock = (text: string): string =>
  text.replace(/\d{4}-\d\d-\d\dT[\d:.]{12}Z| GMT[+-]\d{4}(?: \([^()]*\))?/g, (instant) =>
    instant.startsWith(' ') ? '' : String(new RealDate(instant)).replace(/ GMT.*/, ''),
  );
