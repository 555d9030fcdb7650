import { LSPErrorCodes, ResponseError, type CancellationToken, type ExecuteCommandParams } from 'vscode-languageserver';
import { blankOn, RunnerError, type Result, type Span } from '../../core/index.js';
import { revisionOf, stopTyping } from '../document.js';
import { editsBetween, toWorkspaceEdit } from '../edits.js';
import { lookAtDisk } from '../notifications/workspace.js';
import { invalidParams, openOrSaved } from '../params.js';
import { commands, type RunReport } from '../protocol.js';
import { expectResults } from '../results.js';
import { filled, updated, type Rewrite } from '../rewrites.js';
import { runDocument, supervise } from '../runs.js';
import type { ServedDocument, Session } from '../session.js';
import { keyOf } from '../uris.js';
import { describeVerdicts, reportOn } from '../verdicts.js';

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
  // The user may have changed the settings or a module a moment ago, for the sake of this run.
  lookAtDisk(session);
  stopTyping(document);
  const { analysis, refusal } = revisionOf(session, document);
  if (refusal !== undefined) throw failed(refusal);
  const lineSpan = line === undefined ? undefined : document.buffer.lineSpan(line);
  const isOnLine = ({ span }: { span: Span }): boolean =>
    lineSpan !== undefined && span.start <= lineSpan.end && lineSpan.start < span.end;
  const passage = lineSpan && (analysis?.passages.findIndex(isOnLine) ?? -1);
  if (passage === -1) throw failed(`There is no example at line ${line! + 1}.`);

  const target = { document, passage, automatic: false };
  const obstacle = analysis?.whyNotRunnable();
  const blank = command === commands.fill && analysis && !obstacle ? blankOn(analysis, lineSpan!) : undefined;
  // A statement without a claim gives nothing to compare, so only the text with the marker is run.
  const results = blank?.marker ? [] : await runDocument(session, target, token);
  if (!results) return null;
  const report = reportOnAll(document, results);
  if (obstacle) return { ...report, message: `${report.message}: ${obstacle}` };
  if (!analysis || command === commands.run) return report;

  const rewrite = await supervise(session, target, token, (signal) => {
    const job = { runner: session.runner, analysis, passage, results, signal };
    return command === commands.fill ? filled(job, blank ?? results.findLast(isOnLine)) : updated(job);
  });
  if (!rewrite || document.buffer.text !== analysis.text) return null;
  return { ...report, message: await write(session, document, rewrite, results.length > 0 ? [report.message] : []) };
}

/** Has the editor make the change, if there is one, and says what came of it. */
async function write(
  session: Session,
  document: ServedDocument,
  { written, reasons, cautions }: Rewrite,
  verdicts: readonly string[],
): Promise<string> {
  const remarks = [...new Set(reasons)].map((reason) => `not updated, because ${reason}`);
  if (!written) return [...verdicts, 'no output to write', ...remarks].join('; ');
  const { analysis, results, count } = written;
  expectResults(session, document, analysis, results);
  const edit = toWorkspaceEdit(session, document, editsBetween(document.buffer.text, analysis.text));
  const answer = await session.connection.workspace.applyEdit({ label: 'Update output', edit });
  // Older versions of Eglot apply the edit and answer nothing.
  if (answer?.applied === false)
    throw failed(`The editor did not apply the update. ${answer.failureReason ?? ''}`.trim());
  // Not every editor shows the answer to a lens.
  for (const caution of new Set(cautions)) session.notices.show(`Check the update: the new text holds ${caution}.`);
  const done = `${count} ${count === 1 ? 'output' : 'outputs'} updated`;
  return [done, ...remarks.map((remark) => `others ${remark}`)].join('; ');
}

const reportOnAll = ({ buffer }: ServedDocument, results: readonly Result[]): RunReport => ({
  message: describeVerdicts(results),
  examples: results.map((result) => reportOn(buffer, result)),
});
