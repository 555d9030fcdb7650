import { CodeLensRefreshRequest } from 'vscode-languageserver';
import { diagnosticsOf } from './diagnostics.js';
import type { ServedDocument, Session } from './session.js';
import { keyOf } from './uris.js';

/** Pushes the diagnostics after the messages that are already waiting, so that a burst of edits is checked once. */
export function publishSoon(session: Session, document: ServedDocument): void {
  if (session.client.pullsDiagnostics) return;
  clearTimeout(document.publishTimer);
  document.publishTimer = setTimeout(() => publish(session, document), 1);
}

function publish(session: Session, document: ServedDocument): void {
  const { uri, buffer } = document;
  if (session.documents.get(keyOf(uri)) !== document) return;
  try {
    const diagnostics = diagnosticsOf(session, document);
    void session.connection.sendDiagnostics({ uri, version: buffer.version, diagnostics });
  } catch (error) {
    session.notices.fault(`Checking ${document.path}`, error);
  }
}

/** Tells the editor that the diagnostics of `documents` have changed although their text has not. */
export function refreshDiagnostics(session: Session, documents: Iterable<ServedDocument>): void {
  if (session.client.pullsDiagnostics) void session.connection.languages.diagnostics.refresh();
  else for (const document of documents) publish(session, document);
}

export function refreshLenses({ client, connection }: Session): void {
  if (client.refreshesLenses) void connection.sendRequest(CodeLensRefreshRequest.type);
}
