import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver';
import { ruleDocsUrl, type Finding } from '../core/index.js';
import type { TextBuffer } from './buffer.js';
import { draftOf } from './document.js';
import { findingsToShow } from './findings.js';
import { resultFor, resultsOf } from './results.js';
import type { KeptResult, ServedDocument, Session } from './session.js';
import { outdatedMark } from './verdicts.js';

const source = 'doctest';
const longestDetail = 2000;

/** The diagnostics to hand to the editor. They count as shown from here on. */
export function diagnosticsOf(session: Session, document: ServedDocument): Diagnostic[] {
  const { buffer } = document;
  const findings = findingsToShow(session, document);
  document.shown = { text: buffer.text, findings };
  const revision = draftOf(session, document);
  if (revision.refusal !== undefined) {
    const range = buffer.rangeOf({ start: 0, end: 0 });
    return [{ range, severity: DiagnosticSeverity.Warning, source, message: revision.refusal }];
  }
  const results = resultsOf(session, document, revision);
  return findings.map((finding) => toDiagnostic(buffer, finding, results));
}

export function toDiagnostic(buffer: TextBuffer, finding: Finding, results: readonly KeptResult[]): Diagnostic {
  const { rule, severity, span, message, expected, actual, detail } = finding;
  const { isOutdated, withheld } = resultFor(finding, results) ?? {};
  const data = { expected, actual, detail, outdated: isOutdated || undefined };
  return {
    range: buffer.rangeOf(span),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source,
    code: rule,
    codeDescription: { href: ruleDocsUrl(rule) },
    message: [
      isOutdated ? message + outdatedMark : message,
      ...particulars(finding).map(clipped),
      ...(withheld ? [`It is not updated, because ${withheld}.`] : []),
    ].join('\n'),
    ...(Object.values(data).some((value) => value !== undefined) && { data }),
  };
}

/** What the one line of the message leaves out. */
function particulars({ message, expected, actual, detail }: Finding): string[] {
  if (expected === undefined || actual === undefined) return detail ? [detail] : [];
  if (message.includes(expected) && message.includes(actual)) return [];
  return [`Expected:\n${expected}`, `Actual:\n${actual}`];
}

function clipped(text: string): string {
  // Half a surrogate pair is not valid JSON to every editor.
  return text.length > longestDetail ? `${text.slice(0, longestDetail).replace(/[\uD800-\uDBFF]$/, '')}…` : text;
}
