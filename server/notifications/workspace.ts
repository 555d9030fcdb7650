import type { WorkspaceFoldersChangeEvent } from 'vscode-languageserver';
import { forgetRevision } from '../document.js';
import { refreshDiagnostics, refreshLenses } from '../publish.js';
import type { Session } from '../session.js';
import { filePathOf } from '../uris.js';

export function changeFolders(session: Session, { added, removed }: WorkspaceFoldersChangeEvent): void {
  for (const { uri } of removed) session.folders.delete(filePathOf(uri) ?? uri);
  for (const path of added.flatMap(({ uri }) => filePathOf(uri) ?? [])) session.folders.add(path);
  reloadSettings(session);
}

/** Checks every open document anew. Nothing runs: a project's files can change without the user's doing. */
export function reloadSettings(session: Session): void {
  for (const document of session.documents.values()) forgetRevision(session, document);
  refreshDiagnostics(session, session.documents.values());
  refreshLenses(session);
  if (session.client.refreshesTokens) void session.connection.languages.semanticTokens.refresh();
}
