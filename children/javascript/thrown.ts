import { isBuiltin } from 'node:module';
import { fileURLToPath } from 'node:url';
import { describeThrown } from '../../core/compare/judge.js';
import { attempt } from '../../core/attempt.js';
import { lazy } from '../../core/installation.js';
import { isRelative } from '../../core/project/javascript/paths.js';
import type { Resolution } from '../../core/project/javascript/resolution.js';
import type { Frame, Thrown } from '../../core/run/javascript/protocol.js';
import { sourceMaps } from './transform.js';

const traceMapping = lazy<typeof import('@jridgewell/trace-mapping')>('@jridgewell/trace-mapping');

const maxFrames = 12;
const maxDescription = 10_000;
const framePattern = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;

/** The name that the code of a step has in a stack. Its first line is not the step's own. */
export const stepName = (task: number, step: number): string => `example-${task}-${step}`;

/** The errors of an example's own imports, each with the package that is not installed. */
const missingPackages = new WeakMap<object, string>();

const missingFiles = new WeakMap<object, string>();
const loadErrors = new WeakSet<object>();

/** Marks an error as one that a module threw while it loaded. */
export function noteLoadError(error: unknown): unknown {
  if (Object(error) === error) loadErrors.add(error as object);
  return error;
}

/** Marks an error as that of an import which the example itself makes. */
export function noteOwnImport(error: unknown, specifier: string): unknown {
  const name = /^\w+:.*|^(?:@[^/]*\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
  const isMissing = resolutionOf(error)?.kind === 'missing' && (error as Error).message.includes(`'${specifier}'`);
  if (isMissing && isRelative(specifier)) missingFiles.set(error as object, specifier);
  const isUnknownToNode = specifier.startsWith('node:') && !isBuiltin(specifier);
  // A page in a browser imports from the root of its server.
  const isOnServer =
    specifier.startsWith('/') &&
    resolutionOf(error) !== undefined &&
    (error as Error).message.includes(`'${specifier}'`);
  if (!isUnknownToNode && !isOnServer && ![name, specifier].includes(foreignPackageOf(error) ?? ''))
    return noteLoadError(error);
  missingPackages.set(error as object, name);
  return error;
}

const resolutionOf = (error: unknown): Resolution | undefined =>
  attempt(() => (error as { resolution?: Resolution }).resolution);

/** The dependency that an import did not find. */
function foreignPackageOf(error: unknown): string | undefined {
  if (resolutionOf(error)?.kind !== 'foreign') return undefined;
  return /^Cannot find (?:module|package) '([^']+)'/.exec((error as Error).message)?.[1];
}

function obstacleOf(error: unknown): Thrown['obstacle'] {
  const resolution = resolutionOf(error);
  if (resolution?.kind === 'open' && resolution.needsBuild) return { kind: 'build', what: resolution.reason };
  const name = foreignPackageOf(error);
  return name === undefined ? undefined : { kind: 'package', what: name };
}

function systemErrorOf(error: unknown, depth = 0): Thrown['system'] {
  const { code, syscall, path, cause, errors } = Object(error) as Partial<NodeJS.ErrnoException & AggregateError>;
  if (typeof code === 'string' && syscall !== undefined) return { code, path: path && String(path) };
  const inner: unknown = cause ?? errors?.[0];
  return inner === undefined || depth > 4 ? undefined : systemErrorOf(inner, depth + 1);
}

export function describe(error: unknown): Thrown {
  const { stack, message } =
    attempt(() => ({ stack: (error as Error).stack, message: (error as Error).message })) ?? {};
  const frames = typeof stack === 'string' ? stack.split('\n').flatMap((line) => frameOf(line) ?? []) : [];
  const isOwn = error instanceof ReferenceError && frames[0] !== undefined && 'task' in frames[0];
  return {
    description: describeThrown(error).slice(0, maxDescription),
    frames: frames.slice(0, maxFrames),
    unknownName: isOwn ? /^(\S+) is not defined$/.exec(String(message))?.[1] : undefined,
    unknownPackage: missingPackages.get(error as object),
    unknownFile: missingFiles.get(error as object),
    isAssertion: isAssertionError(error),
    isOnLoad: loadErrors.has(error as object),
    obstacle: obstacleOf(error),
    system: attempt(() => systemErrorOf(error)),
  };
}

/** An error of `node:assert`, Chai, Jest or Vitest, or of a function that is simply called `assert`. */
export function isAssertionError(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const thrower = /\n\s+at (\S+)/.exec(error.stack ?? '')?.[1] ?? '';
  return (
    /Assert/.test(error.name + error.constructor.name) || 'matcherResult' in error || /(?:^|\.)assert\w*$/.test(thrower)
  );
}

/** A line of a stack, if it is about the user's code, at its place before any transformation. */
function frameOf(text: string): Frame | undefined {
  const [, written = '', location, ...numbers] = framePattern.exec(text) ?? [];
  if (location === undefined || /^(?:node:|eval at )/.test(location) || location === import.meta.url) return undefined;
  const name = written.replace(/^(?:Object\.)?(?:eval|<anonymous>)$/, '');
  const [, task, step] = /^example-(\d+)-(\d+)$/.exec(location) ?? [];
  const path = location.startsWith('file:') ? fileURLToPath(location) : location;
  const position = original(path, Number(numbers[0]) - (task ? 1 : 0), Number(numbers[1]));
  return task ? { name, ...position, task: Number(task), step: Number(step) } : { name, ...position, path };
}

function original(name: string, line: number, column: number): { line: number; column: number } {
  const map = sourceMaps.get(name);
  if (map === undefined || line < 1) return { line, column };
  const { TraceMap, originalPositionFor } = traceMapping();
  const found = originalPositionFor(new TraceMap(map), { line, column: column - 1 });
  return found.line === null ? { line, column } : { line: found.line, column: found.column + 1 };
}
