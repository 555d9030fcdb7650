import {
  blamesUnfinishedLine,
  lint,
  movedSpan,
  type Analysis,
  type Finding,
  type Result,
  type RuleId,
} from '../core/index.js';
import { draftOf, revisionOf } from './document.js';
import { distancesBetween } from './moves.js';
import { resultFor, resultsOf } from './results.js';
import type { ServedDocument, Session, Snapshot } from './session.js';

/** The rules that look names up in the project, which can take a compiler. */
const lookups = { 'unknown-api': 'off', 'undefined-name': 'off', types: 'off' } as const;

/** A complete check that takes no more milliseconds than this is made on every key. */
const unnoticed = 10;

const check = ({ notices }: Session, analysis: Analysis, results: readonly Result[]): Finding[] =>
  lint(analysis, results, (id: RuleId, error) => notices.fault(`The rule ${id}`, error));

/** The findings of every rule. */
export function findingsOf(session: Session, document: ServedDocument): readonly Finding[] {
  if (document.revision?.findings) return document.revision.findings;
  const start = performance.now();
  const revision = revisionOf(session, document);
  const findings = revision.analysis ? check(session, revision.analysis, resultsOf(session, document, revision)) : [];
  document.checked = { text: document.buffer.text, findings, cost: performance.now() - start };
  return (revision.findings = findings);
}

/** The same without a wait: until the document has settled, what the lookups last found stands in for them. */
export function promptFindingsOf(session: Session, document: ServedDocument): readonly Finding[] {
  const { checked, revision: known } = document;
  const canWait = checked && checked.cost > unnoticed && session.unsettled.has(document);
  if (!canWait || known?.findings) return findingsOf(session, document);
  const revision = draftOf(session, document);
  const { analysis } = revision;
  if (!analysis) return [];
  const { project } = analysis;
  const settings = { ...project.settings, rules: { ...project.settings.rules, ...lookups } };
  const ofText = check(
    session,
    { ...analysis, project: { ...project, settings } },
    resultsOf(session, document, revision),
  );
  const looked = { ...checked, findings: checked.findings.filter(({ rule }) => rule in lookups) };
  return [...ofText, ...carried(looked, analysis.text)].sort((a, b) => a.span.start - b.span.start);
}

/** What the editor should show: while the user types, no new finding that the next keys may take away. */
export function findingsToShow(session: Session, document: ServedDocument): readonly Finding[] {
  const findings = promptFindingsOf(session, document);
  const { typing, shown } = document;
  const revision = draftOf(session, document);
  const { analysis } = revision;
  if (!typing || !analysis || findings.length === 0) return findings;
  const isUnfinished = blamesUnfinishedLine(analysis, typing.cursor);
  const known = new Set(shown && carried(shown, analysis.text, 0).map(identityOf));
  const results = resultsOf(session, document, revision);
  return findings.filter(
    (finding) => !isUnfinished(finding) || known.has(identityOf(finding)) || resultFor(finding, results),
  );
}

export const identityOf = ({ rule, span, message }: Finding): string => `${rule} ${span.start} ${span.end} ${message}`;

/**
 * The findings of an earlier text that stand on the same words in `text`. Their fixes are left behind.
 * @param reach how many characters on either side must be the same too
 */
function carried(snapshot: Snapshot, text: string, reach = 1): Finding[] {
  if (snapshot.findings.length === 0) return [];
  const distanceOf = distancesBetween(snapshot.text, text);
  return snapshot.findings.flatMap(({ rule, severity, span, message, detail }) => {
    const distance = distanceOf({ start: Math.max(0, span.start - reach), end: span.end + reach });
    return distance === undefined ? [] : [{ rule, severity, message, detail, span: movedSpan(span, distance) }];
  });
}
