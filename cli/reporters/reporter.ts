import type { Span } from '../../core/index.js';
import type { Output } from '../terminal/output.js';
import type { FileReport } from './file-report.js';
import type { Totals } from './totals.js';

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
  readonly statistics: boolean;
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
