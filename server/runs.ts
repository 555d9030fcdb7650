import { basename } from 'node:path';
import type { CancellationToken } from 'vscode-languageserver';
import { isRunnable, RunnerError, type Analysis, type Result } from '../core/index.js';
import { revisionOf } from './document.js';
import { refreshLenses, showResults } from './publish.js';
import { keepResults } from './results.js';
import type { Run, ServedDocument, Session } from './session.js';

/** How long the text must rest, in milliseconds, before it runs. */
const delays = { onSave: 50, onType: 500 };

/** Runs the document once it has rested, if the user's `run` option asks for that. */
export function runAfter(event: keyof typeof delays, session: Session, document: ServedDocument): void {
  if (session.client.run === 'off' || (event === 'onType' && session.client.run !== 'onType')) return;
  clearTimeout(document.runTimer);
  document.runTimer = setTimeout(() => {
    for (const run of session.runs) if (run.document === document && run.automatic) run.controller.abort();
    runDocument(session, { document, passage: undefined, automatic: true }).catch((error: unknown) => {
      if (error instanceof RunnerError) session.notices.once(error.message);
      else session.notices.fault(`Running ${document.path}`, error);
    });
  }, delays[event]);
}

export type Target = Omit<Run, 'controller'>;

/** Runs examples and shows their results. Resolves to nothing if the run is cancelled, as every edit does. */
export async function runDocument(
  session: Session,
  target: Target,
  token?: CancellationToken,
): Promise<Result[] | undefined> {
  const { document, passage, automatic } = target;
  const { analysis } = revisionOf(session, document);
  if (!analysis || (automatic && !hasRunnablePassage(analysis))) return [];
  return supervise(session, target, token, async (signal) => {
    const results = await session.runner.run(analysis, { passage, signal, showsValues: true });
    signal.throwIfAborted();
    showResults(session, [keepResults(session, document, analysis, results)]);
    return results;
  });
}

/** Shows `work` as a run in progress, which the user can cancel. It then resolves to nothing. */
export async function supervise<Value>(
  session: Session,
  target: Target,
  token: CancellationToken | undefined,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value | undefined> {
  if (token?.isCancellationRequested) return undefined;
  const run = { ...target, controller: new AbortController() };
  const { signal } = run.controller;
  const cancel = (): void => run.controller.abort();
  const subscription = token?.onCancellationRequested(cancel);
  session.runs.add(run);
  refreshLenses(session);
  const endProgress = showProgress(session, basename(target.document.path), cancel);
  try {
    const value = await work(signal);
    return signal.aborted ? undefined : value;
  } catch (error) {
    if (signal.aborted) return undefined;
    throw error;
  } finally {
    session.runs.delete(run);
    subscription?.dispose();
    endProgress();
    refreshLenses(session);
  }
}

const hasRunnablePassage = (analysis: Analysis): boolean =>
  analysis.passages.some((_, index) => isRunnable(analysis, index));

/** Returns the function that ends the display. The run does not wait for the editor to set it up. */
function showProgress({ connection }: Session, name: string, cancel: () => void): () => void {
  const progress = connection.window.createWorkDoneProgress().then(
    (reporter) => {
      reporter.token.onCancellationRequested(cancel);
      reporter.begin('Running examples', undefined, name, true);
      return reporter;
    },
    () => undefined,
  );
  return () => void progress.then((reporter) => reporter?.done());
}
