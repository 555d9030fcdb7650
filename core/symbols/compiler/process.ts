// The one TypeScript compiler: a child process that starts on first use and never keeps its parent alive.
import { accessSync, constants } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import type { API } from 'typescript7/sync';
import { attempt } from '../../attempt.js';
import { lazy, packageFile } from '../../installation.js';

type Client = typeof import('./client.js');

let client: Client | undefined;
export const typescript = (): Client => (client ??= lazy<Client>(packageFile('dist', 'typescript.cjs'))());

/** A path as the compiler spells it: with forward slashes on Windows too. */
export const compilerPath = (path: string): string => path.replaceAll(sep, '/');

/** The compiler cannot answer. The message is a sentence for the user. */
class CompilerError extends Error {}

let running: API | undefined;
/** A compiler that keeps dying would cost a start for every file. */
const maxDeaths = 3;
const pause = 60_000;
let deaths: { readonly at: number; readonly reason: string }[] = [];

function findExecutable(): string {
  // The client needs the descriptors of Node's pipes. Without them it throws after the start, and the process never ends.
  if (process.versions.bun ?? process.versions.deno)
    throw new CompilerError('The TypeScript compiler can be asked only from Node');
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const path = attempt(() => {
    const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
    const found = join(folder, 'lib', process.platform === 'win32' ? 'tsc.exe' : 'tsc');
    // A failure to start would otherwise come as an event that nobody can listen for.
    accessSync(found, constants.X_OK);
    return found;
  });
  if (path !== undefined) return path;
  throw new CompilerError(
    `The TypeScript compiler, \`${name}\`, is missing or may not run. Install doctest-lint with its optional dependencies`,
  );
}

/** What was made by an earlier compiler is void, so whoever keeps something notes whose it is. */
export function compiler(): API {
  if (running) return running;
  deaths = deaths.filter(({ at }) => Date.now() - at < pause);
  if (deaths.length >= maxDeaths) throw new CompilerError(deaths.at(-1)!.reason);
  return (running = new (typescript().API)({ tsserverPath: findExecutable() }));
}

const isAlive = (api: API): boolean => attempt(() => api.parseCommandLine([])) !== undefined;

/**
 * The result of work that may ask the compiler, or else why that gave no answer. If the compiler has died, a fresh one
 * gets one more try.
 */
export function askCompiler<Value>(work: () => Value): { value: Value } | { value?: undefined; failure: string } {
  for (let tries = 1; ; tries++) {
    try {
      return { value: work() };
    } catch (error) {
      if (error instanceof CompilerError) return { failure: error.message };
      // The client throws plain errors. Any other kind is a fault of ours, which must not pass for open evidence.
      if (!running || !(error instanceof Error) || error.constructor !== Error) throw error;
      const failure = `The TypeScript compiler failed: ${error.message.split('\n')[0]}`;
      if (isAlive(running)) return { failure };
      attempt(() => running!.close());
      running = undefined;
      deaths.push({ at: Date.now(), reason: failure });
      if (tries === 2) return { failure };
    }
  }
}
