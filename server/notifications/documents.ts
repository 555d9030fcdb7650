import {
  Range,
  type DidChangeTextDocumentParams,
  type DidCloseTextDocumentParams,
  type DidOpenTextDocumentParams,
  type DidSaveTextDocumentParams,
} from 'vscode-languageserver';
import { createDocument, retire, stopTyping } from '../document.js';
import { documentIn, invalidParams, uriIn } from '../params.js';
import { awaitRest, correctDiagnostics, publishSoon, settleLater, showResults } from '../publish.js';
import { follow } from '../results.js';
import { runAfter } from '../runs.js';
import type { Session } from '../session.js';
import { isModule, noteChange, shareText } from '../sources.js';
import { applyChanges } from '../typing.js';
import { documentPath, filePathOf, keyOf } from '../uris.js';
import { lookAtDisk } from './workspace.js';

/** Never runs anything: looking at someone's file is not a request to execute it. */
export function openDocument(session: Session, params: DidOpenTextDocumentParams): void {
  const uri = uriIn(params);
  const { text, version, languageId } = params.textDocument;
  if (typeof text !== 'string') throw invalidParams('The parameters lack `textDocument.text`.');
  const previous = documentIn(session, params);
  if (previous) retire(session, previous);
  const [folder = process.cwd()] = session.folders;
  const document = createDocument(session, uri, documentPath(uri, languageId, folder), text, version);
  session.documents.set(keyOf(uri), document);
  watchSettings(session);
  shareText(session, document, text);
  publishSoon(session, document);
}

export function changeDocument(session: Session, params: DidChangeTextDocumentParams): void {
  const document = documentIn(session, params);
  if (!document) return;
  const { contentChanges, textDocument } = params;
  if (!Array.isArray(contentChanges) || !contentChanges.every(isChange)) {
    throw invalidParams('Each of `contentChanges` needs a `text`, and may have a `range`.');
  }
  retire(session, document);
  applyChanges(session, document, contentChanges, textDocument.version);
  document.isEdited = true;
  const { text } = document.buffer;
  const ledger = session.ledgers.get(keyOf(document.uri));
  const isRewrite = ledger?.coming?.text === text;
  if (ledger) follow(ledger, text);
  settleLater(session, [document]);
  shareText(session, document, text);
  awaitRest(session);
  if (isRewrite) showResults(session, [ledger]);
  publishSoon(session, document);
  runAfter('onType', session, document);
}

export function saveDocument(session: Session, params: DidSaveTextDocumentParams): void {
  lookAtDisk(session);
  const document = documentIn(session, params);
  if (!document) return;
  // A run takes its imports from the disk, and may reach modules that no static check has read.
  if (document.isEdited && isModule(document.path)) noteChange(session, true, document);
  document.isEdited = false;
  stopTyping(document);
  correctDiagnostics(session, document);
  runAfter('onSave', session, document);
}

export function closeDocument(session: Session, params: DidCloseTextDocumentParams): void {
  const document = documentIn(session, params);
  if (!document) return;
  const { uri } = document;
  retire(session, document);
  session.documents.delete(keyOf(uri));
  if (filePathOf(uri) === undefined) session.ledgers.delete(keyOf(uri));
  watchSettings(session);
  shareText(session, document, undefined);
  if (!session.client.pullsDiagnostics) void session.connection.sendDiagnostics({ uri, diagnostics: [] });
}

function watchSettings({ settings, documents }: Session): void {
  settings.watch([...documents.values()].map(({ path }) => path));
}

function isChange(change: unknown): boolean {
  const { text, range } = (change ?? {}) as { text?: unknown; range?: unknown };
  return typeof text === 'string' && (!range || Range.is(range));
}
