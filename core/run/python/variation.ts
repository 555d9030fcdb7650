// Finds out whether a result that differs from what is written is the same on every run.
import { keepWildcards } from '../../compare/keep-wildcards.js';
import type { Settings } from '../../model/index.js';
import { RunnerError } from '../errors.js';
import type { Job, Outcome } from '../language-runner.js';
import type { Environment } from './environment.js';
import { exchange, requestFor } from './exchange.js';
import { namesOf } from './names.js';
import type { Event, Ran, Source } from './protocol.js';
import type { Mismatch } from './record.js';
import type { Scope } from './scopes.js';

/**
 * How many probes a result gets if its code touches a source. The first two steer `random` to its extremes. Nothing
 * steers the order of a set, and two items keep theirs through eight probes one time in 256.
 */
const probesFor: Readonly<Record<Source, number>> = { zone: 2, clock: 4, chance: 8, hash: 8 };
const sourceNames: Readonly<Record<Source, string>> = {
  chance: 'chance',
  clock: 'the clock',
  zone: 'the time zone',
  hash: 'the hash seed',
};
/** In the notation of POSIX, which needs no database: far east and far west, and off the full hour. */
const zones = ['EAST-13:45', 'WEST+11:30'];
/** Watching makes the first probe slower than the true run. */
const slowdown = 3;

const isSeedPinned = (): boolean => /^\d+$/.test(process.env.PYTHONHASHSEED ?? '');

/** All that a mismatch was judged by in some run, but for what its wildcards stand for. */
function resultOf({ printed, value, error, observations }: Ran, { claim, outcome }: Mismatch): string {
  const texts =
    claim === undefined
      ? [printed, value, error?.message]
      : (observations[claim] ?? []).flatMap((each) => [each.printed, each.value?.repr, each.error?.message]);
  const [want, flags] = [outcome.failure?.expected ?? '', outcome.flags ?? new Set<string>()];
  return JSON.stringify(texts.map((text) => text && keepWildcards(want, text.replace(/\n$/, ''), flags)));
}

/** Runs scopes in a process of their own, with another clock, zone, hash seed and luck. */
async function probe(
  { analysis, slot }: Job,
  environment: Environment,
  scopes: readonly Scope[],
  number: number,
): Promise<Map<number, Ran>> {
  const { timeZone, timeout } = analysis.project.settings;
  const { command, request } = environment;
  const env = {
    ...command.env,
    TZ: timeZone ?? zones[number % 2]!,
    ...(isSeedPinned() ? {} : { PYTHONHASHSEED: String(number + 1) }),
  };
  const child = slot.child({ ...command, env }, { fresh: true });
  const seen = new Map<number, Ran>();
  const note = (event: Event): boolean => {
    if (event.type === 'ran') seen.set(event.step, event);
    return false;
  };
  const asked = requestFor({ command, request: { ...request, showsValues: false, probe: number } }, scopes, true);
  try {
    await exchange(child, command.file, asked, { timeout: timeout * slowdown, note });
  } catch (error) {
    // The true run has had its say on the interpreter.
    if (!(error instanceof RunnerError)) throw error;
  }
  await child.kill();
  return seen;
}

/**
 * Whether a result is the one that is written, in another notation, as `np.float64(0.5)` for `0.5`. Its author saw the
 * same value, and an update records no other, so it needs no probe.
 */
