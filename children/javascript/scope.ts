import { createRequire } from 'node:module';
import { sourcePhase } from '../../core/project/javascript/paths.js';
import type { ScopePlan, Task } from '../../core/run/javascript/protocol.js';
import { Stalled, type Owner } from './activity.js';
import { aidsFor, standInFor, type Aids } from './aids.js';
import { followClaims, type Claims } from './claims.js';
import { compileStep } from './compile.js';
import { openNames, type Names } from './names.js';
import type { Evaluate, Namespace } from './registry.js';
import type { FileRun } from './file-run.js';
import { takeTests } from './test-functions.js';
import { describe, noteOwnImport } from './thrown.js';

/** What instrumented code calls. */
interface Probe extends Aids, Pick<Claims, 'begin' | 'caught' | 'watch'> {
  /** Hands over the scope of a step, for the next one to run in. */
  enter(evaluate: Evaluate): void;
  at(offset: number): void;
  check(index: number, evaluate: Evaluate, ...value: unknown[]): Promise<void>;
  pass(index: number, evaluate: Evaluate, ...value: unknown[]): unknown;
  /** Reports a name that a statement lacks, so that its block can go on. Throws any other error again. */
  passOver(error: unknown): void;
  hold(value: unknown): unknown;
  held: unknown;
  publish(values: Namespace): void;
  import(specifier: string): Promise<unknown>;
  importSource(specifier: string): Promise<unknown>;
  /** Imports a module, and calls `assign` again before each statement, so that its bindings stay live. */
  bind(specifier: string, required: readonly string[], assign: (namespace: Namespace) => void): Promise<void>;
  readonly meta: object;
  /** What a top-level `return` throws. */
  exit(): typeof exit;
}

const exit = Symbol('return');

interface Scope {
  readonly names: Names;
  /** The innermost scope so far. */
  evaluate: Evaluate;
  readonly bindings: (() => void)[];
  readonly owners: Owner[];
  /** Reports the errors that no code caught. A later example may still handle a rejected promise. */
  readonly lateReports: (() => void)[];
  /** The file that imports are relative to. */
  importer: string;
  setLast(value: unknown): void;
}

/** Runs the tasks of a scope. Resolves to false if the other scopes need not be tried. */
export async function runScope(run: FileRun, plan: ScopePlan): Promise<boolean> {
  const require = new Proxy(createRequire(run.plan.path), {
    apply(_, __, [specifier]: [string | string[]]) {
      // With a list it is the `require` of AMD, which comes with `define`.
      if (Array.isArray(specifier)) throw new ReferenceError('define is not defined');
      try {
        return createRequire(scope.importer)(specifier) as unknown;
      } catch (error) {
        throw noteOwnImport(error, specifier);
      }
    },
  });
  const names = await openNames(run, plan, require);
  // As a global, `_` gives way to any `_` that the module, the set-up or an example declares.
  let last: { value: unknown } | undefined;
  const holdsLast = (): boolean => (last ? Object.is((globalThis as Namespace)._, last.value) : !('_' in globalThis));
  const scope: Scope = {
    names,
    evaluate: names.evaluate,
    bindings: [],
    owners: [],
    lateReports: [],
    importer: run.plan.path,
    setLast(value) {
      if (value === undefined || !holdsLast()) return;
      Reflect.defineProperty(globalThis, '_', { value, configurable: true, writable: true });
      last = { value };
    },
  };

  let isSetUp = true;
  let isStopped = false;
  for (const task of plan.tasks) {
    if (isStopped && task.role !== 'teardown') continue;
    const isFine = await runTask(run, scope, task);
    if (task.role === 'setup') isSetUp = isFine;
    isStopped ||= !isFine && (task.failFast || task.role === 'setup');
  }
  for (const report of scope.lateReports) report();
  for (const owner of scope.owners) owner.isOver = true;
  if (last && holdsLast()) Reflect.deleteProperty(globalThis, '_');
  return isSetUp;
}

