import type { Analysis, Finding, Result, Severity } from '../model/index.js';
import type { RuleId } from '../model/rule-ids.js';
import { lastAtMost, type Span } from '../text/span.js';
import { newFindings } from './baseline.js';
import { withoutDisabled } from './disable-comments.js';
import { rules } from './registry.js';
import { severityOf, type Rule } from './rule.js';

type OnRuleError = (id: RuleId, error: unknown) => void;

/** Rules whose finding in an example is the reason why it fails on a run. */
const explainFailure: ReadonlySet<RuleId> = new Set(['expected-output', 'indentation', 'undefined-name']);

const byPosition = (a: Finding, b: Finding): number => a.span.start - b.span.start || a.span.end - b.span.end;

function findingsOf(analysis: Analysis, rule: Rule, severity: Severity, results: readonly Result[]): Finding[] {
  if (analysis.passages.length === 0 || (rule.needsRun && results.length === 0)) return [];
  const findings = Array.from(rule.check(analysis, results), (report) => ({ rule: rule.id, severity, ...report }));
  return withoutDisabled(analysis, findings.sort(byPosition));
}

/** One fault gives one finding: a failure that a static finding already explains is left out. */
function unexplained(results: readonly Result[], staticFindings: readonly Finding[]): readonly Result[] {
  const starts = staticFindings.filter(({ rule }) => explainFailure.has(rule)).map(({ span }) => span.start);
  if (starts.length === 0) return results;
  starts.sort((a, b) => a - b);
  return results.filter(({ span }) => (starts[lastAtMost(starts, span.end)] ?? -1) < span.start);
}

/** Whether a run reports the same fault. Its finding stands. */
function isReportedByRun(
  { text }: Analysis,
  { rule, span }: Finding,
  results: readonly Result[],
  ofRun: readonly Finding[],
): boolean {
  if (rule !== 'unknown-api') return false;
  const holds = ({ start, end }: Span): boolean => start <= span.start && span.start < end;
  const failures = ofRun.filter((finding) => finding.rule !== 'unchecked');
  const reported = new Set(failures.map((finding) => finding.span.start));
  if (results.some((result) => result.failure && reported.has(result.failure.span.start) && holds(result.span)))
    return true;
  // A name that an import lacks may trip only the statement that uses it.
  const name = text.slice(span.start, span.end);
  const names = ({ rule, message }: Finding): boolean =>
    rule === 'unexpected-error' && message.split(/[^\p{ID_Continue}$]+/u).includes(name);
  return failures.some((finding) => holds(finding.span) || names(finding));
}

/** The findings of some rules, in file order. `severityFor` says which, and which of the others they give way to. */
function findAll(
  analysis: Analysis,
  results: readonly Result[],
  severityFor: (rule: Rule) => Severity | 'off',
  onRuleError?: OnRuleError,
): Finding[] {
  const check = (rule: Rule, given: readonly Result[]): Finding[] => {
    const severity = severityFor(rule);
    try {
      return severity === 'off' ? [] : findingsOf(analysis, rule, severity, given);
    } catch (error) {
      if (!onRuleError) throw error;
      onRuleError(rule.id, error);
      return [];
    }
  };
  const ofText = rules.flatMap((rule) => (rule.needsRun ? [] : check(rule, results)));
  if (results.length === 0) return ofText.sort(byPosition);
  const rest = unexplained(results, ofText);
  const ofRun = rules.flatMap((rule) => (rule.needsRun ? check(rule, rest) : []));
  return [...ofText.filter((finding) => !isReportedByRun(analysis, finding, results, ofRun)), ...ofRun].sort(
    byPosition,
  );
}

/** As `lint`, and with the findings that the baseline holds. */
export function lintAll(analysis: Analysis, results: readonly Result[] = [], onRuleError?: OnRuleError): Finding[] {
  return findAll(analysis, results, (rule) => severityOf(rule, analysis.project.settings), onRuleError);
}

/**
 * The findings of the rules that the settings leave on, in file order, but for those in the baseline.
 * @param onRuleError if given, a rule that throws is handed to it and the others go on
 */
export function lint(analysis: Analysis, results: readonly Result[] = [], onRuleError?: OnRuleError): Finding[] {
  return newFindings(analysis, lintAll(analysis, results, onRuleError));
}

/** The findings of one rule, for a front end that picks its own. Only settings that say `off` silence it. */
export function lintRule(analysis: Analysis, id: RuleId, results: readonly Result[] = []): Finding[] {
  const { settings } = analysis.project;
  if (settings.rules[id] === 'off') return [];
  const severityFor = (rule: Rule): Severity | 'off' => {
    const severity = severityOf(rule, settings);
    if (rule.id === id) return severity === 'off' ? 'warn' : severity;
    // Rules give way to one another only over the results of a run.
    return results.length > 0 ? severity : 'off';
  };
  const own = findAll(analysis, results, severityFor).filter(({ rule }) => rule === id);
  return newFindings(analysis, own);
}
