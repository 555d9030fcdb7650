// A name that many docstrings of a module lack is their convention, and one finding tells of it.
import type { Analysis } from '../../model/index.js';
import type { Outcome } from '../language-runner.js';
import { isTakenAsGiven } from '../taken-as-given.js';
import { namesOfExample } from './names.js';
import type { Raised } from './protocol.js';
import type { Scope } from './scopes.js';

/** Leaves the verdicts as `doctest` gives them, and drops the findings that repeat an earlier one. */
export class GivenNames {
  private readonly reported = new Set<string>();
  /** By scope, what the examples that lacked such a name would have bound. */
  private readonly unbound = new Map<Scope, Set<string>>();

  constructor(private readonly analysis: Analysis) {}

  fold(outcome: Outcome, error: Raised | null, scope: Scope): Outcome {
    const { example, failure } = outcome;
    if (scope.standing !== 'unowned' || !failure || error?.lack?.kind !== 'name') return outcome;
    const { subject: name, isOwn } = error.lack;
    const unbound = this.unbound.get(scope) ?? new Set();
    const isKnockOn = unbound.has(name);
    if (!isKnockOn && !(isOwn && this.analysis.host === 'python' && isTakenAsGiven(this.analysis, name)))
      return outcome;
    for (const each of namesOfExample(example).bound) unbound.add(each);
    this.unbound.set(scope, unbound);
    if (isKnockOn || this.reported.has(name)) return { ...outcome, failure: undefined, reason: failure.message };
    if (failure.kind !== 'error') return outcome;
    this.reported.add(name);
    const message = `${failure.message.replace(/\. Did you .*/, '')}. If all examples take \`${name}\` as given, the setting \`python.setup\` supplies it`;
    return { ...outcome, failure: { ...failure, message } };
  }
}
