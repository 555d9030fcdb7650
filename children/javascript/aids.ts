// The part of the probe that has no say in a verdict.
import { types } from 'node:util';
import { attempt } from '../../core/attempt.js';
import { textOf, type Printed } from '../../core/compare/observation.js';
import { ownText } from '../../core/compare/patterns.js';
import { inspected, isOpaque } from '../../core/compare/render.js';
import { runnerModule } from '../../core/examples/claims/assertion-names.js';
import type { Task } from '../../core/run/javascript/protocol.js';
import { denoAssertions } from './deno-assertions.js';
import type { FileRun } from './file-run.js';
import { testFunctions } from './test-functions.js';

export interface Aids {
  /** What `read` gives, or the stand-in of that name if nothing defines it. */
  given(name: string, read: () => unknown): unknown;
  readonly runner: object;
  /** Keeps a promise that the example only hands on from counting as an unhandled rejection. */
  handed(value: unknown): unknown;
  /** Reports what a statement without a claim came to. */
  show(start: number, end: number, value: unknown): unknown;
  /** Reports what a call of `console` printed. */
  showPrinted(start: number, end: number, from: number, value: unknown): unknown;
  printedSoFar(): number;
}

/** As in `node:test`, the module is `test` itself. */
const runner = Object.defineProperties(
  Object.assign((...parts: unknown[]) => testFunctions.test(...parts), testFunctions.test, {
    default: testFunctions.test,
  }),
  Object.getOwnPropertyDescriptors(testFunctions),
);
const standIns: Record<string, unknown> = { ...denoAssertions, Deno: { test: testFunctions.test } };

/** The stand-in for a module that is for a test runner, or for Deno's assertions if they are not installed. */
export function standInFor(specifier: string, required: readonly string[], isInstalled: boolean): object | undefined {
  const isDenos = !isInstalled && /@std\/(?:assert|expect)|^https:\/\/deno\.land\/std.*\/asserts?\b/.test(specifier);
  const module = runnerModule.test(specifier) ? runner : isDenos ? denoAssertions : undefined;
  return module && required.every((name) => name in module) ? module : undefined;
}

const maxLength = 200;
/** How often a statement in a loop is reported. */
const maxReports = 20;

export function aidsFor({ send }: FileRun, task: Task, record: readonly Printed[]): Aids {
  const reports = new Map<number, number>();
  function report(start: number, end: number, describe: () => string): void {
    if (reports.set(start, (reports.get(start) ?? 0) + 1).get(start)! > maxReports) return;
    const line = describe()
      .slice(0, maxLength * 8)
      .replace(/\s*\n\s*/g, ' ');
    const text = line.length > maxLength ? `${line.slice(0, maxLength - 1).replace(/\p{Surrogate}$/u, '')}…` : line;
    if (text !== '') send({ type: 'value', task: task.id, start, end, text });
  }
  return {
    given: (name, read) =>
      attempt(read) ?? standIns[name] ?? (testFunctions as Record<string, unknown>)[name] ?? read(),
    runner,
    handed(value) {
      if (types.isPromise(value)) value.catch(() => {});
      return value;
    },
    show(start, end, value) {
      const options = { depth: 3, maxArrayLength: 50, maxStringLength: maxLength, breakLength: Infinity };
      if (value !== undefined && !types.isPromise(value)) {
        report(start, end, () => (isOpaque(value) ? ownText(value) : undefined) ?? inspected(value, options));
      }
      return value;
    },
    showPrinted(start, end, from, value) {
      report(start, end, () => textOf(record.slice(from)));
      return value;
    },
    printedSoFar: () => record.length,
  };
}
