import type { Connection, InitializeParams } from 'vscode-languageserver';
import { createRunner } from '../core/index.js';
import { describeClient } from './client.js';
import { retire } from './document.js';
import { createNotices } from './notices.js';
import type { Session } from './session.js';
import { createSettingsStore } from './settings.js';
import { filePathOf } from './uris.js';

export function createSession(
  connection: Connection,
  params: InitializeParams,
  onSettingsChange: (session: Session) => void,
): Session {
  const notices = createNotices(connection);
  const folderUris = params.workspaceFolders?.map(({ uri }) => uri) ?? [params.rootUri ?? ''];
  const session: Session = {
    connection,
    client: describeClient(params),
    notices,
    settings: createSettingsStore(connection, notices, () => onSettingsChange(session)),
    runner: createRunner(),
    folders: new Set(folderUris.flatMap((uri) => filePathOf(uri) ?? [])),
    documents: new Map(),
    runs: new Set(),
  };
  return session;
}

export async function endSession(session: Session): Promise<void> {
  session.settings.close();
  for (const document of session.documents.values()) retire(session, document);
  for (const { controller } of session.runs) controller.abort();
  await session.runner.close();
}
