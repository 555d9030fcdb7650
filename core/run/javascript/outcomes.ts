import type { Node } from 'oxc-parser';
import { countedIn } from '../../examples/summary.js';
import type { Analysis, Claim, Failure } from '../../model/index.js';
import { indexLines, type LineIndex } from '../../text/lines.js';
import type { Span } from '../../text/span.js';
import type { ChildLost } from '../errors.js';
import { brief, lostFailure, mismatch } from '../failures.js';
import type { Outcome } from '../language-runner.js';
import {
  isOwn,
  needsArguments,
  needsBrowser,
  needsServer,
  placeholderIn,
  readsArguments,
  showsFailedFetch,
} from './context.js';
import {
  aliasFault,
  judgeError,
  loadFault,
  messageLength,
  type Circumstances,
  type Fault,
  type Lacking,
} from './errors.js';
import { findEarlierThrow, trace, type Gap, type History, type Trace } from './knock-on.js';
import { flagsOf, type Planned, type PlannedTask } from './plan.js';
import type { Event, Noticed, Thrown } from './protocol.js';
import { reachedIn } from './reached.js';
import { offsetInStack, withStack } from './stack.js';
import { statementAt } from './statements.js';
import type { Unit } from './unit.js';

/** What one process said of a plan, and how it ended if it did not finish. */
export interface Transcript {
  readonly events: readonly Event[];
  readonly lost?: ChildLost | undefined;
}

export type Judged = Extract<Event, { type: 'judged' }>;

/** An outcome with what a further run could tell about it. */
export interface Provisional extends Outcome {
  /** The mismatch that it rests on. */
  readonly judged?: Judged | undefined;
  /** Whether it fails for a reason that no earlier file of its process can have caused. */
  readonly isCertain?: boolean | undefined;
}

type Verdict = Omit<Provisional, 'example' | 'claim' | 'flags'>;

/** Whether the claim on the statement at an offset trails off. */
const isShownAsEndless = ({ example }: Unit, offset: number): boolean =>
  countedIn(example).some(
    (claim) =>
      claim && claim.subject.start <= offset && offset < claim.subject.end && /(?:\.{3}|…)$/.test(claim.want.text),
  );

