import fc from 'fast-check';
import { test } from 'vitest';

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);

/**
 * A property test with a fixed seed. With `FUZZ_SECONDS` it takes a new seed and goes on for that long; a failure
 * prints the seed, and `FUZZ_SEED` repeats it.
 */
export function property<Value>(
  name: string,
  values: fc.Arbitrary<Value>,
  holds: (value: Value) => void | Promise<void>,
  runs = 500,
) {
  const seed = process.env.FUZZ_SEED ? Number(process.env.FUZZ_SEED) : seconds > 0 ? Date.now() : 1;
  const length = seconds > 0 ? { numRuns: Infinity, interruptAfterTimeLimit: seconds * 1000 } : { numRuns: runs };
  test(name, { timeout: (seconds + 180) * 1000 }, () =>
    fc.assert(
      fc.asyncProperty(values, async (value) => holds(value)),
      { seed, ...length },
    ),
  );
}
