import { matchesOutput } from '../../compare/python.js';
import { matchesScipy } from '../../compare/python-scipy-doctest.js';
import { matchesXdoctest } from '../../compare/xdoctest.js';
import { countedIn } from '../../examples/summary.js';
import type { Analysis, Claim, Example, Failure } from '../../model/index.js';
import { scipyTolerance } from '../../project/runners/scipy-doctest.js';
import { indexLines } from '../../text/lines.js';
import type { Span } from '../../text/span.js';
import type { ChildLost } from '../errors.js';
import { lostFailure, mismatch } from '../failures.js';
import type { Outcome } from '../language-runner.js';
import { keyOf } from '../results.js';
import { lackOf, type Circumstances } from './excuses.js';
import { GivenNames } from './given-names.js';
import { raisedFailure } from './judge.js';
import type { Plan } from './plan.js';
import { Progress, type Comparison } from './progress.js';
import type { Begin, Event, Raised, Ran } from './protocol.js';
import type { Scope, Step } from './scopes.js';

/** A prompt, a claim, or a block without a claim. */
type Unit = Pick<Outcome, 'example' | 'claim'>;

/** A result that differs from what is written, with all that it takes to look at it again. */
export interface Mismatch {
  readonly outcome: Outcome;
  readonly scope: Scope;
  readonly ran: Ran;
  /** Which of the step's claims it is. Undefined for a prompt. */
  readonly claim: number | undefined;
}

const unitsOf = (steps: readonly Step[]): Unit[] =>
  steps.flatMap(({ entry, request }) =>
    entry && request.role === 'example'
      ? countedIn(entry.example).map((claim) => ({ example: entry.example, claim }))
      : [],
  );

function comparisonOf({ runner, surroundings }: Plan, configured?: Extract<Event, { type: 'configured' }>): Comparison {
  const flags = configured?.flags ?? [];
  if (runner.name === 'xdoctest') return { flags, isStandIn: false, matches: matchesXdoctest };
  if (runner.name === 'scipy-doctest') {
    const tolerance = scipyTolerance(surroundings.testing.place);
    return { flags, isStandIn: true, matches: (want, got, own) => matchesScipy(want, got, own, tolerance) };
  }
  const tolerance = configured?.tolerance ?? undefined;
  return { flags, isStandIn: false, matches: (want, got, own) => matchesOutput(want, got, own, tolerance) };
}

/** Turns what the child tells of one file into outcomes. */
export class RunRecord {
  readonly outcomes = new Map<Example | Claim, Outcome>();
  readonly mismatches: Mismatch[] = [];
  /** The first failure since this was last cleared, for the debugger. */
  latestFailure: Failure | undefined;
  private readonly steps = new Map<number, { step: Step; scope: Scope }>();
  private readonly progress = new Map<number, Progress>();
  /** By scope, or under null for all. */
  private readonly lacking = new Map<number | null, string>();
  private readonly reported = new Set<string>();
  /** The steps that have a verdict, and run a second time only for the names that they bind. */
  private readonly replayed = new Set<number>();
  private readonly given: GivenNames;
  private comparison: Comparison;

  constructor(
    private readonly analysis: Analysis,
    private readonly plan: Plan,
    /** The passage whose outcomes are wanted, if not all are. */
    private readonly only: number | undefined,
  ) {
    this.given = new GivenNames(analysis);
    this.comparison = comparisonOf(plan);
    for (const scope of plan.scopes) {
      for (const step of scope.steps) this.steps.set(step.request.id, { step, scope });
      this.progress.set(scope.id, new Progress(scope));
    }
  }

  get hasFailures(): boolean {
    return [...this.outcomes.values()].some(({ verdict }) => verdict === 'failed');
  }

  /** Takes note of an event. Returns whether its scope has had a failure. */
  note(event: Event): boolean {
    if (event.type === 'ran') return this.noteRan(event);
    if (event.type === 'configured') this.comparison = comparisonOf(this.plan, event);
    else if (event.type === 'lacking') this.lacking.set(event.scope, event.reason);
    else if (event.type === 'unmet') this.skip([this.steps.get(event.step)!.step], event.reason);
    else if (event.type === 'skipped') this.skip(this.stepsOf(event.scope), event.reason);
    else if (event.type === 'failed') this.noteFailed(event.scope, event.subject, event.error);
    return false;
  }

  /** Blames what was running for the loss of its process. Returns the scopes that are still to run. */
  noteLoss(running: Begin, lost: ChildLost, scopes: readonly Scope[]): readonly Scope[] {
    if (running.what === 'exit') return [];
    if (!('scope' in running)) {
      const subject = this.analysis.host === 'python' ? 'Importing the module' : "The project's set-up";
      const steps = scopes.flatMap((scope) => scope.steps);
      this.blame(steps, (span) => lostFailure(span, lost, subject), `${subject.toLowerCase()} failed`);
      return [];
    }
    const index = scopes.findIndex(({ id }) => id === running.scope);
    const [scope, later] = [scopes[index]!, scopes.slice(index + 1)];
    const step = running.what === 'step' ? this.steps.get(running.step)!.step : undefined;
    if (!step?.entry || step.request.role !== 'example') {
      const subject =
        step?.subject ?? (running.what === 'fixtures' ? 'A pytest fixture' : 'The code around the examples');
      const failure = (span: Span): Failure => lostFailure(step?.entry?.example.span ?? span, lost, subject);
      this.blame(scope.steps, failure, 'its set-up failed');
      // Every other scope would wait for the same setting in turn.
      if (step?.request.file !== '<python.setup>') return later;
      this.skip(this.stepsOf(null), 'its set-up failed');
      return [];
    }

    const { example, passage } = step.entry;
    // Nobody has had to keep it short, and it may well be meant to serve or to wait.
    if (lost.reason === 'timeout' && scope.standing === 'uncollected')
      this.skip([step], `it ${lost.predicate}`, 'unchecked');
    else this.set({ ...unitsOf([step])[0]!, verdict: 'failed', failure: lostFailure(example.source.spanOf(), lost) });
    const after = scope.steps.slice(scope.steps.indexOf(step));
    const isExample = ({ request }: Step): boolean => request.role === 'example';
    const gone = after.filter((each) => isExample(each) && each.entry?.passage === passage);
    this.skip(gone, 'an earlier example of its passage did not finish');
    if (after.filter(isExample).length === gone.length) return later;
    // A Markdown file is one scope of many passages. Those below need the names of those above, which run again.
    this.progress.get(scope.id)!.restart(gone.map(({ entry }) => entry!.example));
    for (const { request } of scope.steps.slice(0, -after.length)) this.replayed.add(request.id);
    const omitted = [...scope.omitted, ...gone.map(({ request }) => request.line)];
    const dropped = new Set(gone);
    return [{ ...scope, omitted, steps: scope.steps.filter((each) => !dropped.has(each)) }, ...later];
  }

