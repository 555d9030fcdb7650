import { isDeepStrictEqual } from 'node:util';
import { inspected } from '../../core/compare/render.js';
import { matchesValue } from '../../core/compare/values.js';

class AssertionError extends Error {
  override readonly name = 'AssertionError';
}

/** Thrown for a matcher that only a test runner has. Its claim is left unchecked. */
export class UnknownMatcher extends Error {}

const equals = (actual: unknown, expected: unknown): boolean =>
  matchesValue(withoutUndefined(expected), withoutUndefined(actual), { wildcards: false, precisions: new Map() });

/** `toEqual` takes a property that is undefined to be missing, and overlooks classes. */
function withoutUndefined(value: unknown, depth = 0): unknown {
  if (depth > 32 || value instanceof Error) return value;
  if (Array.isArray(value)) return value.map((item) => withoutUndefined(item, depth + 1));
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const entries = Object.entries(value as object).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, withoutUndefined(item, depth + 1)]));
}

function isLike(error: unknown, expected: unknown): boolean {
  const message = error instanceof Error ? error.message : String(error);
  if (typeof expected === 'function') return error instanceof expected;
  if (expected instanceof Error) return message === expected.message;
  return expected === undefined || matchers.toMatch!(message, expected);
}

function throws(actual: unknown, expected: unknown): boolean {
  try {
    // After `rejects`, it is the error already.
    if (typeof actual !== 'function') return isLike(actual, expected);
    (actual as () => void)();
    return false;
  } catch (error) {
    return isLike(error, expected);
  }
}

const matchers: Record<string, (actual: unknown, ...expected: unknown[]) => boolean> = {
  toBe: Object.is,
  toEqual: equals,
  toStrictEqual: (actual, expected) => isDeepStrictEqual(actual, expected),
  toBeCloseTo: (actual, expected, digits = 2) =>
    Math.abs(Number(actual) - Number(expected)) < 10 ** -Number(digits) / 2,
  toBeTruthy: (actual) => Boolean(actual),
  toBeFalsy: (actual) => !actual,
  toBeNull: (actual) => actual === null,
  toBeUndefined: (actual) => actual === undefined,
  toBeDefined: (actual) => actual !== undefined,
  toBeNaN: (actual) => Number.isNaN(actual),
  toBeInstanceOf: (actual, type) => actual instanceof (type as typeof Object),
  toBeGreaterThan: (actual, bound) => (actual as number) > (bound as number),
  toBeGreaterThanOrEqual: (actual, bound) => (actual as number) >= (bound as number),
  toBeLessThan: (actual, bound) => (actual as number) < (bound as number),
  toBeLessThanOrEqual: (actual, bound) => (actual as number) <= (bound as number),
  toHaveLength: (actual, length) => (actual as unknown[]).length === length,
  toContain: (actual, item) =>
    typeof actual === 'string' ? actual.includes(item as string) : [...(actual as unknown[])].includes(item),
  toContainEqual: (actual, item) => [...(actual as unknown[])].some((each) => equals(each, item)),
  toMatch: (actual, pattern) =>
    pattern instanceof RegExp ? pattern.test(actual as string) : (actual as string).includes(pattern as string),
  toThrow: throws,
  toThrowError: throws,
};

function unknown(name: string | symbol): never {
  throw new UnknownMatcher(
    `\`${String(name)}\` needs the \`expect\` of a test runner, which the setting \`javascript.setup\` can supply`,
  );
}

function assertionsOn(actual: unknown, isNegated: boolean, wait?: 'resolves' | 'rejects'): object {
  function check(name: string, value: unknown, expected: unknown[]): void {
    if (matchers[name]!(value, ...expected) !== isNegated) return;
    const call = `${isNegated ? 'not.' : ''}${name}(${expected.map((each) => inspected(each, {})).join(', ')})`;
    throw new AssertionError(`${inspected(value, {})} does not satisfy ${call}`);
  }

  async function checkSettled(name: string, expected: unknown[]): Promise<void> {
    const [outcome] = await Promise.allSettled([typeof actual === 'function' ? (actual as () => unknown)() : actual]);
    const isRejected = outcome.status === 'rejected';
    if (isRejected !== (wait === 'rejects')) throw new AssertionError(`The promise is ${outcome.status}`);
    check(name, isRejected ? outcome.reason : outcome.value, expected);
  }

  return new Proxy(
    {},
    {
      get(_, name) {
        if (name === 'not') return assertionsOn(actual, !isNegated, wait);
        if (name === 'resolves' || name === 'rejects') return assertionsOn(actual, isNegated, name);
        if (typeof name !== 'string' || !Object.hasOwn(matchers, name)) return unknown(name);
        return (...expected: unknown[]) => (wait ? checkSettled(name, expected) : check(name, actual, expected));
      },
    },
  );
}

/** The everyday matchers of Jest and Vitest, for examples that use `expect` without importing it. */
export const expect: unknown = new Proxy((actual: unknown) => assertionsOn(actual, false), {
  get: (_, name) => unknown(name),
});
