import type { Connection, InitializeParams } from 'vscode-languageserver';
import { createRunner } from '../core/index.js';
import { describeClient } from './client.js';
import { retire } from './document.js';
import { createNotices } from './notices.js';
import { lookAtDisk, reloadSettings } from './notifications/workspace.js';
import type { Session } from './session.js';
import { createSettingsStore } from './settings.js';
import { filePathOf } from './uris.js';

/**
 * Files are polled because several editors watch nothing, and none watches above its workspace. Unlike a watcher of the
 * system's, polling also works on network drives and holds no folder open on Windows.
 */
const pollInterval = 1000;

export function createSession(connection: Connection, params: InitializeParams): Session {
  const notices = createNotices(connection);
  const folderUris = params.workspaceFolders?.map(({ uri }) => uri) ?? [params.rootUri ?? ''];
  const session: Session = {
    connection,
    client: describeClient(params),
    notices,
    settings: createSettingsStore(connection, notices, () => reloadSettings(session)),
    runner: createRunner(),
    folders: new Set(folderUris.flatMap((uri) => filePathOf(uri) ?? [])),
    documents: new Map(),
    runs: new Set(),
    ledgers: new Map(),
    unsettled: new Set(),
    pollTimer: setInterval(() => lookAtDisk(session), pollInterval).unref(),
  };
  return session;
}

export async function endSession(session: Session): Promise<void> {
  clearInterval(session.pollTimer);
  clearTimeout(session.restTimer);
  for (const document of session.documents.values()) retire(session, document);
  for (const { controller } of session.runs) controller.abort();
  await session.runner.close();
}
