import { LSPErrorCodes, ResponseError, type CancellationToken, type ExecuteCommandParams } from 'vscode-languageserver';
import {
  RunnerError,
  updateDocument,
  type Analysis,
  type Edit,
  type Result,
  type Runner,
  type Span,
} from '../../core/index.js';
import { revisionOf } from '../document.js';
import { editsBetween, toWorkspaceEdit } from '../edits.js';
import { invalidParams, openOrSaved } from '../params.js';
import { commands, type RunReport } from '../protocol.js';
import { runDocument, supervise } from '../runs.js';
import type { ServedDocument, Session } from '../session.js';
import { keyOf } from '../uris.js';
import { describeVerdicts } from '../verdicts.js';

const failed = (message: string): ResponseError => new ResponseError(LSPErrorCodes.RequestFailed, message);

export async function executeCommand(
  session: Session,
  params: ExecuteCommandParams,
  token: CancellationToken,
): Promise<RunReport | null> {
  const { command, uri, line } = readCommand(params);
  if (command === commands.cancel) {
    for (const run of session.runs) if (keyOf(run.document.uri) === keyOf(uri)) run.controller.abort();
    return null;
  }
  if (command !== commands.run && !session.documents.has(keyOf(uri))) throw failed(`Open ${uri} to update it.`);
  try {
    return await execute(session, openOrSaved(session, uri), command, line, token);
  } catch (error) {
    throw error instanceof RunnerError ? failed(error.message) : error;
  }
}

function readCommand(params: ExecuteCommandParams | undefined): { command: string; uri: string; line?: number } {
  const known: string[] = Object.values(commands);
  if (!params || !known.includes(params.command)) throw invalidParams(`The commands are ${known.join(', ')}.`);
  const { command } = params;
  const [uri, line] = (Array.isArray(params.arguments) ? params.arguments : []) as unknown[];
  if (typeof uri === 'string') {
    if (typeof line === 'number' && Number.isInteger(line) && line >= 0) return { command, uri, line };
    if ((line === undefined || line === null) && command !== commands.fill) return { command, uri };
  }
  throw invalidParams(`The arguments of ${command} are a document's URI and a 0-based line.`);
}

async function execute(
  session: Session,
  document: ServedDocument,
  command: string,
  line: number | undefined,
  token: CancellationToken,
): Promise<RunReport | null> {
  // The user may have changed the settings a moment ago, for the sake of this run.
  session.settings.poll();
  const revision = revisionOf(session, document);
  const { analysis, refusal } = revision;
  if (refusal !== undefined) throw failed(refusal);
  const lineSpan = line === undefined ? undefined : document.buffer.lineSpan(line);
  const isOnLine = ({ span }: { span: Span }): boolean =>
    lineSpan !== undefined && span.start <= lineSpan.end && lineSpan.start < span.end;
  const passage = lineSpan && (analysis?.passages.findIndex(isOnLine) ?? -1);
  if (passage === -1) throw failed(`There is no example at line ${line! + 1}.`);

  const target = { document, passage, automatic: false };
  const results = await runDocument(session, target, token);
  if (!results) return null;
  const report = reportOn(document, results);
  if (!analysis) return report;
  const obstacle = analysis.whyNotRunnable();
  if (obstacle) return { ...report, message: `${report.message}: ${obstacle}` };
  if (command === commands.run) return report;

  const outcome =
    command === commands.fill
      ? filled(results.find(isOnLine))
      : await supervise(session, target, token, (signal) => updates(session, analysis, results, signal));
  if (!outcome || document.revision !== revision) return null;
  const { edits, updated } = outcome;
  if (updated === 0) return { ...report, message: `${report.message}; no output to write` };
  const edit = toWorkspaceEdit(session, document, edits);
  const answer = await session.connection.workspace.applyEdit({ label: 'Update output', edit });
  // Older versions of Eglot apply the edit and answer nothing.
  if (answer?.applied === false)
    throw failed(`The editor did not apply the update. ${answer.failureReason ?? ''}`.trim());
  return { ...report, message: `${updated} ${updated === 1 ? 'output' : 'outputs'} updated` };
}

interface Updates {
  readonly edits: readonly Edit[];
  readonly updated: number;
}

const filled = (result: Result | undefined): Updates =>
  result?.update ? { edits: result.update.edits, updated: 1 } : { edits: [], updated: 0 };

/** The updated text is run once more, to see that it passes. */
async function updates(
  { runner }: Session,
  analysis: Analysis,
  results: readonly Result[],
  signal: AbortSignal,
): Promise<Updates> {
  const cancellable: Runner = { ...runner, run: (next, options) => runner.run(next, { ...options, signal }) };
  const { text, updated } = await updateDocument(cancellable, analysis, results);
  return { edits: editsBetween(analysis.text, text), updated };
}

function reportOn({ buffer }: ServedDocument, results: readonly Result[]): RunReport {
  return {
    message: describeVerdicts(results),
    examples: results.map(({ span, verdict, reason, failure }) => ({
      range: buffer.rangeOf(span),
      verdict,
      message: failure?.message ?? reason,
      expected: failure?.expected,
      actual: failure?.actual,
      detail: failure?.detail,
    })),
  };
}
