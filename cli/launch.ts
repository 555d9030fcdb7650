#!/usr/bin/env node
// The command. Compiling the bundle takes longer than checking a file, so V8's bytecode for it is kept beside it.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

/** Set by the build. V8 itself tells bundles apart only by their length. */
declare const bundleHash: string;

const bundle = join(__dirname, 'cli-main.cjs');
const cache = join(__dirname, '.cache', `${bundleHash}-${process.version}-${process.platform}-${process.arch}`);

/** The cache only saves time, and an installation may be read-only. */
function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const cachedData = attempt(() => readFileSync(cache));
const source = `(function (require, __filename) {${readFileSync(bundle, 'utf8')}\n})`;
const script = new Script(source, { filename: bundle, cachedData });
if (!cachedData || script.cachedDataRejected) {
  const { cachedDataVersionTag } = process.getBuiltinModule('node:v8');
  const tag = cachedDataVersionTag();
  // At the end it also holds the functions that were compiled on the way. If V8's flags have changed, it is of no use.
  process.on('exit', () => tag === cachedDataVersionTag() && attempt(writeCache));
}
(script.runInThisContext() as (load: NodeJS.Require, filename: string) => void)(require, bundle);

function writeCache(): void {
  mkdirSync(dirname(cache), { recursive: true });
  writeFileSync(`${cache}.${process.pid}`, script.createCachedData(), { flush: true });
  renameSync(`${cache}.${process.pid}`, cache);
}
