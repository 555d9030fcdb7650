import type { Analysis, Finding, Result, Settings, Severity } from '../model/index.js';
import type { RuleId } from '../model/rule-ids.js';

/** A finding before the registry has added its rule and severity. */
export type Report = Omit<Finding, 'rule' | 'severity'>;

export interface Rule {
  readonly id: RuleId;
  /** One sentence, for help texts and reports. */
  readonly summary: string;
  readonly defaultSeverity: Severity | 'off';
  /** Its default under the setting `strict`, if that is another. */
  readonly strictSeverity?: Severity;
  /** Whether it reports on the results of a run, and so finds nothing without one. */
  readonly needsRun: boolean;
  /** Whether a report may carry a safe fix. */
  readonly fixable: boolean;
  check(analysis: Analysis, results: readonly Result[]): Iterable<Report>;
}

export const severityOf = (rule: Rule, { rules, strict }: Settings): Severity | 'off' =>
  rules[rule.id] ?? (strict ? rule.strictSeverity : undefined) ?? rule.defaultSeverity;
