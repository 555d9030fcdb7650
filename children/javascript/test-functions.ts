// `test`, `describe` and their hooks, for examples that show a test. The real ones need the runner that they belong to.
import { lazy } from '../../core/installation.js';
import { expect, UnknownMatcher } from './expect.js';

const nodeAssert = lazy<typeof import('node:assert')>('node:assert');

type Body = (...parts: unknown[]) => unknown;

interface Suite {
  readonly parent: Suite | undefined;
  readonly hooks: Record<'before' | 'after' | 'beforeEach' | 'afterEach', Body[]>;
  readonly members: (Body | Suite)[];
}

const emptySuite = (parent?: Suite): Suite => ({
  parent,
  hooks: { before: [], after: [], beforeEach: [], afterEach: [] },
  members: [],
});

/** A block may call the `test` that an earlier one imported, so the functions belong to no task. */
let current = emptySuite();

/** The function among the arguments of a test, unless its options say that it does not run. */
function bodyOf(parts: readonly unknown[]): Body | undefined {
  const options = (parts.find((part) => typeof part === 'object') ?? {}) as Record<string, unknown>;
  const body = parts.find((part) => typeof part === 'function') ?? options.fn;
  return (options.skip ?? options.todo ?? options.ignore) ? undefined : (body as Body | undefined);
}

function withModifiers(add: (body: Body) => void): Body {
  const plain = (...parts: unknown[]): void => {
    const body = bodyOf(parts);
    if (body) add(body);
  };
  const none = (): void => {};
  const each =
    (rows: readonly unknown[]) =>
    (...parts: unknown[]): void => {
      if ('raw' in rows) return;
      for (const row of rows) add(() => bodyOf(parts)?.(...(Array.isArray(row) ? (row as unknown[]) : [row])));
    };
  return Object.assign(plain, {
    only: plain,
    concurrent: plain,
    skip: none,
    todo: none,
    ignore: none,
    fails: none,
    failing: none,
    each,
  });
}

const test = withModifiers((body) => current.members.push(body));
const describe = withModifiers((body) => {
  const parent = current;
  parent.members.push((current = emptySuite(parent)));
  try {
    body();
  } finally {
    current = parent;
  }
});

const hook = (kind: keyof Suite['hooks']) => (body: Body) => void current.hooks[kind].push(body);

export const testFunctions = {
  test,
  it: test,
  describe,
  suite: describe,
  expect,
  before: hook('before'),
  beforeAll: hook('before'),
  beforeEach: hook('beforeEach'),
  after: hook('after'),
  afterAll: hook('after'),
  afterEach: hook('afterEach'),
  get assert(): unknown {
    return nodeAssert();
  },
};

/** Calls the body of a test with what Node, Deno and Vitest hand it, or with the `done` of Mocha and Jest. */
async function call(body: Body): Promise<void> {
  if (/^[^=){]*\bdone\b/.test(String(body))) {
    return new Promise((resolve, reject) => {
      const done = (error?: Error): void => (error ? reject(error) : resolve());
      body(body.length > 1 ? contextOf([]) : done, done);
    });
  }
  const steps: Promise<void>[] = [];
  await body(contextOf(steps));
  await Promise.all(steps);
}

function contextOf(steps: Promise<void>[]): object {
  const step = (...parts: unknown[]): Promise<void> => steps[steps.push(call(bodyOf(parts) ?? (() => {}))) - 1]!;
  const known: Record<PropertyKey, unknown> = {
    assert: nodeAssert(),
    expect,
    test: step,
    step,
    diagnostic() {},
    plan() {},
  };
  return new Proxy(known, {
    get(_, name) {
      if (name in known) return known[name];
      throw new UnknownMatcher(`\`${String(name)}\` needs a test runner`);
    },
  });
}

const lineOf = (suite: Suite | undefined): Suite[] => (suite ? [...lineOf(suite.parent), suite] : []);

async function runSuite(suite: Suite, onError: (error: unknown) => void): Promise<void> {
  async function runAll(bodies: readonly Body[]): Promise<boolean> {
    try {
      for (const body of bodies) await call(body);
      return true;
    } catch (error) {
      if (!(error instanceof UnknownMatcher)) onError(error);
      return false;
    }
  }
  if (!(await runAll(suite.hooks.before))) return;
  const line = lineOf(suite);
  for (const member of suite.members) {
    if (typeof member !== 'function') await runSuite(member, onError);
    else {
      await runAll([...line.flatMap(({ hooks }) => hooks.beforeEach), member]);
      await runAll(line.toReversed().flatMap(({ hooks }) => hooks.afterEach));
    }
  }
  await runAll(suite.hooks.after);
}

/** Forgets the tests that have been declared, and returns a function that runs them, if there are any. */
export function takeTests(): ((onError: (error: unknown) => void) => Promise<void>) | undefined {
  const root = current;
  current = emptySuite();
  return root.members.length > 0 ? (onError) => runSuite(root, onError) : undefined;
}
