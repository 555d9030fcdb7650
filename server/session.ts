import type { Connection, InitializeParams } from 'vscode-languageserver';
import { createRunner, type Runner } from '../core/index.js';
import { describeClient, type Client } from './client.js';
import { retire, type ServedDocument } from './document.js';
import { createNotices, type Notices } from './notices.js';
import { createSettingsStore, type SettingsStore } from './settings.js';
import { filePathOf } from './uris.js';

/** All that the server holds between `initialize` and `shutdown`. */
export interface Session {
  readonly connection: Connection;
  readonly client: Client;
  readonly notices: Notices;
  readonly settings: SettingsStore;
  /** Starts no process until something runs. */
  readonly runner: Runner;
  /** The paths of the workspace folders. */
  readonly folders: Set<string>;
  /** The open documents, by `keyOf` their URI. */
  readonly documents: Map<string, ServedDocument>;
  /** The runs in flight, of open documents and others. */
  readonly runs: Set<Run>;
}

export interface Run {
  readonly document: ServedDocument;
  /** The whole document, if absent. */
  readonly passage: number | undefined;
  /** Whether a save or an edit started it, and not a command. */
  readonly automatic: boolean;
  readonly controller: AbortController;
}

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
