/** Examples cannot run at all, for a reason that is no example's fault. The message is for the user. */
export class RunnerError extends Error {
  override readonly name = 'RunnerError';
}

/** A child process is gone, or had to be ended, before it answered. */
export class ChildLost extends Error {
  override readonly name = 'ChildLost';

  constructor(
    readonly reason: 'timeout' | 'exit' | 'crash' | 'memory' | 'flood' | 'not-started',
    /** Ends a sentence that starts with what was running, such as "The example". */
    readonly predicate: string,
    /** The end of what the process wrote to its standard error. */
    readonly stderr = '',
  ) {
    super(`The example ${predicate}`);
  }
}
