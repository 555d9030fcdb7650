import type { WorkspaceFoldersChangeEvent } from 'vscode-languageserver';
import { refreshSources } from '../../core/index.js';
import { forgetRevision } from '../document.js';
import { refreshDiagnostics, refreshLenses, showResults } from '../publish.js';
import { outdateResults } from '../results.js';
import type { Session } from '../session.js';
import { isModule, noteChange } from '../sources.js';
import { filePathOf } from '../uris.js';

export function changeFolders(session: Session, { added, removed }: WorkspaceFoldersChangeEvent): void {
  for (const { uri } of removed) session.folders.delete(filePathOf(uri) ?? uri);
  for (const path of added.flatMap(({ uri }) => filePathOf(uri) ?? [])) session.folders.add(path);
  reloadSettings(session);
}

/** Looks for changes to the settings, and to the files that the findings rest on. */
export function lookAtDisk(session: Session): void {
  session.settings.poll();
  const changed = refreshSources();
  if (changed.length > 0) noteChange(session, changed.some(isModule));
}

/** Checks every open document anew. Nothing runs: a project's files can change without the user's doing. */
export function reloadSettings(session: Session): void {
  const documents = [...session.documents.values()];
  for (const document of documents) {
    forgetRevision(session, document);
    document.checked = undefined;
  }
  showResults(session, outdateResults(session));
  refreshDiagnostics(session, documents);
  refreshLenses(session);
  if (session.client.refreshesTokens) void session.connection.languages.semanticTokens.refresh();
}
