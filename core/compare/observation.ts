import type { Expectation } from './expectation.js';
import type { Flags } from './flags.js';

/** One write to the output. */
export interface Printed {
  readonly text: string;
  /** The argument of a `console.log` that had just one. */
  readonly logged?: { readonly value: unknown } | undefined;
  /** Set if one value was logged after a label, as in `console.log('sum:', sum)`. */
  readonly labelled?: { readonly label: string; readonly value: unknown } | undefined;
}

/** What a statement or a prompt did. */
export interface Observation {
  /** Absent for a statement that has no value. A promise has been awaited, and is kept in `promise`. */
  readonly result?: { readonly value: unknown; readonly promise?: unknown } | undefined;
  readonly printed: readonly Printed[];
  /** Evaluates code where the statement stands. */
  evaluate(this: void, code: string): unknown;
}

export interface Judgement {
  readonly verdict: 'passed' | 'failed' | 'unchecked';
  readonly reason?: string | undefined;
  readonly actual?: string | undefined;
  readonly accept?: string | undefined;
  /** Why a failure has no `accept`. */
  readonly withheld?: string | undefined;
  /** In place of "expected … but got …". */
  readonly message?: string | undefined;
}

export const passed: Judgement = { verdict: 'passed' };
export const unchecked = (reason: string): Judgement => ({ verdict: 'unchecked', reason });

/** Longer text is no use as documentation, and is not offered as an update. */
export const maxShown = 100_000;

export function failed(actual: string, withheld?: string): Judgement {
  if (actual.length > maxShown) {
    return { verdict: 'failed', actual: `${actual.slice(0, maxShown)}…`, withheld: 'its result is too long to write' };
  }
  return { verdict: 'failed', actual, accept: withheld === undefined ? actual : undefined, withheld };
}

export const textOf = (printed: readonly Printed[]): string =>
  printed
    .map(({ text }) => text)
    .join('')
    .replace(/\r\n/g, '\n')
    .replace(/\n$/, '');

export const flagsOf = ({ flags, wildcards }: Expectation): Flags =>
  new Set(wildcards ? [...flags, 'ELLIPSIS'] : flags);