/** Resolves to whether nothing failed. */
async function runTask(run: FileRun, scope: Scope, task: Task): Promise<boolean> {
  const { send, activity, output, plan, modules } = run;
  const importer = task.role === 'setup' || task.role === 'teardown' ? plan.settingsPath : plan.path;
  const record = output.take();
  const claims = followClaims(run, task, record);
  let offset = 0;
  let hasThrown = false;
  let hasPassedOver = false;
  let isAbandoned = false;

  function report(error: unknown, isLate: boolean): void {
    if (hasThrown || error === exit || claims.isJudged(error)) return;
    hasThrown = true;
    send({ type: 'threw', task: task.id, offset, isLate, thrown: describe(error) });
  }

  const lateErrors: (() => void)[] = [];
  const owner: Owner = {
    isOver: false,
    onError(error, isLive) {
      if (!owner.isOver && lateErrors.length < 100) lateErrors.push(() => isLive() && report(error, true));
    },
  };
  const reportLate = (): void => lateErrors.forEach((each) => each());

  async function importModule(specifier: string): Promise<{ namespace: object }> {
    if (!isAbandoned) send({ type: 'at', task: task.id, offset, loads: true });
    try {
      return await modules.registry.import(String(specifier), importer);
    } catch (error) {
      throw noteOwnImport(error, specifier);
    } finally {
      if (!isAbandoned) send({ type: 'at', task: task.id, offset });
    }
  }

  async function namespaceOf(specifier: string, required: readonly string[]): Promise<object> {
    try {
      return standInFor(specifier, required, true) ?? (await importModule(specifier)).namespace;
    } catch (error) {
      const standIn = standInFor(specifier, required, false);
      if (standIn) return standIn;
      throw error;
    }
  }

  const taskProbe: Probe = {
    ...aidsFor(run, task, record),
    enter: (evaluate) => void (scope.evaluate = evaluate),
    at(next) {
      // eslint-disable-next-line @typescript-eslint/only-throw-error
      if (isAbandoned) throw exit;
      send({ type: 'at', task: task.id, offset: (offset = next) });
      activity.enter(owner);
      output.resetLimit();
      if (plan.conditions.trial && task.pauses.includes(next) && activity.hasten(owner)) run.notice('timer');
      scope.names.refresh();
      for (const bind of scope.bindings) bind();
    },
    begin: claims.begin,
    caught: claims.caught,
    watch: claims.watch,
    check: async (index, evaluate, ...value) =>
      scope.setLast((await claims.observe(index, evaluate, value, true))?.[0]),
    pass(index, evaluate, ...value) {
      // A rejection is for the code that receives the promise.
      claims.observe(index, evaluate, value, false).catch(() => {});
      return value[0];
    },
    passOver(error) {
      const thrown = describe(error);
      if (thrown.unknownName === undefined) throw error;
      hasPassedOver = true;
      send({ type: 'threw', task: task.id, offset, isLate: false, goesOn: true, thrown });
    },
    hold: (value) => (taskProbe.held = value),
    held: undefined,
    publish: scope.names.assign,
    import: async (specifier) => (await importModule(specifier)).namespace,
    importSource: async (specifier) => ((await importModule(sourcePhase + specifier)).namespace as Namespace).default,
    async bind(specifier, required, assign) {
      const namespace = (await namespaceOf(specifier, required)) as Namespace;
      scope.bindings.push(() => assign(namespace));
      assign(namespace);
      const missing = required.find((name) => !(name in namespace));
      if (missing !== undefined) throw new SyntaxError(`The module '${specifier}' has no export named '${missing}'`);
    },
    meta: modules.registry.metaOf(importer),
    exit: () => exit,
  };

  async function execute(): Promise<void> {
    // Those of a block that threw are dropped.
    takeTests();
    try {
      for (const index of task.steps.keys()) await compileStep(run, scope.evaluate, task, index)(taskProbe);
    } catch (error) {
      if (task.role === 'prompt' && error !== exit) return claims.caught(0, error);
      throw error;
    }
    if (task.role === 'prompt') await taskProbe.check(0, scope.evaluate, taskProbe.held);
    await takeTests()?.((error) => report(error, true));
  }

  scope.importer = importer;
  scope.owners.push(owner);
  scope.lateReports.push(reportLate);
  activity.enter(owner);
  // Compiling may have to start esbuild, which is not the example's time.
  send({ type: 'at', task: task.id, offset, loads: true });
  try {
    await activity.unlessStalled(execute());
    if (!hasPassedOver) await claims.settle();
  } catch (error) {
    // An error in a callback is why a promise never settled.
    if (error instanceof Stalled) reportLate();
    report(error, false);
  }
  isAbandoned = true;
  claims.close();
  // What a prompt started may be meant to go on under the next one.
  owner.isOver = task.role === 'block';
  send({ type: 'ended', task: task.id });
  return !hasThrown && !hasPassedOver && !claims.hasFailed;
}
