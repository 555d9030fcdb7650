import { withoutDisabled } from './disable-comments.js';
import type { Analysis, Finding, Result, Severity } from '../model/index.js';
import type { RuleId } from '../model/rule-ids.js';
import { rules } from './registry.js';
import type { Rule } from './rule.js';
import { lastAtMost } from '../text/span.js';

/** Rules whose finding in an example is the reason why it fails on a run. */
const explainFailure: ReadonlySet<RuleId> = new Set(['expected-output', 'indentation', 'undefined-name']);

const byPosition = (a: Finding, b: Finding): number => a.span.start - b.span.start || a.span.end - b.span.end;

function findingsOf(analysis: Analysis, rule: Rule, severity: Severity, results: readonly Result[]): Finding[] {
  if (analysis.passages.length === 0 || (rule.needsRun && results.length === 0)) return [];
  const findings = Array.from(rule.check(analysis, results), (report) => ({ rule: rule.id, severity, ...report }));
  return withoutDisabled(analysis, findings.sort(byPosition));
}

const severityOf = ({ project }: Analysis, rule: Rule): Severity | 'off' =>
  project.settings.rules[rule.id] ?? rule.defaultSeverity;

/** One fault gives one finding: a failure that a static finding already explains is left out. */
function unexplained(results: readonly Result[], staticFindings: readonly Finding[]): readonly Result[] {
  const starts = staticFindings.filter(({ rule }) => explainFailure.has(rule)).map(({ span }) => span.start);
  if (starts.length === 0) return results;
  starts.sort((a, b) => a - b);
  return results.filter(({ span }) => (starts[lastAtMost(starts, span.end)] ?? -1) < span.start);
}

/**
 * The findings of the rules that the settings leave on, in file order.
 * @param onRuleError if given, a rule that throws is handed to it and the others go on
 */
export function lint(
  analysis: Analysis,
  results: readonly Result[] = [],
  onRuleError?: (id: RuleId, error: unknown) => void,
): Finding[] {
  const check = (rule: Rule, given: readonly Result[]): Finding[] => {
    const severity = severityOf(analysis, rule);
    try {
      return severity === 'off' ? [] : findingsOf(analysis, rule, severity, given);
    } catch (error) {
      if (!onRuleError) throw error;
      onRuleError(rule.id, error);
      return [];
    }
  };
  const found = rules.flatMap((rule) => (rule.needsRun ? [] : check(rule, [])));
  const rest = unexplained(results, found);
  return found.concat(rules.flatMap((rule) => (rule.needsRun ? check(rule, rest) : []))).sort(byPosition);
}

/** The findings of one rule, for a front end that picks its own. Only settings that say `off` silence it. */
export function lintRule(analysis: Analysis, id: RuleId, results: readonly Result[] = []): Finding[] {
  const rule = rules.find((candidate) => candidate.id === id);
  if (!rule || analysis.project.settings.rules[id] === 'off') return [];
  const severity = severityOf(analysis, rule);
  const given = rule.needsRun && results.length > 0 ? unexplained(results, lint(analysis)) : results;
  return findingsOf(analysis, rule, severity === 'off' ? 'warn' : severity, given);
}
