// Varies: whether a mismatch depends on the clock, the time zone, chance or a timer.
import type { Judged, Provisional, Transcript } from './outcomes.js';
import type { Planned } from './plan.js';
import type { Plan, Source, Trial } from './protocol.js';

/** Far to either side of Greenwich, so that one of them is on another day, and with summer time in opposite halves. */
const [east, west] = ['Pacific/Chatham', 'America/Adak'];
/** They differ in every part, the day of the week and the leap year included. */
const [past, future] = ['1997-03-05T04:17:23.123Z', '2060-10-23T21:48:51.876Z'];

interface Step {
  readonly trial: Trial;
  /** Whether it could tell more of a mismatch that has repeated so far. */
  isUseful(this: void, evidence: Evidence): boolean;
}

const steps: readonly Step[] = [
  { trial: { timeZone: east, clock: past, chance: 'low' }, isUseful: () => true },
  {
    trial: { timeZone: west, clock: future, chance: 'high' },
    // A reading of the clock while the module loads has had its other value.
    isUseful: ({ finding, near, far }) =>
      finding === 'unknown' || near.size > 0 || far.has('chance') || far.has('zone'),
  },
  // `isToday(date)` holds on one day only.
  ...[0, -1, 1].map((clock): Step => ({
    trial: { timeZone: west, clock, chance: 'anywhere' },
    isUseful: ({ near, namesDate }) => near.has('clock') && namesDate,
  })),
  ...Array<Step>(10).fill({
    trial: { timeZone: east, clock: past, chance: 'anywhere' },
    isUseful: ({ near }) => near.has('chance'),
  }),
];

/** What the trials showed of one mismatch. */
export interface Evidence {
  /** `wall-clock`: the same local time in every zone. `unknown`: no trial got as far. */
  finding: 'repeats' | 'wall-clock' | 'varies' | 'unknown';
  /** What its own scope used. */
  readonly near: Set<Source>;
  /** What was used since the module began to load. */
  readonly far: Set<Source>;
  namesDate: boolean;
  /** Whether it held in a trial. */
  hasHeld: boolean;
  /** The likeliest causes, if it varies. */
  causes: readonly Source[];
}

const keyOf = ({ task, check }: Judged): string => `${task}:${check}`;
const textOf = ({ judgement }: Judged): string | undefined => judgement.accept ?? judgement.actual;
const namesZone = /\dT[\d:.]+(?:Z|[+-]\d)|\b(?:GMT|UTC)\b|\d{12}/;

/** A plan as far as the last of some tasks. What comes before may leave state in the module, so it stays. */
function upTo(plan: Plan, last: number): Plan {
  const scopes = plan.scopes
    .filter(({ tasks }) => tasks[0]!.id <= last)
    .map((scope) => ({ ...scope, tasks: scope.tasks.filter(({ id, role }) => id <= last || role === 'teardown') }));
  return { ...plan, scopes };
}

/** @param run runs a plan in a process that has run no other file */
export async function gatherEvidence(
  { plan, tasks }: Planned,
  mismatches: readonly Judged[],
  run: (plan: Plan) => Promise<Transcript>,
): Promise<Map<Judged, Evidence>> {
  const all = new Map(
    mismatches.map((each): [Judged, Evidence] => [
      each,
      { finding: 'unknown', near: new Set(), far: new Set(), namesDate: false, hasHeld: false, causes: [] },
    ]),
  );
  for (const { trial, isUseful } of steps) {
    const open = [...all].filter(([, evidence]) => evidence.finding !== 'varies' && isUseful(evidence));
    if (open.length === 0) continue;
    const part = upTo(plan, Math.max(...open.map(([{ task }]) => task)));
    const { events, lost } = await run({ ...part, conditions: { ...plan.conditions, trial } });
    const seen = new Map(events.flatMap((event) => (event.type === 'judged' ? [[keyOf(event), event]] : [])));
    for (const [first, evidence] of open) {
      const again = seen.get(keyOf(first));
      if (again) weigh(evidence, first, again, tasks[first.task]!.checks[first.check]!.text);
    }
    if (lost) break;
  }
  return all;
}

function weigh(evidence: Evidence, first: Judged, again: Judged, expected: string): void {
  const { statement = [], scope = [], file = [] } = again.noticed?.sources ?? {};
  for (const source of scope) evidence.near.add(source);
  for (const source of file) evidence.far.add(source);
  evidence.namesDate ||= again.noticed?.namesDate === true;
  const hasFailed = again.judgement.verdict === 'failed';
  if (hasFailed && textOf(again) === textOf(first)) {
    if (evidence.finding === 'unknown') evidence.finding = 'repeats';
  } else if (hasFailed && again.noticed?.wallClock === first.noticed?.wallClock && !namesZone.test(expected)) {
    evidence.finding = 'wall-clock';
  } else {
    evidence.finding = 'varies';
    evidence.hasHeld = !hasFailed;
    evidence.causes = [statement, scope, file].find((sources) => sources.length > 0) ?? [];
  }
}

const words: Record<Source, { readonly name: string; readonly pin?: string }> = {
  clock: { name: 'the clock', pin: '`javascript.clock`' },
  zone: { name: 'the time zone', pin: '`timeZone`' },
  chance: { name: 'chance' },
  timer: { name: 'the time that passes between its statements' },
};

function describe(causes: readonly Source[]): string {
  if (causes.length === 0) return 'varies from run to run';
  const used = Object.entries(words).flatMap(([source, each]) => (causes.includes(source as Source) ? [each] : []));
  const pins = used.flatMap(({ pin }) => pin ?? []);
  const advice =
    pins.length > 1
      ? `; the settings ${pins.join(' and ')} pin them`
      : pins[0]
        ? `; the setting ${pins[0]} pins it`
        : '';
  return `varies with ${used.map(({ name }) => name).join(' or ')}${advice}`;
}

/** Outcomes of a plan in the light of the trials that their mismatches ask for. */
export async function weighed(
  planned: Planned,
  outcomes: readonly Provisional[],
  run: (plan: Plan) => Promise<Transcript>,
): Promise<Provisional[]> {
  const evidence = await gatherEvidence(
    planned,
    outcomes.flatMap(({ judged }) => judged ?? []),
    run,
  );
  return outcomes.map((each) => (each.judged ? withEvidence(each, evidence.get(each.judged)!) : each));
}

/** The outcome of a mismatch, in the light of the trials. */
export function withEvidence(outcome: Provisional, { finding, near, causes }: Evidence): Provisional {
  const withholding = (withheld: string): Provisional =>
    outcome.accept === undefined ? outcome : { ...outcome, accept: undefined, withheld };
  if (finding === 'unknown') return withholding('a second run did not get as far, so its result is not confirmed');
  if (finding === 'wall-clock') return withholding(`its text ${describe(['zone'])}`);
  if (finding === 'repeats') {
    // A rare event is `false` in every trial.
    const used = (['clock', 'chance'] as const).find((source) => near.has(source));
    const isOneBit = /^(?:true|false)$/.test(outcome.accept ?? '');
    return used && isOneBit ? withholding(`it uses ${words[used].name}, and a boolean can repeat by luck`) : outcome;
  }
  const why = `its result ${describe(causes)}`;
  const { example, failure } = outcome;
  if (example.kind === 'block')
    return {
      ...outcome,
      verdict: 'unchecked',
      reason: why,
      failure: undefined,
      accept: undefined,
      withheld: why,
    };
  const message = `${failure!.message}. The result ${describe(causes)}`;
  return { ...outcome, failure: { ...failure!, message }, accept: undefined, withheld: why };
}
