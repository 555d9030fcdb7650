import { resolveFlags } from '../../compare/flags.js';
import type { Tolerance } from '../../compare/python-numbers.js';
import type { Analysis, Failure, Prompt } from '../../model/index.js';
import { indexLines } from '../../text/lines.js';
import type { Span } from '../../text/span.js';
import type { ChildLost } from '../errors.js';
import { lostFailure, mismatch } from '../failures.js';
import type { Outcome } from '../language-runner.js';
import { excuse } from './excuses.js';
import { judge, raisedFailure } from './judge.js';
import type { Plan, Scope, Step } from './plan.js';
import type { Begin, Event, Raised, Ran } from './protocol.js';

interface Progress {
  /** The examples that later ones may depend on, and that did not run. */
  readonly missed: Prompt[];
  unclaimed: string[];
  hasFailed: boolean;
}

const examplesOf = (steps: readonly Step[]): Prompt[] =>
  steps.flatMap(({ entry, request }) => (entry && request.role === 'example' ? [entry.example] : []));

function subjectOf({ entry, request }: Step): string {
  if (!entry) return `The setting \`python.${request.role === 'setup' ? 'setup' : 'teardown'}\``;
  return request.role === 'example' ? 'The example' : `The \`${entry.example.style}\` block`;
}

/** Turns what the child tells of one file into outcomes. */
export class RunRecord {
  readonly outcomes = new Map<Prompt, Outcome>();
  /** The first failure since this was last cleared, for the debugger. */
  latestFailure: Failure | undefined;
  private readonly steps = new Map<number, { step: Step; scope: Scope }>();
  private readonly progress = new Map<number, Progress>();
  private readonly reported = new Set<string>();
  /** The steps that have a verdict, and run a second time only for the names that they bind. */
  private readonly replayed = new Set<number>();
  private flags: readonly string[] = [];
  private tolerance: Tolerance | undefined;

  constructor(
    private readonly analysis: Analysis,
    private readonly plan: Plan,
    /** The passage whose outcomes are wanted, if not all are. */
    private readonly only: number | undefined,
  ) {
    for (const scope of plan.scopes) {
      for (const step of scope.steps) this.steps.set(step.request.id, { step, scope });
      // `+SKIP` is the one mark that every runner knows, so no example may count on what it hides.
      const missed = scope.leftOut.filter(({ example }) => example.skip && !example.flags.SKIP);
      this.progress.set(scope.id, { missed: missed.map(({ example }) => example), unclaimed: [], hasFailed: false });
    }
  }

  get hasFailures(): boolean {
    return [...this.outcomes.values()].some(({ verdict }) => verdict === 'failed');
  }

  /** Takes note of an event. Returns whether its scope has had a failure. */
  note(event: Event): boolean {
    if (event.type === 'ran') return this.noteRan(event);
    if (event.type === 'configured') [this.flags, this.tolerance] = [event.flags, event.tolerance ?? undefined];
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
      const subject = step
        ? subjectOf(step)
        : running.what === 'fixtures'
          ? 'A pytest fixture'
          : 'The code around the examples';
      const failure = (span: Span): Failure => lostFailure(step?.entry?.example.span ?? span, lost, subject);
      this.blame(scope.steps, failure, 'its set-up failed');
      // Every other scope would wait for the same setting in turn.
      if (!step || step.entry || step.request.role !== 'setup') return later;
      this.skip(this.stepsOf(null), 'its set-up failed');
      return [];
    }

