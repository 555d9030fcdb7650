import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { lazy } from '../installation.js';
import { ChildLost } from './errors.js';
import { floodPredicate, maxTraffic } from './limits.js';
import { killOnWindows } from './parent.js';
import { guardGroup, release } from './sentinel.js';

const childProcess = lazy<typeof import('node:child_process')>('node:child_process');

/** How to start a child. Equal commands share warm processes. */
export interface Command {
  readonly file: string;
  readonly args: readonly string[];
  readonly cwd: string;
  /** Added to the parent's. `DOCTEST_LINT_PARENT` is always set to the id of this process. */
  readonly env?: Readonly<Record<string, string>>;
  /**
   * Where lines of JSON travel: the standard input and output, which the child must keep from user code,
   * or descriptors 3 (requests) and 4 (answers).
   */
  readonly channel: 'stdio' | 'extra';
}

export interface Child {
  readonly alive: boolean;
  send(message: unknown): void;
  /** The next message. If none comes within `timeout` milliseconds or the process ends, rejects with `ChildLost`. */
  receive<Message>(timeout: number): Promise<Message>;
  /** Ends the process and all that it started. A waiting `receive` rejects with `reason`. */
  kill(reason?: Error): Promise<void>;
}

const stderrKept = 4000;
const longestTimer = 2 ** 31 - 1;

export function startChild(command: Command): Child {
  const subprocess = childProcess().spawn(command.file, command.args, {
    cwd: command.cwd,
    env: { ...process.env, ...command.env, DOCTEST_LINT_PARENT: String(process.pid) },
    stdio: command.channel === 'stdio' ? ['pipe', 'pipe', 'pipe'] : ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
    // A group of its own lets one signal reach its descendants. On Windows the option would open a console.
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  const unguard = guardGroup(subprocess.pid);
  const pipes = (subprocess.stdio as unknown as (Socket | null)[] | undefined) ?? [];
  const [requests, answers] = command.channel === 'stdio' ? pipes : pipes.slice(3);

  const lines: string[] = [];
  let partial = '';
  let stderr = '';
  let traffic = 0;
  let lost: Error | undefined;
  let wake = (): void => {};
  let markEnded = (): void => {};
  const ended = new Promise<void>((resolve) => (markEnded = resolve));
  let killed = false;

  function killOnce(): void {
    if (!killed) killTree(subprocess);
    killed = true;
    unguard();
  }

  function kill(reason: Error = new Error('The run was cancelled')): Promise<void> {
    lost ??= reason;
    subprocess.ref();
    killOnce();
    for (const pipe of pipes) pipe?.destroy();
    wake();
    return ended;
  }

  // An idle child must not keep its parent alive: while one works, the timer of `receive` does.
  subprocess.unref();
  for (const pipe of pipes) release(pipe);
  for (const pipe of pipes.filter((each) => each !== requests)) {
    pipe?.setEncoding('utf8').on('data', (chunk: string) => {
      traffic += chunk.length;
      if (traffic > maxTraffic) void kill(new ChildLost('flood', floodPredicate));
    });
  }
  subprocess.stderr?.on('data', (chunk: string) => (stderr = (stderr + chunk).slice(-stderrKept)));
  answers?.on('data', (chunk: string) => {
    const [first, ...rest] = chunk.split('\n');
    partial += first;
    for (const piece of rest) {
      lines.push(partial);
      partial = piece;
    }
    if (lines.length > 0) wake();
  });
  subprocess.on('error', (error) => {
    markEnded();
    void kill(new ChildLost('not-started', `could not start ${command.file}: ${error.message}`));
  });
  subprocess.on('exit', (code, signal) => {
    markEnded();
    killOnce();
    // Its last words may still be in the pipes, which a descendant that left the group can hold open for ever.
    const finish = (): void => void kill(describeEnd(code, signal, stderr));
    setTimeout(finish, 200).unref();
    subprocess.on('close', finish);
  });

  return {
    get alive() {
      return !killed;
    },
    send(message) {
      if (!killed) requests?.write(`${JSON.stringify(message)}\n`);
    },
    async receive<Message>(timeout: number) {
      if (lines.length === 0 && !lost) {
        const predicate = `did not finish within ${timeout} ms and was stopped; the setting \`timeout\` allows more`;
        const timer = setTimeout(() => void kill(new ChildLost('timeout', predicate)), Math.min(timeout, longestTimer));
        await new Promise<void>((resolve) => (wake = resolve));
        clearTimeout(timer);
      }
      const line = lines.shift();
      if (line === undefined) throw lost!;
      traffic = 0;
      try {
        return JSON.parse(line) as Message;
      } catch {
        const garbled = new ChildLost('crash', 'wrote to the channel that carries its results', line.slice(0, 200));
        void kill(garbled);
        throw garbled;
      }
    },
    kill,
  };
}

function describeEnd(code: number | null, signal: string | null, stderr: string): ChildLost {
  if (/heap out of memory|Allocation failed|Fatal (JavaScript|process) (out of memory|invalid)/.test(stderr)) {
    return new ChildLost('memory', 'ran out of memory');
  }
  if (signal === 'SIGKILL') return new ChildLost('crash', 'was killed (SIGKILL), perhaps for lack of memory', stderr);
  if (signal) return new ChildLost('crash', `crashed its process (${signal})`, stderr);
  return new ChildLost('exit', `ended its process, with exit code ${code}`, stderr);
}

function killTree(subprocess: ChildProcess): void {
  const { pid, exitCode, signalCode } = subprocess;
  if (pid === undefined) return;
  if (process.platform === 'win32') {
    // Once Node has seen the end of a process it lets go of it, and Windows may give its id to another.
    if (exitCode !== null || signalCode !== null) return;
    killOnWindows(pid);
    subprocess.kill();
    return;
  }
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // The group has no member left.
  }
}
