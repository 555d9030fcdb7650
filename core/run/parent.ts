import { join } from 'node:path';
import { lazy } from '../installation.js';

const childProcess = lazy<typeof import('node:child_process')>('node:child_process');

/** The process that started this one, and that it must not outlive. */
export const parentPid = Number(process.env.DOCTEST_LINT_PARENT);

export const parentPollTime = 200;

/** Windows goes on naming a parent that has ended. Elsewhere one that was not yet reaped still takes signals. */
export function isParentGone(): boolean {
  if (process.platform !== 'win32') return process.ppid !== parentPid;
  try {
    return !process.kill(parentPid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

const kill = process.kill.bind(process);

/** Ends a process that is known to be alive, and its descendants. A bare name would be looked for in the project too. */
export function killOnWindows(pid: number): void {
  const program = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
  childProcess().spawnSync(program, ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
}

/** Ends this process and all that it started. Outside Windows, it leads a process group of its own. */
export function endWithDescendants(): void {
  try {
    if (process.platform !== 'win32') kill(-process.pid, 'SIGKILL');
    else killOnWindows(process.pid);
  } finally {
    kill(process.pid, 'SIGKILL');
  }
}