/** The outcomes of the examples that a transcript speaks of. */
export function outcomesOf(
  analysis: Analysis,
  scopes: readonly (readonly Unit[])[],
  { plan, tasks }: Planned,
  { events, lost }: Transcript,
): Provisional[] {
  const outcomes = new Map<object, Provisional>();
  const ran = new Set<Unit>();
  const stoppedAt = new Map<Unit, number>();
  const passedOver = new Set<Node>();
  /** The tasks that went on after an error which turned out to be a failure. What they said then does not count. */
  const ended = new Set<number>();
  const scopeOf = new Map(scopes.flatMap((scope) => scope.map((unit) => [unit, scope])));
  const lackings = new Map<readonly Unit[], Lacking>();
  const values = new Map<Unit, Map<number, { span: Span; text: string }>>();
  const causes = new Set<string>();
  const outcomeOf = ({ example }: Unit, claim: Claim | undefined): Outcome | undefined =>
    outcomes.get(claim ?? example);
  const hasFailed = (unit: Unit): boolean =>
    countedIn(unit.example).some((claim) => outcomeOf(unit, claim)?.verdict === 'failed');
  const historyOf = (unit: Unit): History => ({ scope: scopeOf.get(unit)!, ran, stoppedAt, passedOver, hasFailed });
  let index: LineIndex | undefined;
  const lineOf = ({ example }: Unit): number =>
    (index ??= indexLines(analysis.text)).positionAt(example.span.start).line;

  function circumstancesOf(unit: Unit, offset: number, noticed: Noticed | undefined): Circumstances {
    const scope = scopeOf.get(unit)!;
    return { plan, unit, offset, scope, lacking: lackings.get(scope), noticed };
  }

  function add({ example }: Unit, claim: Claim | undefined, verdict: Verdict): void {
    outcomes.set(claim ?? example, { example, claim, flags: flagsOf(analysis, example), ...verdict });
  }

  function addRest(unit: Unit, verdict: Verdict): void {
    for (const claim of countedIn(unit.example)) if (!outcomeOf(unit, claim)) add(unit, claim, verdict);
  }

  /** Of the examples with one cause, the first reports it. */
  function verdictOn({ message, cause, unready }: Fault, span: Span, thrown?: Thrown): Verdict {
    const isCertain = unready !== undefined;
    if (cause !== undefined && causes.has(cause))
      return unready ? { verdict: 'unchecked', reason: unready } : { verdict: 'failed', reason: message };
    if (cause !== undefined) causes.add(cause);
    const detail = thrown && !isCertain ? withStack(analysis, tasks, thrown) : undefined;
    return { verdict: 'failed', failure: { kind: 'error', span, message, detail, cause }, reason: unready, isCertain };
  }

  function verdictOnGap({ unit: other, name, verb }: Gap, { example }: Unit): Verdict {
    const fate = ran.has(other) ? 'did not run to its end' : 'was not run';
    const reason = `the example on line ${lineOf(other)}, which ${verb} \`${name}\`, ${fate}`;
    return { verdict: hasFailed(other) && example.kind === 'prompt' ? 'failed' : 'unchecked', reason, isCertain: true };
  }

  /** The verdict that takes the place of a failure which follows from something that the statement had to do without. */
  function excused(circumstances: Circumstances, { names, gap }: Trace, isOwnFailure: boolean): Verdict | undefined {
    const { unit, offset, scope, noticed } = circumstances;
    if (gap) return verdictOnGap(gap, unit);
    const stub = noticed?.stubs.find((name) => names.has(name) && !scope.some(({ defined }) => defined.has(name)));
    if (stub !== undefined && isOwnFailure) return { verdict: 'unchecked', reason: needsBrowser(stub) };
    if (readsArguments(unit, offset)) return { verdict: 'unchecked', reason: needsArguments };
    // Without a definition, `_` is the last value.
    const alias = names.has('_') ? aliasFault(analysis, circumstances, '_') : undefined;
    return alias && verdictOn(alias, spanAt(unit, offset));
  }

  function onJudged({ unit }: PlannedTask, judged: Judged): void {
    const { verdict, reason, actual = '', accept, message, withheld } = judged.judgement;
    const claim = countedIn(unit.example)[judged.check];
    if (verdict !== 'failed') return add(unit, claim, { verdict, reason, accept });
    const offset = claim?.subject.start ?? lastOffset(unit);
    const traced = trace(historyOf(unit), unit, offset);
    const excuse = excused(circumstancesOf(unit, offset, judged.noticed), traced, true);
    if (excuse) return add(unit, claim, excuse);
    if (showsFailedFetch(actual)) return add(unit, claim, { verdict: 'unchecked', reason: needsServer });

    const plain = mismatchOf(unit, claim, actual);
    const failure = message ? { ...plain, message } : plain;
    const above = accept === undefined ? undefined : findEarlierThrow(historyOf(unit), unit, traced.names);
    const update = above
      ? { withheld: `the example on line ${lineOf(above)} threw, and this result may follow from that` }
      : { accept, withheld };
    add(unit, claim, { verdict, failure, judged, ...update });
  }

  /** Puts a failure on the claim that it cut off, else on the last one, and leaves the other unreached claims unchecked. */
  function stop(unit: Unit, offset: number, verdict: Verdict): void {
    const claims = countedIn(unit.example);
    const open = claims.filter((claim) => !outcomeOf(unit, claim));
    const isFree = (claim: Claim | undefined): boolean => outcomeOf(unit, claim)?.verdict !== 'failed';
    const carriers = [...open.filter((claim) => !claim || claim.subject.end > offset), ...open];
    if (verdict.verdict === 'failed') carriers.push(...claims.filter(isFree).reverse(), claims.at(-1));
    if (carriers.length > 0) add(unit, carriers[0], verdict);
    addRest(unit, { verdict: 'unchecked', reason: verdict.reason ?? 'an error ended its block before it was reached' });
    stoppedAt.set(unit, offset);
  }

  function passOver(unit: Unit, statement: Node, verdict: Verdict): void {
    passedOver.add(statement);
    for (const claim of countedIn(unit.example))
      if (claim && statement.start <= claim.subject.start && claim.subject.end <= statement.end)
        add(unit, claim, verdict);
  }

  function verdictOnError(unit: Unit, offset: number, thrown: Thrown, noticed: Noticed | undefined): Verdict {
    const { unknownName, description } = thrown;
    const circumstances = circumstancesOf(unit, offset, noticed);
    // Imports run first, so one that fails leaves the names above it without a value too.
    const early = /^ReferenceError: Cannot access '(.+)' before initialization$/.exec(description)?.[1];
    const cutOff = circumstances.scope.find((each) => stoppedAt.has(each) && each.declared.has(early ?? ''));
    if (cutOff) return verdictOnGap({ unit: cutOff, name: early!, verb: 'declares' }, unit);

    const traced = trace(historyOf(unit), unit, offset, unknownName);
    const excuse = thrown.isOnLoad ? undefined : excused(circumstances, traced, isOwn(thrown));
    if (excuse) return excuse;
    const placeholder = isOwn(thrown) || thrown.isOnLoad ? undefined : placeholderIn(traced.statements);
    if (placeholder !== undefined)
      return { verdict: 'unchecked', reason: `it passes \`${placeholder}\`, which is a placeholder` };
    const span = spanAt(unit, offset);
    if (thrown.isAssertion) {
      const message = `The assertion fails: ${brief(description, messageLength)}`;
      return {
        verdict: 'failed',
        failure: { kind: 'mismatch', span, message, detail: withStack(analysis, tasks, thrown) },
      };
    }
    const fault = judgeError(analysis, circumstances, thrown);
    if ('reason' in fault) return { verdict: 'unchecked', reason: fault.reason };
    const verdict = { ...verdictOn(fault, span, thrown), fill: fillFor(unit, offset, thrown) };
    return unknownName === undefined ? verdict : { ...verdict, isCertain: true };
  }

  /** Nothing of the file can run. One example reports the cause. */
  function failAll(verdict: (span: Span) => Verdict, unready?: string): void {
    const units = tasks.map(({ unit }) => unit).filter((unit) => !ran.has(unit));
    const [first = tasks.at(-1)!.unit] = units;
    add(first, countedIn(first.example)[0], verdict(spanAt(first, 0)));
    const rest: Verdict = unready
      ? { verdict: 'unchecked', reason: unready }
      : { verdict: 'failed', reason: 'its module or its set-up failed' };
    for (const unit of units) addRest(unit, rest);
  }

  let hasTeardownFailed = false;
  function onSettingFailed({ role, unit }: PlannedTask, verdict: (span: Span) => Verdict): void {
    if (role === 'setup') return failAll(verdict);
    if (!hasTeardownFailed) stop(unit, Infinity, verdict(spanAt(unit, lastOffset(unit))));
    hasTeardownFailed = true;
  }

  let last: Extract<Event, { type: 'at' }> | undefined;
  for (const event of events) {
    if (event.type === 'unloadable') {
      const fault = loadFault(analysis, 'The module does not load: ', event.thrown);
      failAll((span) => verdictOn(fault, span, event.thrown), fault.unready);
    }
    if (!('task' in event)) continue;
    const task = tasks[event.task]!;
    const { unit, role, checks } = task;
    if (event.type === 'at') last = event;
    if (ended.has(event.task)) continue;
    if (role === 'setup' || role === 'teardown') {
      if (event.type !== 'threw') continue;
      const message = `The setting \`javascript.${role}\` fails: ${brief(event.thrown.description, messageLength)}`;
      onSettingFailed(task, (span) => verdictOn({ message, cause: message }, span, event.thrown));
    } else if (event.type === 'at') ran.add(unit);
    else if (event.type === 'lacking') lackings.set(scopeOf.get(unit)!, event);
    else if (event.type === 'judged') onJudged(task, event);
    else if (event.type === 'threw') {
      const offset = (event.isLate ? offsetInStack(task, event.thrown) : undefined) ?? event.offset;
      const verdict = verdictOnError(unit, offset, event.thrown, event.noticed);
      if (event.goesOn && verdict.verdict === 'unchecked') passOver(unit, statementAt(unit, offset)!, verdict);
      else stop(unit, offset, verdict);
      if (event.goesOn && stoppedAt.has(unit)) ended.add(event.task);
    } else if (event.type === 'value') {
      const span = unit.example.source.spanOf(event.start, Math.min(event.end, unit.example.source.text.length));
      values.set(unit, (values.get(unit) ?? new Map<number, never>()).set(span.start, { span, text: event.text }));
    } else
      addRest(
        unit,
        checks.length > 0 ? { verdict: 'unchecked', reason: 'it was never reached' } : { verdict: 'passed' },
      );
  }

  if (lost) {
    const failed =
      (subject?: string) =>
      (span: Span): Verdict => ({ verdict: 'failed', failure: lostFailure(span, lost, subject) });
    const task = last && tasks[last.task]!;
    if (!last || !task) failAll(failed('While it loaded, the module'));
    else if (task.role === 'setup' || task.role === 'teardown')
      onSettingFailed(task, failed(`The setting \`javascript.${task.role}\``));
    else if (lost.reason === 'flood' && isShownAsEndless(task.unit, last.offset))
      stop(task.unit, last.offset, { verdict: 'unchecked', reason: 'it prints without end, as its `...` shows' });
    else stop(task.unit, last.offset, failed()(spanAt(task.unit, last.offset)));
  }

  for (const { unit, role, checks } of tasks) {
    const claims = countedIn(unit.example);
    const first = outcomeOf(unit, claims[0]);
    if (role !== unit.example.kind || !first || !ran.has(unit)) continue;
    const mayHaveThrown = (claim: Claim | undefined, at: number): boolean =>
      checks[at]?.error !== undefined || (claim?.kind === 'assertion' && outcomeOf(unit, claim)?.verdict !== 'passed');
    const threw = claims.filter(mayHaveThrown).map((claim) => claim?.subject ?? { start: 0, end: Infinity });
    const reached = reachedIn(unit, stoppedAt.get(unit) ?? Infinity, [
      ...threw,
      ...unit.program!.body.filter((node) => passedOver.has(node)),
    ]);
    const shown = values.get(unit);
    outcomes.set(claims[0] ?? unit.example, { ...first, reached, values: shown && [...shown.values()] });
  }
  return [...outcomes.values()];
}

