import type { Position } from '../text/lines.js';

export interface SettingsProblem {
  /** The absolute path of the settings file. */
  readonly file: string;
  /** Such as `python.runner`. Absent if the file could not be read or parsed. */
  readonly key?: string | undefined;
  /** Names the key and the way out, but not the file. */
  readonly message: string;
  /** Where in the file, if that is known. */
  readonly range?: { readonly start: Position; readonly end: Position } | undefined;
}

/** Settings that cannot be used. The message has one line for each problem. */
export class SettingsError extends Error {
  override readonly name = 'SettingsError';
}

/**
 * One line that names the file, the place and the fault.
 *
 * @example
 * describeProblem({ file: 'package.json', message: 'Oops.' }) // => 'package.json: Oops.'
 */
export function describeProblem({ file, range, message }: SettingsProblem): string {
  return `${file}${range ? `:${range.start.line}:${range.start.column}` : ''}: ${message}`;
}
