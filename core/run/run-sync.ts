import { lazy, packageFile } from '../installation.js';
import type { Analysis, Document, Project, Result } from '../model/index.js';
import { RunnerError } from './errors.js';
import { nodeProgram } from './node.js';

const childProcess = lazy<typeof import('node:child_process')>('node:child_process');

export type SupervisorRequest = Document & Omit<Project, 'python'>;
export type SupervisorAnswer = { readonly results: Result[] } | { readonly error: string };

/**
 * Runs a document's examples and blocks until they end, for a caller that cannot wait for a promise.
 *
 * The time limit of `spawnSync` holds neither against code that handles SIGTERM nor against a descendant that keeps a
 * pipe open. So the process that it starts runs no example itself: it owns the timers, and kills the ones that do.
 * @throws RunnerError
 */
export function runSync({ path, text, project: { settings, settingsFile, root } }: Analysis): Result[] {
  const request: SupervisorRequest = { path, text, settings, settingsFile, root };
  const { stdout, stderr, error, signal } = childProcess().spawnSync(
    nodeProgram(),
    [packageFile('dist', 'run', 'supervisor.js')],
    {
      input: JSON.stringify(request),
      // In an editor, `execPath` may be Electron.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', DOCTEST_LINT_PARENT: String(process.pid) },
      encoding: 'utf8',
      maxBuffer: Infinity,
      windowsHide: true,
    },
  );
  // What `NODE_OPTIONS` preloads may have printed before the answer.
  const line = stdout?.slice(stdout.lastIndexOf('\n') + 1);
  if (!line?.startsWith('{') || !line.endsWith('}')) {
    const cause = error?.message ?? (signal ? `it was ended by ${signal}` : stderr.trim());
    throw new RunnerError(`The process that runs the examples failed: ${cause}`);
  }
  const answer = JSON.parse(line) as SupervisorAnswer;
  if ('error' in answer) throw new RunnerError(answer.error);
  return answer.results;
}