  private stepsOf(scope: number | null): readonly Step[] {
    return scope === null ? this.plan.scopes.flatMap(({ steps }) => steps) : this.plan.scopes[scope]!.steps;
  }

  private circumstancesOf(scope: Scope): Circumstances {
    return {
      analysis: this.analysis,
      plan: this.plan,
      scope,
      lacking: this.lacking.get(scope.id) ?? this.lacking.get(null),
    };
  }

  /** An example in several of Sphinx's groups runs in each, and a failure in any of them holds. */
  private set(outcome: Outcome): void {
    this.latestFailure ??= outcome.failure;
    if (this.outcomes.get(keyOf(outcome))?.verdict !== 'failed') this.outcomes.set(keyOf(outcome), outcome);
  }

  private skip(steps: readonly Step[], reason: string, verdict: Outcome['verdict'] = 'skipped'): void {
    for (const unit of unitsOf(steps)) if (!this.outcomes.has(keyOf(unit))) this.set({ ...unit, verdict, reason });
  }

  /** Reports a failure of the code around some examples once, through one of them, and skips those that are left. */
  private blame(steps: readonly Step[], failureAt: (span: Span) => Failure, reason: string): void {
    const wanted = unitsOf(steps.filter(({ entry }) => this.only === undefined || entry?.passage === this.only));
    wanted.sort((a, b) => keyOf(a).span.start - keyOf(b).span.start);
    const unit =
      wanted.find((each) => !this.outcomes.has(keyOf(each))) ??
      wanted.findLast((each) => this.outcomes.get(keyOf(each))!.verdict !== 'failed');
    if (unit) {
      const fallback = unit.example.source.spanOf();
      const failure = failureAt(fallback);
      const key = `${failure.span === fallback ? '' : failure.span.start} ${failure.message}`;
      const isNew = !this.reported.has(key);
      this.reported.add(key);
      if (isNew) this.set({ ...unit, verdict: 'failed', failure });
    }
    this.skip(steps, reason);
  }

  private noteFailed(scope: number | null, subject: string, error: Raised): void {
    if (scope === null && error.lack?.kind === 'package') {
      for (const each of this.plan.scopes) {
        const lack = lackOf(this.circumstancesOf(each), error);
        if (lack) this.skip(each.steps, lack, 'unchecked');
      }
      if (unitsOf(this.stepsOf(null)).every((unit) => this.outcomes.has(keyOf(unit)))) return;
    }
    const place = scope === null && error.line !== null ? this.statementAt(error.line) : undefined;
    const reason = scope === null ? 'its file could not be loaded' : 'its set-up failed';
    // A missing package, or an error that is raised before the file's own code, stops other files in the same way.
    const isShared = scope === null && (!place || error.lack?.kind === 'package');
    const cause = isShared ? `${error.lack?.kind === 'package' ? '' : error.stack}${error.message}` : undefined;
    this.blame(this.stepsOf(scope), (span) => ({ ...raisedFailure(place ?? span, subject, error), cause }), reason);
  }

  private statementAt(line: number): Span {
    const { start, end } = indexLines(this.analysis.text).lineSpan(line);
    const text = this.analysis.text.slice(start, end);
    return {
      start: end - text.trimStart().length,
      end: Math.max(end - text.trimStart().length, start + text.trimEnd().length),
    };
  }

  private noteRan(ran: Ran): boolean {
    const { step, scope } = this.steps.get(ran.step)!;
    const { entry, request, subject } = step;
    if (this.replayed.has(ran.step) || request.role === 'context') return false;
    if (!entry || request.role !== 'example') {
      const { error, printed } = ran;
      const place = entry?.example.source.spanOf();
      if (error) this.blame(scope.steps, (span) => raisedFailure(place ?? span, subject, error), 'its set-up failed');
      // To Sphinx, set-up is an example that expects nothing.
      else if (place && printed.trim()) {
        this.blame(scope.steps, () => mismatch(place, '', printed.replace(/\n$/, '')), 'its set-up failed');
        return true;
      }
      return error !== null;
    }

    const progress = this.progress.get(scope.id)!;
    progress.judge(entry, request, ran, this.comparison, this.circumstancesOf(scope)).forEach((judged, index) => {
      const isWanted = this.only === undefined || entry.passage === this.only;
      const outcome = isWanted ? this.given.fold(judged, ran.error, scope) : judged;
      this.set(outcome);
      if (outcome.failure?.kind === 'mismatch' && isWanted && this.outcomes.get(keyOf(outcome)) === outcome)
        this.mismatches.push({ outcome, scope, ran, claim: outcome.claim && index });
    });
    return progress.hasFailed;
  }
}
