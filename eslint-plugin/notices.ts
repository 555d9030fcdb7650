import { LimitError } from '../core/index.js';

const given = new Set<string>();

/** Tells the user once, on standard error. A report would change the exit code of a run that we must not break. */
export function notify(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  process.emitWarning(message, 'DoctestLintWarning');
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function notifyOfError(path: string, error: unknown): void {
  const cause = error instanceof LimitError ? '' : 'This is a bug in doctest-lint: ';
  notify(`${path}: Its examples were not fully checked. ${cause}${messageOf(error)}`);
}

/** ESLint ends the whole run when a rule throws. */
export function guarded<Value>(path: string, work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    notifyOfError(path, error);
    return undefined;
  }
}
