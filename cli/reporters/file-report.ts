import type { Finding, LineIndex, Span, Summary, Verdict } from '../../core/index.js';

export interface ExampleReport {
  /** The name of its passage. */
  readonly passage: string;
  readonly span: Span;
  readonly verdict: Verdict | 'not run';
  readonly reason?: string | undefined;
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
  readonly fixed: number;
  readonly updated: number;
}
