import type { Finding, LineIndex, Span, Summary, Verdict } from '../../core/index.js';

export interface ExampleReport {
  /** The name of its passage. */
  readonly passage: string;
  readonly span: Span;
  readonly verdict: Verdict | 'not run';
  readonly reason?: string | undefined;
  /** Present for a block that does not parse and was taken for a sketch. */
  readonly notUnderstood?: true | undefined;
}

/** What became of one file. Spans count in `text`, which is the file after any fixes and updates. */
export interface FileReport {
  /** Relative to the working folder. */
  readonly file: string;
  readonly text: string;
  readonly lines: () => LineIndex;
  readonly findings: readonly Finding[];
  examples(): readonly ExampleReport[];
  readonly summary: Summary;
  readonly notUnderstood: number;
  /** The findings that the baseline keeps out of `findings`. */
  readonly baselined: number;
  readonly fixed: number;
  readonly updated: number;
}
