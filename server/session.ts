import type { Connection } from 'vscode-languageserver';
import type { Analysis, Finding, Reader, Result, Runner, Span } from '../core/index.js';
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
  /** The one set of results of each file that has run, open or not, by `keyOf` its URI. */
  readonly ledgers: Map<string, Ledger>;
  /** The open documents whose complete check waits for a pause in typing. */
  readonly unsettled: Set<ServedDocument>;
  restTimer?: NodeJS.Timeout | undefined;
  pollTimer?: NodeJS.Timeout | undefined;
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
  readonly reader: Reader;
  /** Worked out on demand, and dropped whole when the text or the settings change. */
  revision?: Revision | undefined;
  /** The last complete check, and the milliseconds that it took. */
  checked?: (Snapshot & { readonly cost: number }) | undefined;
  /** What the editor was last given. */
  shown?: Snapshot | undefined;
  /** Where the last key left the cursor, for as long as the user counts as typing there. */
  typing?: { readonly cursor: number; readonly timer: NodeJS.Timeout } | undefined;
  /** Whether it has changed since it was opened or saved. */
  isEdited?: boolean;
  publishTimer?: NodeJS.Timeout | undefined;
  runTimer?: NodeJS.Timeout | undefined;
}

/** Findings, with the text that they count in. */
export interface Snapshot {
  readonly text: string;
  readonly findings: readonly Finding[];
}

export interface Revision {
  /** Absent if there is nothing to check. */
  readonly analysis?: Analysis | undefined;
  /** Which limit keeps the document from being checked. */
  readonly refusal?: string | undefined;
  /** Whether the analysis is one of `Reader.draft`. */
  readonly isDraft: boolean;
  results?: readonly KeptResult[] | undefined;
  /** Of every rule. */
  findings?: readonly Finding[] | undefined;
}

export interface KeptResult extends Result {
  readonly section: Span;
  /** Whether anything has changed since its run. It then has no edit to offer, and proves nothing about names. */
  readonly isOutdated: boolean;
  /** Whether it failed, and came with an update. */
  readonly isStale: boolean;
}

export interface Ledger {
  readonly uri: string;
  /** The text that `results` count in. */
  text: string;
  results: readonly KeptResult[];
  /** The results of a text that the editor has been asked to write. */
  coming?: { readonly text: string; readonly results: readonly KeptResult[] } | undefined;
}