function isRespelt({ outcome: { failure } }: Mismatch): boolean {
  const bare = (text: string): string => text.replace(/\b[\w.]+\(|[()\s]/g, '');
  return (
    failure?.expected !== undefined &&
    bare(failure.expected) !== '' &&
    bare(failure.expected) === bare(failure.actual ?? '')
  );
}

function suspects({ outcome }: Mismatch, sources: readonly Source[], { timeZone }: Settings): Source[] {
  // Only strings and bytes get their hash from the seed.
  const showsText = /\p{L}/u.test(
    (outcome.failure?.actual ?? 'text').replace(/\b(?:True|False|None|array|np\.\w+|\w+=)/g, ''),
  );
  const isFree = { clock: true, chance: true, zone: timeZone === undefined, hash: showsText && !isSeedPinned() };
  return (Object.keys(sourceNames) as Source[]).filter((source) => isFree[source] && sources.includes(source));
}

const asUnchecked = ({ example, claim, reached, values }: Outcome, reason: string): Outcome => ({
  example,
  claim,
  verdict: 'unchecked',
  reason,
  withheld: reason,
  reached,
  values,
});

/** Whether a step has started a program, or uses a name that holds what one has answered. */
function restsOnProgram({ scope, ran }: Mismatch, seen: ReadonlyMap<number, Ran>): boolean {
  const answers = new Set<string>();
  for (const { request } of scope.steps) {
    const { free, bound } = namesOf(request.source);
    const rests = seen.get(request.id)?.startsProgram === true || [...free].some((name) => answers.has(name));
    if (request.id === ran.step) return rests;
    for (const name of bound) answers[rests ? 'add' : 'delete'](name);
  }
  return false;
}

function asVarying({ outcome, scope }: Mismatch, sources: readonly Source[]): Outcome {
  const names = sources.map((source) => sourceNames[source]);
  // Code that touches nearly everything gives no hint of what it depends on.
  const cause = names.length > 0 && names.length < 3 ? `with ${names.join(' or ')}` : 'from run to run';
  const advice = sources.includes('zone') && !sources.includes('clock') ? '; the setting `timeZone` pins the zone' : '';
  const reason = `its result varies ${cause}${advice}`;
  const { claim, failure } = outcome;
  if (claim || scope.standing === 'uncollected') return asUnchecked(outcome, reason);
  const message = `${failure!.message}. The result varies ${cause}`;
  return { ...outcome, failure: { ...failure!, message }, accept: undefined, withheld: reason };
}

/**
 * The outcomes that mismatches get instead, if their results vary. None is updated, and only a prompt that is held to
 * the standard of a runner still fails.
 */
export async function varyingOutcomes(
  job: Job,
  environment: Environment,
  scopes: readonly Scope[],
  all: readonly Mismatch[],
): Promise<Outcome[]> {
  const mismatches = all.filter((mismatch) => !isRespelt(mismatch));
  if (mismatches.length === 0) return [];

  const outcomes: Outcome[] = [];
  // A probe repeats the run from its start, since a docstring may count on the state that those before it leave.
  const last = Math.max(...mismatches.map(({ scope }) => scope.id));
  const first = await probe(job, environment, scopes.slice(0, last + 1), 0);
  let open = mismatches.flatMap((mismatch) => {
    const again = first.get(mismatch.ran.step);
    if (!again) return [];
    if (mismatch.scope.standing === 'uncollected' && restsOnProgram(mismatch, first)) {
      outcomes.push(asUnchecked(mismatch.outcome, 'its result comes from another program on this machine'));
      return [];
    }
    const above = mismatch.scope.steps.map(({ request }) => request.id).filter((id) => id <= again.step);
    const { settings } = job.analysis.project;
    const own = suspects(mismatch, again.sources, settings);
    const sources = suspects(
      mismatch,
      above.flatMap((id) => first.get(id)?.sources ?? []),
      settings,
    );
    const varying = asVarying(mismatch, own.length > 0 ? own : sources);
    const result = resultOf(mismatch.ran, mismatch);
    if (resultOf(again, mismatch) === result) return [{ mismatch, sources, result, varying }];
    outcomes.push(varying);
    return [];
  });
  for (let number = 1; ; number++) {
    open = open.filter(({ sources }) => sources.some((source) => probesFor[source] > number));
    if (open.length === 0) return outcomes;
    const end = Math.max(...open.map(({ mismatch }) => mismatch.scope.id));
    const seen = await probe(job, environment, scopes.slice(0, end + 1), number);
    open = open.filter(({ mismatch, result, varying }) => {
      const again = seen.get(mismatch.ran.step);
      const varies = again !== undefined && resultOf(again, mismatch) !== result;
      if (varies) outcomes.push(varying);
      return again !== undefined && !varies;
    });
  }
}
