import type { Connection } from 'vscode-languageserver';
import type { Analysis, Finding, Result, Runner } from '../core/index.js';
import type { TextBuffer } from './buffer.js';
import type { Client } from './client.js';
import type { Notices } from './notices.js';
import type { SettingsStore } from './settings.js';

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

export interface ServedDocument {
  /** As the editor spells it. */
  readonly uri: string;
  readonly path: string;
  readonly buffer: TextBuffer;
  /** Worked out on demand, and dropped whole when the text or the settings change: no result outlives its text. */
  revision?: Revision | undefined;
  publishTimer?: NodeJS.Timeout | undefined;
  runTimer?: NodeJS.Timeout | undefined;
}

export interface Revision {
  /** Absent if there is nothing to check. */
  readonly analysis?: Analysis | undefined;
  /** Which limit keeps the document from being checked. */
  readonly refusal?: string | undefined;
  /** Of the passages that have run, in file order. */
  results: readonly Result[];
  findings?: readonly Finding[] | undefined;
}
