import type { Expectation } from './expectation.js';
import type { ExpectedValue } from './expected-value.js';
import type { Observation } from './observation.js';
import { evaluateExpected } from './patterns.js';
import type { Leniency } from './values.js';

/** An expected value that has been evaluated. */
export interface Reading extends ExpectedValue {
  readonly value: unknown;
  readonly leniency: Leniency;
}

export interface Readings {
  readonly readings: readonly Reading[];
  /** A name that keeps a reading from being evaluated. */
  readonly unknownName: string | undefined;
}

/** Authors leave out the `new` before a class. */
function evaluated(code: string, evaluate: Observation['evaluate']): unknown {
  try {
    return evaluateExpected(code.replace(/^Date\(/, 'new Date('), evaluate);
  } catch (error) {
    if (error instanceof TypeError && error.message.endsWith("'new'")) return evaluateExpected(`new ${code}`, evaluate);
    throw error;
  }
}

export function readingsOf({ values, wildcards, kind }: Expectation, { evaluate }: Observation): Readings {
  let unknownName: string | undefined;
  const readings = values.flatMap((each): Reading[] => {
    try {
      const leniency = { wildcards, precisions: new Map(each.precisions), byText: kind !== 'prompt' };
      return [{ ...each, value: evaluated(each.code, evaluate), leniency }];
    } catch (error) {
      if (error instanceof ReferenceError && !each.remark)
        unknownName ??= /^(\S+) is not defined/.exec(error.message)?.[1];
      return [];
    }
  });
  return { readings, unknownName };
}
