import type { ChildProcess } from 'node:child_process';
import type { Stream } from 'node:stream';
import { lazy } from '../installation.js';

const childProcess = lazy<typeof import('node:child_process')>('node:child_process');

/** Each line lists the live process groups. The input ends when this process does, however it ends. */
const script = 'while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -s KILL -- $groups';

const groups = new Set<number>();
let sentinel: ChildProcess | undefined;

/**
 * Sees to it that a process group does not outlive this process. A child in an endless loop cannot do that itself, and
 * this process cannot if it is killed, so a shell stands by. Windows needs none: it ends Node's children with Node.
 * @returns a function to call once the group has been killed
 */
export function guardGroup(pid: number | undefined): () => void {
  if (pid === undefined || process.platform === 'win32') return () => {};
  groups.add(pid);
  tell();
  return () => {
    if (groups.delete(pid)) tell();
  };
}

/** Lets this process end while a pipe to another is open, or broken. Bun's pipes have no `unref`. */
export function release(pipe: (Stream & { unref?(): void }) | null | undefined): void {
  pipe?.on('error', () => {}).unref?.();
}

function tell(): void {
  if (!sentinel) {
    // In a group of its own, it survives a signal to ours.
    sentinel = childProcess().spawn('/bin/sh', ['-c', script], {
      cwd: '/',
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    sentinel.on('error', () => {}).unref();
    release(sentinel.stdin);
  }
  sentinel.stdin?.write(`${[...groups].map((pid) => -pid).join(' ')}\n`);
  if (groups.size > 0) return;
  sentinel.stdin?.end();
  sentinel = undefined;
}
