import type { Fix } from '../text/edits.js';
import type { Span } from '../text/span.js';

export type Verdict = 'passed' | 'failed' | 'skipped' | 'unchecked';

/** What a run says of one example: a prompt, a claim, or a block without a claim. Plain JSON data. */
export interface Result {
  /** The index of its passage in `Analysis.passages`. */
  readonly passage: number;
  readonly span: Span;
  readonly verdict: Verdict;
  /** Why it was skipped or left unchecked. */
  readonly reason?: string | undefined;
  /** What to report. A failed example may have none, when another one already reports the cause. */
  readonly failure?: Failure | undefined;
  /** Writes the actual output over the stale one, or under an example that has none. The example then passes. */
  readonly update?: Fix | undefined;
  /** For an example that has no output and throws: writes that error as what it expects. `--update` never applies it. */
  readonly fill?: Fix | undefined;
  /** Why a failed example has no update, such as that its result varies. It completes "not updated, because". */
  readonly withheld?: string | undefined;
  /** What the user should know before keeping `update`. It completes "the new text holds". */
  readonly caution?: string | undefined;
  /** The stretches of the file whose statements ran to their end. Only the first result of an example has them. */
  readonly reached?: readonly Span[] | undefined;
  /** On request, what the statements without a claim came to, on one line. Only the first result of an example has them. */
  readonly values?: readonly { readonly span: Span; readonly text: string }[] | undefined;
}

export interface Failure {
  readonly kind: 'mismatch' | 'error';
  /** Where to report it. */
  readonly span: Span;
  /** One line. */
  readonly message: string;
  readonly expected?: string | undefined;
  readonly actual?: string | undefined;
  /** More lines for the reader: a diff or a stack. */
  readonly detail?: string | undefined;
  /** Names a cause that many files can share, such as a missing build step. A report shows only its first finding. */
  readonly cause?: string | undefined;
}

export interface Summary {
  readonly examples: number;
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly unchecked: number;
}
