import type { Finding, LineIndex, Span, Summary, Verdict } from '../../core/index.js';
import type { Output } from '../terminal/output.js';
import type { Totals } from './totals.js';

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

/** One output format. It writes as it goes and keeps no `FileReport`, so that memory does not grow with the input. */
export interface Reporter {
  file(report: FileReport): void;
  /** @param errors what kept the tool from part of its job */
  end(totals: Totals, errors: readonly string[]): void;
  /** Where the closing lines for a human reader go, if anywhere. */
  readonly closingGoesTo?: 'report' | 'stderr';
}

export interface ReporterOptions {
  readonly output: Output;
  readonly verbose: boolean;
}

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function placeOf({ file, lines }: FileReport, span: Span): Place {
  const end = lines().positionAt(span.end);
  return { file, ...lines().positionAt(span.start), endLine: end.line, endColumn: end.column };
}

export const formatPlace = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

export const severityNames = { error: 'error', warn: 'warning' } as const;
