import { FileError, LimitError, RunnerError } from '../core/index.js';
import { UsageError } from './arguments.js';
import { displayPath } from './display-path.js';
import { inert, inertLines } from './terminal/escape.js';
import { stderr, type Style } from './terminal/output.js';

export const exitCodes = { clean: 0, findings: 1, trouble: 2 } as const;

/** What the tool says about its own work, as opposed to findings. It goes to the standard error, each message once. */
export interface Messages {
  /** Every error so far. */
  readonly errors: readonly string[];
  /** Whether some of the job was left undone. */
  readonly troubled: boolean;
  note(message: string): void;
  warning(message: string): void;
  error(message: string): void;
  /** Reports anything that was thrown, while at work on the file at `path` if that is given. */
  failure(error: unknown, path?: string): void;
}

export function createMessages({ showStacks }: { readonly showStacks: boolean }): Messages {
  const said = new Set<string>();
  const errors: string[] = [];

  function say(label: 'note' | 'warning' | 'error', style: Style, message: string): void {
    if (said.has(message)) return;
    said.add(message);
    if (label === 'error') errors.push(message);
    stderr.write(`${stderr.paint(`${label}:`, 'bold', style)} ${inertLines(message).join('\n  | ')}\n`);
  }

  function describe(error: unknown, path: string | undefined): string {
    // It is the same for every file, and so is said once.
    if (error instanceof RunnerError) return error.message;
    const subject = error instanceof FileError ? error.path : path;
    const place = subject === undefined ? '' : `${inert(displayPath(subject))}: `;
    if (error instanceof FileError || error instanceof LimitError || error instanceof UsageError) {
      return place + error.message;
    }
    if (error instanceof Error && (error as NodeJS.ErrnoException).syscall === 'uv_cwd') {
      return 'The working folder no longer exists. Change to one that does.';
    }
    const stack = showStacks && error instanceof Error && error.stack;
    const advice = stack ? `\n${stack}` : ' (--verbose shows where)';
    return `${place}A bug in doctest-lint cut this check short: ${String(error)}${advice}`;
  }

  return {
    errors,
    get troubled() {
      return errors.length > 0;
    },
    note: (message) => say('note', 'cyan', message),
    warning: (message) => say('warning', 'yellow', message),
    error: (message) => say('error', 'red', message),
    failure: (error, path) => say('error', 'red', describe(error, path)),
  };
}
