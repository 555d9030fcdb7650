// What the server adds to the protocol. docs/editors.md describes it for the authors of clients.
import type { Range } from 'vscode-languageserver';
import type { Verdict } from '../core/index.js';

/** Each takes a document's URI and, to narrow it to the passage or example there, a 0-based line. */
export const commands = {
  run: 'doctest.run',
  update: 'doctest.update',
  fill: 'doctest.fill',
  cancel: 'doctest.cancel',
} as const;

/** The answer to a command that ran examples. It is `null` if the run was cancelled. */
export interface RunReport {
  /** One line for the user. */
  readonly message: string;
  readonly examples: readonly ExampleReport[];
}

export interface ExampleReport {
  readonly range: Range;
  readonly verdict: Verdict;
  /** Why it failed, was skipped or is unchecked. */
  readonly message?: string | undefined;
  readonly expected?: string | undefined;
  readonly actual?: string | undefined;
  readonly detail?: string | undefined;
}

/** An item of the answer to `doctest/passages`. */
export interface PassageOutline {
  readonly name: string;
  readonly range: Range;
  readonly examples: readonly ExampleOutline[];
}

export interface ExampleOutline {
  readonly label: string;
  readonly range: Range;
  /** What its last run said, however that was started. */
  readonly result?: (ExampleReport & { readonly outdated: boolean }) | undefined;
}

/** Tells a client with the capability `experimental.doctestResults` to ask for `doctest/passages` again. */
export const resultsChanged = 'doctest/resultsChanged';
