// `assertEquals` and its kin, for examples that use them without a module that Node can load.
import type * as Assert from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { inspected } from '../../core/compare/render.js';
import { lazy } from '../../core/installation.js';
import { expect } from './expect.js';

const node = lazy<typeof Assert>('node:assert');

function check(holds: boolean, ...parts: [actual: unknown, relation: string, expected?: unknown]): void {
  if (holds) return;
  const [actual, relation, ...expected] = parts;
  const message = [inspected(actual, {}), relation, ...expected.map((each) => inspected(each, {}))].join(' ');
  throw new (node().AssertionError)({ message });
}

type Type = new (...parts: never[]) => unknown;

function checkError(outcome: { error: unknown } | undefined, type: unknown, part: unknown): unknown {
  if (!outcome) throw new (node().AssertionError)({ message: 'Nothing was thrown' });
  const { error } = outcome;
  if (typeof type !== 'function') return error;
  check(error instanceof type, error, 'is no instance of', type);
  const { message } = error as Error;
  if (typeof part === 'string') check(message.includes(part), message, 'does not include', part);
  return error;
}

const hasParts = (actual: unknown, expected: unknown): boolean =>
  Object(expected) === expected && Object(actual) === actual && Object.keys(expected as object).length > 0
    ? Object.entries(expected as object).every(([key, part]) =>
        hasParts((actual as Record<string, unknown>)[key], part),
      )
    : isDeepStrictEqual(actual, expected);

const assertEquals = (actual: unknown, expected: unknown): void => node().deepStrictEqual(actual, expected);

export const denoAssertions = {
  expect,
  assert: (value: unknown) => check(Boolean(value), value, 'is not truthy'),
  assertTrue: (value: unknown) => check(Boolean(value), value, 'is not truthy'),
  assertFalse: (value: unknown) => check(!value, value, 'is not falsy'),
  assertExists: (value: unknown) => check(value !== null && value !== undefined, value, 'does not exist'),
  assertEquals,
  assertEqual: assertEquals,
  assertDeepEqual: assertEquals,
  assertNotEquals: (actual: unknown, other: unknown) => node().notDeepStrictEqual(actual, other),
  assertStrictEquals: (actual: unknown, expected: unknown) => node().strictEqual(actual, expected),
  assertNotStrictEquals: (actual: unknown, other: unknown) => node().notStrictEqual(actual, other),
  assertAlmostEquals: (actual: number, expected: number, tolerance = Math.abs(expected * 1e-7)) =>
    check(Object.is(actual, expected) || Math.abs(actual - expected) <= tolerance, actual, 'is not near', expected),
  assertGreater: (actual: number, bound: number) => check(actual > bound, actual, 'is not above', bound),
  assertGreaterOrEqual: (actual: number, bound: number) => check(actual >= bound, actual, 'is below', bound),
  assertLess: (actual: number, bound: number) => check(actual < bound, actual, 'is not below', bound),
  assertLessOrEqual: (actual: number, bound: number) => check(actual <= bound, actual, 'is above', bound),
  assertInstanceOf: (actual: unknown, type: Type) => check(actual instanceof type, actual, 'is no instance of', type),
  assertNotInstanceOf: (actual: unknown, type: Type) =>
    check(!(actual instanceof type), actual, 'is an instance of', type),
  assertMatch: (actual: string, pattern: RegExp) => node().match(actual, pattern),
  assertNotMatch: (actual: string, pattern: RegExp) => node().doesNotMatch(actual, pattern),
  assertObjectMatch: (actual: unknown, expected: unknown) =>
    check(hasParts(actual, expected), actual, 'does not match', expected),
  assertStringIncludes: (actual: string, part: string) =>
    check(actual.includes(part), actual, 'does not include', part),
  assertArrayIncludes(actual: Iterable<unknown>, items: Iterable<unknown>) {
    const holds = [...items].every((item) => [...actual].some((each) => isDeepStrictEqual(each, item)));
    check(holds, actual, 'does not include', items);
  },
  assertThrows(act: () => unknown, type?: unknown, part?: unknown) {
    let outcome: { error: unknown } | undefined;
    try {
      act();
    } catch (error) {
      outcome = { error };
    }
    return checkError(outcome, type, part);
  },
  async assertRejects(act: () => PromiseLike<unknown>, type?: unknown, part?: unknown) {
    const outcome = await act().then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    return checkError(outcome, type, part);
  },
};
