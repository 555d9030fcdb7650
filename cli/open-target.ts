import {
  analyse,
  decodeDocument,
  FileError,
  indexLines,
  mayHoldExamples,
  peekBytes,
  type Analysis,
  type SourceFile,
} from '../core/index.js';
import { UsageError } from './arguments.js';
import { displayPath } from './display-path.js';
import type { Messages } from './messages.js';
import type { Target } from './targets.js';

export interface Opened {
  readonly source: SourceFile;
  readonly analysis: Analysis;
  /** The indices of the passages that the target's lines pick, unless it is checked whole. */
  readonly picked: readonly number[] | undefined;
}

/** Reads and analyses a target. Undefined if it cannot hold an example. */
export function openTarget(target: Target, messages: Messages): Opened | undefined {
  const source = readTarget(target, messages);
  if (!source) return undefined;
  const analysis = analyse(source, target.project, { walked: target.walked });
  if (source.doubt && analysis.passages.length > 0) messages.note(`${displayPath(target.path)}: ${source.doubt}`);
  return { source, analysis, picked: target.lines && pickPassages(analysis, target.lines) };
}

function readTarget({ path, walked, stdin, lines }: Target, messages: Messages): SourceFile | undefined {
  try {
    const bytes = stdin ?? peekBytes(path);
    const isPromising = lines !== undefined || mayHoldExamples(path, bytes);
    if (!isPromising && walked) return undefined;
    // A named file is decoded all the same, so that a binary one is never called clean.
    const source = decodeDocument(path, Buffer.from(bytes));
    return isPromising ? source : undefined;
  } catch (error) {
    // Nobody meant a video that ends in .ts, or a data set that ends in .txt, so neither may fail the gate.
    const isData =
      error instanceof FileError && (error.kind === 'binary' || (error.kind === 'size' && /\.txt$/i.test(path)));
    if (!walked || !isData) throw error;
    messages.note(`${displayPath(path)}: ${error.message}`);
    return undefined;
  }
}

function pickPassages({ text, passages }: Analysis, wanted: readonly number[]): number[] {
  const lines = indexLines(text);
  const ranges = passages.map(({ span, docstring }) => ({
    first: lines.positionAt(
      Math.min(span.start, docstring?.owner === 'module' ? Infinity : (docstring?.ownerStart ?? Infinity)),
    ).line,
    last: lines.positionAt(Math.max(span.start, span.end - 1)).line,
  }));
  const picked = wanted.map((line) => {
    const index = ranges.findLastIndex(({ first, last }) => first <= line && line <= last);
    if (index >= 0) return index;
    const distance = ({ first, last }: (typeof ranges)[number]): number => Math.max(first - line, line - last);
    const [nearest] = ranges.toSorted((a, b) => distance(a) - distance(b));
    const advice = nearest
      ? `The nearest starts on line ${nearest.first}; --list shows them all.`
      : 'The file has none.';
    throw new UsageError(`Line ${line} is in no passage with examples. ${advice}`);
  });
  return [...new Set(picked)].sort((a, b) => a - b);
}
