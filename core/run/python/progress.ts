import { resolveFlags, type Flags } from '../../compare/flags.js';
import type { Example } from '../../model/index.js';
import type { Outcome } from '../language-runner.js';
import { judgeBlock, reachedIn, stoppingPlace, valuesIn } from './blocks.js';
import type { Entry } from './conventions.js';
import { Doubts, isSelfContained } from './doubts.js';
import { isLenient, lackOf, supplierOf, type Circumstances } from './excuses.js';
import { judge, type Rules } from './judge.js';
import { namesOf, namesOfExample } from './names.js';
import type { Ran, StepRequest } from './protocol.js';
import type { Scope } from './scopes.js';
import { excused, isFaithful } from './transcript.js';

/** The comparison of a run. `flags` are those that hold unless an example changes them. */
export type Comparison = Pick<Rules, 'matches' | 'isStandIn'> & { readonly flags: readonly string[] };

/** Judges the examples of one scope in turn, each in the light of those above it. */
export class Progress {
  hasFailed = false;
  private readonly doubts: Doubts;
  /** The examples that do not run, and that later ones may count on all the same. */
  private waiting: Example[];
  private readonly above: { example: Example; hasRun: boolean }[] = [];
  /** Why no result below can be trusted enough to be written down. */
  private shadow: string | undefined;
  private unclaimed: string[] = [];

  constructor(private readonly scope: Scope) {
    this.doubts = new Doubts(scope);
    const isCountedOn = ({ example }: Entry): boolean =>
      // `+SKIP` is the one mark that every runner knows, so no example that one runs may count on what it hides.
      example.kind === 'prompt'
        ? scope.standing === 'uncollected' || (example.skip !== undefined && !example.flags.SKIP)
        : scope.standing === 'collected'
          ? example.broken && scope.isProgram
          : example.skip !== undefined || example.unlabelled === true;
    this.waiting = scope.leftOut.filter(isCountedOn).map(({ example }) => example);
  }

  /** The scope starts again in a new process, without these examples. */
  restart(lost: readonly Example[]): void {
    this.waiting.push(...lost);
    this.unclaimed = [];
    this.shadow ??= 'an example above it did not finish';
  }

  judge(entry: Entry, request: StepRequest, ran: Ran, comparison: Comparison, circumstances: Circumstances): Outcome[] {
    const { example } = entry;
    const { runner } = circumstances.plan;
    const [missed, later] = [true, false].map((isAbove) =>
      this.waiting.filter(({ span }) => span.start < example.span.start === isAbove),
    );
    this.waiting = later!;
    for (const each of missed!) this.doubts.miss(namesOfExample(each));
    if (missed!.some(({ kind, broken }) => kind === 'prompt' && broken))
      this.shadow ??= 'an example above it has a fault, and did not run';

    const unclaimed = runner.name === 'xdoctest' ? this.unclaimed : undefined;
    // No flags were ever chosen for such a page, so its `...` has only been read as a wildcard.
    const defaults = this.scope.standing === 'uncollected' ? [...comparison.flags, 'ELLIPSIS'] : comparison.flags;
    const flags = resolveFlags(defaults, request.flags);
    const judged =
      example.kind === 'prompt'
        ? [judge(example, ran, { ...comparison, flags, unclaimed })]
        : judgeBlock(example, ran, flags, runner.name === 'pytest-examples');
    if (example.kind === 'prompt' && this.scope.standing === 'uncollected' && judged[0]!.verdict === 'failed') {
      const matches = (want: string, got: string): boolean => comparison.matches(want, got, flags);
      if (isFaithful(example, ran, matches)) judged[0] = { example, flags, verdict: 'passed' };
    }
    if (request.want !== '') this.unclaimed = [];
    else if (ran.printed) unclaimed?.push(ran.printed);

    const outcomes = judged.map((outcome) =>
      outcome.verdict === 'failed' ? this.weigh(outcome, entry, ran, flags, circumstances) : outcome,
    );
    const stop =
      ran.error &&
      judged.findIndex(
        ({ verdict, failure }) => verdict === 'failed' && (example.kind === 'prompt' || failure?.kind === 'error'),
      );
    const hasRun = stop === null || stop < 0;
    if (hasRun) this.doubts.run(example);
    else {
      const { verdict, reason } = outcomes[stop]!;
      if (verdict !== 'failed') {
        const rest = example.source.text.slice(stoppingPlace(example, ran).start);
        this.doubts.run(example);
        this.doubts.miss(example.kind === 'prompt' ? namesOfExample(example) : namesOf(rest));
        outcomes.forEach((each, at) => each.verdict === 'skipped' && (outcomes[at] = { ...each, verdict, reason }));
      }
      // An exception that only differs from the expected one has left the same things undone.
      if (judged[stop]!.accept === undefined)
        this.shadow ??= 'an example above it raised an exception, which may be the cause';
    }
    this.above.push({ example, hasRun });
    this.hasFailed ||= outcomes.some(({ verdict }) => verdict === 'failed');
    return outcomes.with(0, { ...outcomes[0]!, reached: reachedIn(example, ran), values: valuesIn(example, ran) });
  }

  /** The outcome that a failure comes to: itself, itself without an update, or no failure at all. */
  private weigh(outcome: Outcome, entry: Entry, ran: Ran, flags: Flags, circumstances: Circumstances): Outcome {
    const { example, claim, failure } = outcome;
    const error = example.kind === 'prompt' || failure?.kind === 'error' ? ran.error : null;
    const unchecked = (reason: string): Outcome => ({ example, claim, verdict: 'unchecked', reason });
    const skipped = (reason: string): Outcome => ({ example, claim, verdict: 'skipped', reason });
    if (entry.mayFail) return unchecked('its runner tries it several times');
    if (entry.unchecked && !error) return unchecked(entry.unchecked);

    const end = example.kind === 'prompt' ? undefined : error ? stoppingPlace(example, ran).end : claim?.subject.end;
    if (this.doubts.explain(example.source.text.slice(0, end), error))
      return (claim || isLenient(circumstances, example) ? unchecked : skipped)(
        'it depends on an example that did not run',
      );
    const lack = error && lackOf(circumstances, error, example);
    if (lack) return unchecked(lack);
    const supplier = error?.lack?.kind === 'name' && supplierOf(error.lack.subject, entry, circumstances);
    if (supplier) return skipped(supplier);
    const isUnasked = !error && ran.accepted === null;
    const flag = isUnasked && circumstances.plan.surroundings.checkerFlags.find((name) => flags.has(name));
    if (flag) return unchecked(`only the project's own checker knows \`${flag}\``);

    const { root } = circumstances.plan.surroundings.testing.place;
    const excuse = this.scope.standing === 'uncollected' && !error && excused(outcome, root);
    if (excuse) return excuse;

    if (outcome.accept === undefined) return outcome;
    const withheld =
      circumstances.lacking && isLenient(circumstances, example)
        ? circumstances.lacking
        : this.shadow && !isSelfContained(example, this.above)
          ? this.shadow
          : undefined;
    return withheld ? { ...outcome, accept: undefined, withheld } : outcome;
  }
}
