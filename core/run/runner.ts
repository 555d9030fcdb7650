import { lazy } from '../installation.js';
import type { Analysis, Result } from '../model/index.js';
import type { Outcome } from './language-runner.js';
import { runnerOf } from './languages.js';
import { createPool } from './pool.js';
import { countedOf, keyOf, resultOf, withoutLaterFailures } from './results.js';
import { withUpdates } from './updates.js';

const os = lazy<typeof import('node:os')>('node:os');

export interface RunOptions {
  /** Report on this passage alone. In a document that is one scope, what it depends on runs first. */
  readonly passage?: number | undefined;
  /** Whether to fill in `Result.values`. */
  readonly showsValues?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called once for each result, before the promise settles. */
  onResult?(this: void, result: Result): void;
}

export interface Runner {
  /** One result for each counted example, in file order. Any number of calls may be in flight. */
  run(analysis: Analysis, options?: RunOptions): Promise<Result[]>;
  /** Ends every process. Runs that are still in flight reject. */
  close(): Promise<void>;
}

export function createRunner(options: { readonly jobs?: number | undefined } = {}): Runner {
  const pool = createPool(Math.max(1, options.jobs ?? os().availableParallelism()));
  return {
    async run(analysis, { passage, signal, onResult, showsValues = false } = {}) {
      const counted = countedOf(analysis).filter((each) => passage === undefined || each.passage === passage);
      const runnable = analysis.whyNotRunnable() ? [] : counted.filter(({ example }) => !example.skip);
      const reported = new Map<object, Outcome>();
      const report = (outcome: Outcome): void => void reported.set(keyOf(outcome), outcome);
      for (const language of new Set(runnable.map(({ example }) => runnerOf(example)))) {
        await pool.use(signal, (slot) => language.run({ analysis, passage, slot, showsValues, report }));
      }
      const outcomes = counted.map((each) => reported.get(keyOf(each)));
      const plain = counted.map((each, index) => resultOf(analysis, each, outcomes[index]));
      const results = withUpdates(analysis, withoutLaterFailures(analysis, plain, outcomes), outcomes);
      if (onResult) for (const result of results) onResult(result);
      return results;
    },
    close: () => pool.close(),
  };
}
