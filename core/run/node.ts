import { delimiter, join } from 'node:path';
import { lazy } from '../installation.js';
import { RunnerError } from './errors.js';

const childProcess = lazy<typeof import('node:child_process')>('node:child_process');

/** Bun answers to the name `node` in its scripts, so each candidate is asked what it is. */
const test = 'process.exit(!process.versions.bun && !process.versions.deno && process.features.require_module ? 0 : 1)';

let found: string | undefined;

/**
 * The Node that runs JavaScript examples: this one, or under Bun and Deno the first on the path. The loader of the
 * examples is built on Node's own.
 * @throws RunnerError
 */
export function nodeProgram({
  versions,
  env,
  execPath,
}: Pick<NodeJS.Process, 'versions' | 'env' | 'execPath'> = process): string {
  const runtime = versions.bun ? 'Bun' : versions.deno ? 'Deno' : undefined;
  if (runtime === undefined) return execPath;
  found ??= (env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, 'node'))
    .find((path) => childProcess().spawnSync(path, ['-e', test], { timeout: 30_000, windowsHide: true }).status === 0);
  if (found !== undefined) return found;
  throw new RunnerError(
    `JavaScript examples cannot run under ${runtime}, and there is no Node 20.19 or later on the path. ` +
      'Install Node, or check without running them.',
  );
}
