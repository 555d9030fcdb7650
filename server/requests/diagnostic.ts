import type { DocumentDiagnosticParams, DocumentDiagnosticReport } from 'vscode-languageserver';
import { diagnosticsOf } from '../diagnostics.js';
import { documentIn } from '../params.js';
import type { Session } from '../session.js';

export function diagnostic(session: Session, params: DocumentDiagnosticParams): DocumentDiagnosticReport {
  const document = documentIn(session, params);
  return { kind: 'full', items: document ? diagnosticsOf(session, document) : [] };
}
