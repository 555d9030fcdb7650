import { CodeLensRefreshRequest } from 'vscode-languageserver';
import { diagnosticsOf } from './diagnostics.js';
import { findingsOf, findingsToShow, identityOf } from './findings.js';
import { resultsChanged } from './protocol.js';
import type { Ledger, ServedDocument, Session } from './session.js';
import { keyOf } from './uris.js';

/** How long the keys must rest, in milliseconds, before a complete check. A key that comes during one has to wait. */
const rest = { least: 200, most: 1000, timesCost: 3 };

/** Pushes the diagnostics after the messages that are already waiting, so that a burst of edits is checked once. */
export function publishSoon(session: Session, document: ServedDocument): void {
  if (session.client.pullsDiagnostics) return;
  clearTimeout(document.publishTimer);
  document.publishTimer = setTimeout(() => publish(session, document), 1);
}

function guarded(session: Session, document: ServedDocument, work: () => void): void {
  if (session.documents.get(keyOf(document.uri)) !== document) return;
  try {
    work();
  } catch (error) {
    session.notices.fault(`Checking ${document.path}`, error);
  }
}

function publish(session: Session, document: ServedDocument): void {
  guarded(session, document, () => {
    const diagnostics = diagnosticsOf(session, document);
    void session.connection.sendDiagnostics({ uri: document.uri, version: document.buffer.version, diagnostics });
  });
}

/** Tells the editor that the diagnostics of `documents` have changed although their text has not. */
export function refreshDiagnostics(session: Session, documents: readonly ServedDocument[]): void {
  if (!session.client.pullsDiagnostics) for (const document of documents) publish(session, document);
  else if (documents.length > 0) void session.connection.languages.diagnostics.refresh();
}

/** Does so only if the editor shows something else than it should. */
export function correctDiagnostics(session: Session, document: ServedDocument): void {
  guarded(session, document, () => {
    const [due, shown] = [findingsToShow(session, document), document.shown?.findings ?? []];
    if (due.map(identityOf).join('\n') !== shown.map(identityOf).join('\n')) refreshDiagnostics(session, [document]);
  });
}

/** Plans a complete check of `documents` for the next pause in typing. */
export function settleLater(session: Session, documents: readonly ServedDocument[]): void {
  for (const document of documents) {
    if (document.revision) document.revision.findings = undefined;
    session.unsettled.add(document);
  }
  // A file that another program keeps writing must not put the check off for ever.
  if (session.restTimer === undefined) awaitRest(session);
}

/** Starts to wait for that pause anew. */
export function awaitRest(session: Session): void {
  const cost = Math.max(0, ...[...session.unsettled].map(({ checked }) => checked?.cost ?? 0));
  settleAfter(session, Math.min(rest.most, Math.max(rest.least, rest.timesCost * cost)));
}

/** One document at a time, so that a key can get in between. */
function settleAfter(session: Session, delay: number): void {
  clearTimeout(session.restTimer);
  session.restTimer = setTimeout(() => {
    session.restTimer = undefined;
    const [document] = session.unsettled;
    if (!document) return;
    session.unsettled.delete(document);
    guarded(session, document, () => findingsOf(session, document));
    correctDiagnostics(session, document);
    settleAfter(session, 1);
  }, delay);
}

/** Brings all that shows results up to date with `ledgers`. */
export function showResults(session: Session, ledgers: readonly Ledger[]): void {
  if (ledgers.length === 0) return;
  const { client, connection } = session;
  const documents = ledgers.flatMap(({ uri }) => session.documents.get(keyOf(uri)) ?? []);
  for (const { revision } of documents) if (revision) revision.results = revision.findings = undefined;
  refreshDiagnostics(session, documents);
  if (client.followsResults) for (const { uri } of ledgers) void connection.sendNotification(resultsChanged, { uri });
  if (documents.length === 0) return;
  refreshLenses(session);
  if (client.refreshesHints) void connection.languages.inlayHint.refresh();
}

export function refreshLenses({ client, connection }: Session): void {
  if (client.refreshesLenses) void connection.sendRequest(CodeLensRefreshRequest.type);
}
