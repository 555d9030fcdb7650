import { isAbsolute, relative } from 'node:path';
import type { Judgement } from '../../compare/judge.js';
import type { Analysis, Claim, Failure } from '../../model/index.js';
import { countedIn } from '../../examples/summary.js';
import { indexLines, type LineIndex } from '../../text/lines.js';
import type { Span } from '../../text/span.js';
import type { ChildLost } from '../errors.js';
import { brief, lostFailure, mismatch } from '../failures.js';
import type { Outcome } from '../language-runner.js';
import { findExcuse, type History } from './excuses.js';
import { announced, takenAsGiven } from './harmless-errors.js';
import { flagsOf, type Planned, type PlannedTask } from './plan.js';
import type { Event, Frame, Thrown } from './protocol.js';
import type { Unit } from './unit.js';
import { variesBecause } from './variation.js';

/** What one process said of a plan, and how it ended if it did not finish. */
export interface Transcript {
  readonly events: readonly Event[];
  readonly lost?: ChildLost | undefined;
}

type Verdict = Pick<Outcome, 'verdict' | 'reason' | 'failure' | 'accept'>;

const messageLength = 200;

/** The outcomes of the examples that a transcript speaks of. Of two on one example, the later holds. */
export function outcomesOf(
  analysis: Analysis,
  scopes: readonly (readonly Unit[])[],
  { tasks }: Planned,
  { events, lost }: Transcript,
): Outcome[] {
  const outcomes: Outcome[] = [];
  const judged = new Map<object, Outcome>();
  const ran = new Set<Unit>();
  const stoppedAt = new Map<Unit, number>();
  const scopeOf = new Map(scopes.flatMap((scope) => scope.map((unit) => [unit, scope])));
  const hasUnplanned = new Set(tasks.map(({ unit }) => unit)).size < scopeOf.size;
  const historyOf = (unit: Unit): History => ({ scope: scopeOf.get(unit)!, ran, stoppedAt, hasUnplanned });
  let index: LineIndex | undefined;
  const positionAt: LineIndex['positionAt'] = (offset) => (index ??= indexLines(analysis.text)).positionAt(offset);

  function add({ example }: Unit, claim: Claim | undefined, verdict: Verdict): void {
    const outcome = { example, claim, flags: flagsOf(analysis, example), ...verdict };
    outcomes.push(outcome);
    judged.set(claim ?? example, outcome);
  }

  function addRest(unit: Unit, verdict: Verdict): void {
    for (const claim of countedIn(unit.example)) if (!judged.has(claim ?? unit.example)) add(unit, claim, verdict);
  }

  /** The verdict that takes the place of a failure which is not the example's own. */
  function excused(unit: Unit, offset: number): Verdict | undefined {
    const excuse = findExcuse(historyOf(unit), unit, offset);
    if (!excuse) return undefined;
    const { line } = positionAt(excuse.unit.example.span.start);
    const cause = excuse.stopped ? 'did not run to its end' : 'was not run';
    const reason = `the example on line ${line}, which mentions \`${excuse.name}\`, ${cause}`;
    const hasFailed = countedIn(excuse.unit.example).some(
      (claim) => judged.get(claim ?? excuse.unit.example)?.verdict === 'failed',
    );
    return { verdict: hasFailed && unit.example.kind === 'prompt' ? 'failed' : 'unchecked', reason };
  }

  function onJudged({ unit }: PlannedTask, check: number, judgement: Judgement): void {
    const { verdict, reason, actual = '', accept, message } = judgement;
    const claim = countedIn(unit.example)[check];
    if (verdict !== 'failed') return add(unit, claim, { verdict, reason, accept });
    const varies =
      claim &&
      claim.kind !== 'assertion' &&
      variesBecause(analysis.passages[unit.passage]!, unit.example, claim.want.text, actual);
    if (varies) return add(unit, claim, { verdict: 'unchecked', reason: varies });
    const want = claim?.want ?? (unit.example.kind === 'prompt' ? unit.example.want : undefined);
    const failure: Failure =
      claim?.kind === 'assertion'
        ? {
            kind: 'mismatch',
            span: claim.span,
            message: `The assertion fails: ${brief(actual, messageLength)}`,
            detail: actual.includes('\n') ? actual : undefined,
          }
        : mismatch(want!.text === '' ? (claim ?? unit.example).span : want!.spanOf(), want!.text, actual);
    const verdictOfItsOwn = { verdict, accept, failure: message ? { ...failure, message } : failure };
    add(unit, claim, excused(unit, claim?.subject.start ?? lastOffset(unit)) ?? verdictOfItsOwn);
  }

  function stackOf(frames: readonly Frame[]): string[] {
    return frames.flatMap((frame) => {
      let place = 'path' in frame ? frame : undefined;
      if ('task' in frame) {
        const task = tasks[frame.task];
        const step = task?.steps[frame.step];
        if (!step || task.role === 'setup' || task.role === 'teardown') return [];
        const offset = offsetOf(step, frame);
        const position = positionAt(task.unit.example.source.toFile(Math.max(0, offset - task.unit.shift)));
        place = { name: frame.name, path: analysis.path, ...position };
      }
      const inside = relative(analysis.project.root, place!.path);
      const file = inside.startsWith('..') || isAbsolute(inside) ? place!.path : inside;
      const where = `${file}:${place!.line}:${place!.column}`;
      return `    at ${frame.name ? `${frame.name} (${where})` : where}`;
    });
  }

  function errorFailure(span: Span, subject: string, thrown: Thrown, advice = ''): Failure {
    const { description, frames } = thrown;
    const message = `${subject}${brief(description, messageLength)}${advice}`;
    return { kind: 'error', span, message, detail: [description, ...stackOf(frames)].join('\n') };
  }

  /** Puts a failure on the claim that it cut off, else on the last one, and leaves the other unreached claims unchecked. */
  function stop(unit: Unit, offset: number, verdict: Verdict): void {
    const claims = countedIn(unit.example);
    const open = claims.filter((claim) => !judged.has(claim ?? unit.example));
    const isFree = (claim: Claim | undefined): boolean => judged.get(claim ?? unit.example)?.verdict !== 'failed';
    const carriers = [...open.filter((claim) => !claim || claim.subject.end > offset), ...open];
    if (verdict.verdict === 'failed') carriers.push(...claims.filter(isFree).reverse(), claims.at(-1));
    if (carriers.length > 0) add(unit, carriers[0], verdict);
    addRest(unit, { verdict: 'unchecked', reason: verdict.reason ?? 'an error ended its block before it was reached' });
    stoppedAt.set(unit, offset);
  }

  function onThrew(task: PlannedTask, offset: number, thrown: Thrown): void {
    const { unit } = task;
    const span = statementAt(unit, offset);
    const { unknownName, isAssertion, description } = thrown;
    const advice =
      unknownName === undefined
        ? ''
        : `. If all examples take \`${unknownName}\` as given, the setting \`javascript.setup\` supplies it`;
    const failure: Failure = isAssertion
      ? { ...errorFailure(span, 'The assertion fails: ', thrown), kind: 'mismatch' }
      : errorFailure(span, 'Uncaught ', { ...thrown, description }, advice);
    const verdict = takenAsGiven(analysis, task, historyOf(unit), thrown) ?? announced(unit, offset, thrown);
    stop(unit, offset, excused(unit, offset) ?? verdict ?? { verdict: 'failed', failure });
  }

  /** Nothing of the file can run. One example reports the cause. */
  function failAll(failure: (span: Span) => Failure): void {
    const units = tasks.map(({ unit }) => unit).filter((unit) => !ran.has(unit));
    const [first = tasks.at(-1)!.unit] = units;
    add(first, countedIn(first.example)[0], { verdict: 'failed', failure: failure(statementAt(first, 0)) });
    for (const unit of units) addRest(unit, { verdict: 'failed', reason: 'its module or its set-up failed' });
  }

  let hasTeardownFailed = false;
  function onSettingFailed({ role, unit }: PlannedTask, failure: (span: Span) => Failure): void {
    if (role === 'setup') return failAll(failure);
    if (!hasTeardownFailed)
      stop(unit, Infinity, { verdict: 'failed', failure: failure(statementAt(unit, lastOffset(unit))) });
    hasTeardownFailed = true;
  }

  let last: Extract<Event, { type: 'at' }> | undefined;
  for (const event of events) {
    if (event.type === 'unloadable') failAll((span) => errorFailure(span, 'The module does not load: ', event.thrown));
    if (!('task' in event)) continue;
    const task = tasks[event.task]!;
    if (event.type === 'at') last = event;
    if (task.role === 'setup' || task.role === 'teardown') {
      const subject = `The setting \`javascript.${task.role}\` fails: `;
      if (event.type === 'threw') onSettingFailed(task, (span) => errorFailure(span, subject, event.thrown));
    } else if (event.type === 'at') ran.add(task.unit);
    else if (event.type === 'judged') onJudged(task, event.check, event.judgement);
    else if (event.type === 'threw')
      onThrew(task, (event.isLate ? causeOf(task, event.thrown) : undefined) ?? event.offset, event.thrown);
    else if (event.type === 'ended')
      addRest(
        task.unit,
        task.checks.length > 0 ? { verdict: 'unchecked', reason: 'it was never reached' } : { verdict: 'passed' },
      );
  }

  if (lost && !last) failAll((span) => lostFailure(span, lost, 'While it loaded, the module'));
  else if (lost && last) {
    const task = tasks[last.task]!;
    if (task.role === 'setup' || task.role === 'teardown') {
      onSettingFailed(task, (span) => lostFailure(span, lost, `The setting \`javascript.${task.role}\``));
    } else {
      stop(task.unit, last.offset, {
        verdict: 'failed',
        failure: lostFailure(statementAt(task.unit, last.offset), lost),
      });
    }
  }
  return outcomes;
}

const offsetOf = (step: PlannedTask['steps'][number], { line, column }: Frame): number =>
  step.originOf(indexLines(step.code).lineSpan(line).start + column - 1);

/** The offset of the example's own code in the stack of an error. */
function causeOf({ id, steps }: PlannedTask, { frames }: Thrown): number | undefined {
  const frame = frames.findLast((each) => 'task' in each && each.task === id);
  return frame && 'step' in frame ? offsetOf(steps[frame.step]!, frame) : undefined;
}

const lastOffset = ({ program }: Unit): number => program!.body.at(-1)?.start ?? 0;

function statementAt({ program, example, shift }: Unit, offset: number): Span {
  const node = program!.body.find(({ end }) => end > offset);
  return node && !shift ? example.source.spanOf(node.start, node.end) : example.source.spanOf();
}
