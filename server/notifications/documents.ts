import {
  Range,
  type DidChangeTextDocumentParams,
  type DidCloseTextDocumentParams,
  type DidOpenTextDocumentParams,
  type DidSaveTextDocumentParams,
} from 'vscode-languageserver';
import { createBuffer } from '../buffer.js';
import { retire } from '../document.js';
import { documentIn, invalidParams, uriIn } from '../params.js';
import { publishSoon, refreshDiagnostics } from '../publish.js';
import { runAfter } from '../runs.js';
import type { ServedDocument, Session } from '../session.js';
import { documentPath, keyOf } from '../uris.js';

/** Never runs anything: looking at someone's file is not a request to execute it. */
export function openDocument(session: Session, params: DidOpenTextDocumentParams): void {
  const uri = uriIn(params);
  const { text, version, languageId } = params.textDocument;
  if (typeof text !== 'string') throw invalidParams('The parameters lack `textDocument.text`.');
  const previous = documentIn(session, params);
  if (previous) retire(session, previous);
  const [folder = process.cwd()] = session.folders;
  const path = documentPath(uri, languageId, folder);
  const document = { uri, path, buffer: createBuffer(text, version, session.client.encoding) };
  session.documents.set(keyOf(uri), document);
  watchSettings(session);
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
  document.buffer.update(contentChanges, textDocument.version);
  publishSoon(session, document);
  runAfter('onType', session, document);
}

export function saveDocument(session: Session, params: DidSaveTextDocumentParams): void {
  session.settings.poll();
  const document = documentIn(session, params);
  if (document) runAfter('onSave', session, document);
  const dependents = [...session.documents.values()].filter((other) => other !== document && checksTypes(other));
  for (const { revision } of dependents) revision!.findings = undefined;
  if (dependents.length > 0) refreshDiagnostics(session, dependents);
}

/** `types` is the one rule that reads other files, so what it finds can change when one of them is saved. */
const checksTypes = ({ revision }: ServedDocument): boolean =>
  (revision?.analysis?.project.settings.rules.types ?? 'off') !== 'off';

export function closeDocument(session: Session, params: DidCloseTextDocumentParams): void {
  const document = documentIn(session, params);
  if (!document) return;
  retire(session, document);
  session.documents.delete(keyOf(document.uri));
  watchSettings(session);
  if (!session.client.pullsDiagnostics) void session.connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
}

function watchSettings({ settings, documents }: Session): void {
  settings.watch([...documents.values()].map(({ path }) => path));
}

function isChange(change: unknown): boolean {
  const { text, range } = (change ?? {}) as { text?: unknown; range?: unknown };
  return typeof text === 'string' && (!range || Range.is(range));
}
