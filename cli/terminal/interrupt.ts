/** By convention, 128 plus the signal's number. */
const exitCodeOf = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/**
 * Turns the first Ctrl-C or request to end into a call, so that children are ended and no write is cut short.
 * A second one ends the process at once. Returns the function that stops listening.
 */
export function onInterrupt(listener: (exitCode: number) => void): () => void {
  const signals = Object.keys(exitCodeOf);
  function handle(signal: keyof typeof exitCodeOf): void {
    release();
    listener(exitCodeOf[signal]);
  }
  function release(): void {
    for (const signal of signals) process.off(signal, handle);
  }
  for (const signal of signals) process.on(signal, handle);
  return release;
}