    const { example, passage } = step.entry;
    this.set({ example, verdict: 'failed', failure: lostFailure(example.source.spanOf(), lost) });
    const after = scope.steps.slice(scope.steps.indexOf(step));
    const gone = after.filter(({ entry, request }) => request.role === 'example' && entry?.passage === passage);
    this.skip(gone, 'an earlier example of its passage did not finish');
    if (examplesOf(after).length === gone.length) return later;
    // A Markdown file is one scope of many passages. Those below need the names of those above, which run again.
    const progress = this.progress.get(scope.id)!;
    progress.missed.push(...examplesOf(gone));
    progress.unclaimed = [];
    const dropped = new Set(gone);
    for (const { request } of scope.steps.slice(0, -after.length)) this.replayed.add(request.id);
    return [{ ...scope, steps: scope.steps.filter((each) => !dropped.has(each)) }, ...later];
  }

  private stepsOf(scope: number | null): readonly Step[] {
    return scope === null ? this.plan.scopes.flatMap(({ steps }) => steps) : this.plan.scopes[scope]!.steps;
  }

  /** An example in several of Sphinx's groups runs in each, and a failure in any of them holds. */
  private set(outcome: Outcome): void {
    const example = outcome.example as Prompt;
    this.latestFailure ??= outcome.failure;
    if (this.outcomes.get(example)?.verdict !== 'failed') this.outcomes.set(example, outcome);
  }

  private skip(steps: readonly Step[], reason: string): void {
    for (const example of examplesOf(steps)) {
      if (!this.outcomes.has(example)) this.set({ example, verdict: 'skipped', reason });
    }
  }

  /** Reports a failure of the code around some examples once, through one of them, and skips those that are left. */
  private blame(steps: readonly Step[], failureAt: (span: Span) => Failure, reason: string): void {
    const wanted = examplesOf(steps.filter(({ entry }) => this.only === undefined || entry?.passage === this.only));
    wanted.sort((a, b) => a.span.start - b.span.start);
    const example =
      wanted.find((each) => !this.outcomes.has(each)) ??
      wanted.findLast((each) => this.outcomes.get(each)!.verdict !== 'failed');
    if (example) {
      const fallback = example.source.spanOf();
      const failure = failureAt(fallback);
      const key = `${failure.span === fallback ? '' : failure.span.start} ${failure.message}`;
      const isNew = !this.reported.has(key);
      this.reported.add(key);
      if (isNew) this.set({ example, verdict: 'failed', failure });
    }
    this.skip(steps, reason);
  }

  private noteFailed(scope: number | null, subject: string, error: Raised): void {
    if (error.doesNotParse) return this.skip(this.stepsOf(null), `its module does not parse (${error.message.trim()})`);
    const place = scope === null && error.line !== null ? this.statementAt(error.line) : undefined;
    const reason = scope === null ? 'its file could not be loaded' : 'its set-up failed';
    this.blame(this.stepsOf(scope), (span) => raisedFailure(place ?? span, subject, error), reason);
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
    const { entry, request } = step;
    const progress = this.progress.get(scope.id)!;
    if (this.replayed.has(ran.step)) return false;
    if (!entry || request.role !== 'example') {
      const { error, printed } = ran;
      const place = entry?.example.source.spanOf();
      if (error)
        this.blame(scope.steps, (span) => raisedFailure(place ?? span, subjectOf(step), error), 'its set-up failed');
      // To Sphinx, set-up is an example that expects nothing.
      else if (place && printed.trim()) {
        this.blame(scope.steps, () => mismatch(place, '', printed.replace(/\n$/, '')), 'its set-up failed');
        return true;
      }
      return error !== null;
    }

    const unclaimed = this.plan.runner === 'xdoctest' ? progress.unclaimed : undefined;
    const flags = resolveFlags(this.flags, request.flags);
    let outcome = judge(entry.example, ran, { flags, tolerance: this.tolerance, unclaimed });
    if (request.want !== '') progress.unclaimed = [];
    else if (ran.printed) unclaimed?.push(ran.printed);
    if (outcome.verdict === 'failed') {
      const missed = progress.missed.filter(({ span }) => span.start < entry.example.span.start);
      outcome = excuse(this.analysis, this.plan, entry, ran, outcome, missed) ?? outcome;
      if (outcome.verdict === 'skipped') progress.missed.push(entry.example);
    }
    this.set(outcome);
    return (progress.hasFailed ||= outcome.verdict === 'failed');
  }
}
