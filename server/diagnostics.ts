import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver';
import { ruleDocsUrl, type Finding } from '../core/index.js';
import type { TextBuffer } from './buffer.js';
import { findingsOf, revisionOf } from './document.js';
import type { ServedDocument, Session } from './session.js';

const source = 'doctest';
const longestDetail = 2000;

export function diagnosticsOf(session: Session, document: ServedDocument): Diagnostic[] {
  const { refusal } = revisionOf(session, document);
  if (refusal === undefined) return findingsOf(session, document).map((each) => toDiagnostic(document.buffer, each));
  const range = document.buffer.rangeOf({ start: 0, end: 0 });
  return [{ range, severity: DiagnosticSeverity.Warning, source, message: refusal }];
}

export function toDiagnostic(buffer: TextBuffer, finding: Finding): Diagnostic {
  const { rule, severity, span, message, expected, actual, detail } = finding;
  return {
    range: buffer.rangeOf(span),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source,
    code: rule,
    codeDescription: { href: ruleDocsUrl(rule) },
    message: [message, ...particulars(finding).map(clipped)].join('\n'),
    ...((expected ?? actual ?? detail) !== undefined && { data: { expected, actual, detail } }),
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
