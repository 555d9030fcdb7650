import type { Socket } from 'node:net';
import { lazy } from '../../installation.js';
import type { Analysis, Failure } from '../../model/index.js';
import { indexLines } from '../../text/lines.js';
import { ChildLost, RunnerError } from '../errors.js';
import { environmentOf } from './environment.js';
import { exchange, requestFor } from './exchange.js';
import { planOfPassage } from './plan.js';
import type { Event } from './protocol.js';
import { RunRecord } from './record.js';

const childProcess = lazy<typeof import('node:child_process')>('node:child_process');
const readline = lazy<typeof import('node:readline')>('node:readline');

function tell({ path, text }: Analysis, { span, message, detail }: Failure): void {
  const report = `${path}:${indexLines(text).positionAt(span.start).line}: ${message}\n${detail ? `${detail}\n` : ''}`;
  // What an example prints must not steer the terminal.
  process.stderr.write(report.replace(/[^\P{Cc}\n\t]/gu, '\ufffd'));
}

/** Runs a passage on the user's terminal, without a time limit, and opens `pdb` at its first failure. */
export async function debug(analysis: Analysis, passage: number): Promise<number> {
  const plan = planOfPassage(analysis, passage);
  if (plan.scopes.length === 0) {
    const reason = plan.entries.find((entry) => entry.passage === passage && entry.skip)?.skip;
    throw new RunnerError(`The passage has nothing to run${reason ? `: ${reason}` : ''}.`);
  }
  const environment = environmentOf(analysis, plan);
  const { file, args, cwd, env } = environment.command;
  const subprocess = childProcess().spawn(file, [...args, '--debug'], {
    cwd,
    env: { ...process.env, ...env, DOCTEST_LINT_PARENT: String(process.pid) },
    stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
  });
  const channel = (subprocess.stdio[3] as Socket).on('error', () => {});
  const ended = new Promise<ChildLost>((resolve) => {
    subprocess.on('error', (error) => resolve(new ChildLost('not-started', `could not start: ${error.message}`)));
    subprocess.on('exit', (code, signal) =>
      resolve(new ChildLost('exit', `ended with ${signal ?? `exit code ${code}`}`)),
    );
  });
  const lines = readline()
    .createInterface({ input: channel })
    .on('error', () => {});
  channel.on('close', () => lines.close());
  const messages = lines[Symbol.asyncIterator]();
  const child = {
    send: (message: unknown): void => void channel.write(`${JSON.stringify(message)}\n`),
    async receive<Message>(): Promise<Message> {
      const next = await messages.next().catch(() => undefined);
      if (!next || next.done) throw await ended;
      return JSON.parse(next.value) as Message;
    },
  };

  const record = new RunRecord(analysis, plan, passage);
  const isOwn = new Set(
    plan.scopes.flatMap(({ steps }) =>
      steps
        .filter(({ entry, request }) => request.role !== 'example' || entry?.passage === passage)
        .map((step) => step.request.id),
    ),
  );
  let failed = false;
  const note = (event: Event): boolean => {
    record.latestFailure = undefined;
    record.note(event);
    // The blocks above a Markdown block only provide its names.
    const failure =
      event.type === 'ran' && !isOwn.has(event.step) ? undefined : (record.latestFailure as Failure | undefined);
    if (failure) tell(analysis, failure);
    failed ||= failure !== undefined;
    return failure !== undefined;
  };

  // Ctrl-C reaches both processes, and is for the debugger.
  const ignore = (): void => {};
  process.on('SIGINT', ignore);
  try {
    const ending = await exchange(child, file, requestFor(environment, plan.scopes, true), { timeout: Infinity, note });
    if (ending.type === 'lost' && !failed) process.stderr.write(`Python ${ending.lost.predicate}.\n`);
    else if (!failed) {
      const skipped = [...record.outcomes.values()].find(({ verdict }) => verdict === 'skipped');
      process.stderr.write(`No example failed${skipped ? `; one was skipped, because ${skipped.reason}` : ''}.\n`);
    }
    return failed || ending.type === 'lost' ? 1 : 0;
  } finally {
    channel.destroy();
    await ended;
    process.off('SIGINT', ignore);
  }
}
