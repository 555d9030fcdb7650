import type { ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lazy } from '../../installation.js';
import type { Analysis } from '../../model/index.js';
import { RunnerError } from '../errors.js';
import { childCommand } from './command.js';
import { planOf } from './plan.js';
import type { DebugRequest } from './protocol.js';
import { scopesOf, unitsToRun } from './selection.js';

const childProcess = lazy<typeof import('node:child_process')>('node:child_process');
const os = lazy<typeof import('node:os')>('node:os');

/** Milliseconds for the answer to the last command of piped input. */
const answerTime = 500;

/** Runs a passage under `node inspect`, which stops before each of its examples. */
export async function debug(analysis: Analysis, passage: number): Promise<number> {
  const [scope = []] = scopesOf(analysis, passage);
  const units = unitsToRun(scope, (unit) => unit.passage === passage);
  if (units.length === 0)
    throw new RunnerError('The passage makes no claim, so it is never run. Add one, such as `// => 1`.');
  const { plan, tasks } = planOf(analysis, [units]);
  const stops = tasks
    .filter(({ role, unit }) => unit.passage === passage && role === unit.example.kind)
    .map(({ id }) => id);

  const folder = mkdtempSync(join(os().tmpdir(), 'doctest-lint-'));
  const requestFile = join(folder, 'request.json');
  const { file, args, cwd, env } = childCommand(analysis);
  // Ctrl-C is for the debugger.
  const ignore = (): void => {};
  process.on('SIGINT', ignore);
  try {
    writeFileSync(requestFile, JSON.stringify({ plan, stops } satisfies DebugRequest));
    const inspector = childProcess().spawn(file, ['inspect', '--port=0', ...args, requestFile], {
      cwd,
      env: { ...process.env, ...env, NODE_INSPECT_RESUME_ON_START: '1' },
      stdio: process.stdin.isTTY ? 'inherit' : ['pipe', 'pipe', 'inherit'],
    });
    if (inspector.stdin) relay(inspector);
    return await new Promise((resolve, reject) =>
      inspector.on('error', reject).on('exit', (code) => resolve(code ?? 1)),
    );
  } finally {
    process.off('SIGINT', ignore);
    if (!process.stdin.isTTY) process.stdin.destroy();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `node inspect` loses what comes before its first prompt, and takes no notice of the end of its input. */
function relay(inspector: ChildProcess): void {
  let shown = '';
  inspector.stdin!.on('error', () => {});
  inspector.stdout!.pipe(process.stdout, { end: false });
  inspector.stdout!.on('data', function awaitPrompt(chunk: Buffer) {
    if (!/(?:break in|disconnect)[^]*debug> /i.test((shown += chunk.toString()))) return;
    inspector.stdout!.off('data', awaitPrompt);
    process.stdin.on('end', () => setTimeout(() => inspector.stdin!.end('\n.exit\n'), answerTime));
    process.stdin.pipe(inspector.stdin!, { end: false });
  });
}