function mismatchOf({ example }: Unit, claim: Claim | undefined, actual: string): Failure {
  if (claim?.kind === 'assertion') {
    const message = `The assertion fails: ${brief(actual, messageLength)}`;
    return { kind: 'mismatch', span: claim.span, message, detail: actual.includes('\n') ? actual : undefined };
  }
  const want = (claim ?? (example.kind === 'prompt' ? example : undefined))!.want;
  return mismatch(want.text === '' ? (claim ?? example).span : want.spanOf(), want.text, actual);
}

/** An error as the text of a result that was left empty, unless it only shows that something is gone. */
function fillFor({ example }: Unit, offset: number, { description, isOnLoad }: Thrown): string | undefined {
  if (isOnLoad || /^ReferenceError|is not a (?:function|constructor)/.test(description)) return undefined;
  if (example.kind === 'prompt') return example.want.text === '' ? `Uncaught ${description}` : undefined;
  const claim = example.claims().find(({ subject }) => subject.start <= offset && offset < subject.end);
  return claim && claim.kind !== 'assertion' && claim.want.text === '' ? `throws ${description}` : undefined;
}

const lastOffset = ({ program }: Unit): number => program!.body.at(-1)?.start ?? 0;

function spanAt(unit: Unit, offset: number): Span {
  const node = statementAt(unit, offset);
  return node && !unit.shift ? unit.example.source.spanOf(node.start, node.end) : unit.example.source.spanOf();
}
