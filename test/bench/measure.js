// Times whole processes. Peak memory comes from GNU time, and is that of the largest process in the tree.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cache } from './corpus.js';

// Extra certificates add tens of milliseconds to every start of Node, which would flatter some ratios.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, PYTHONDONTWRITEBYTECODE: undefined };
const memoryFile = join(cache, 'peak-memory');

/** Runs a command once. `proof` must match what it prints, so that a quick failure never passes for speed. */
function measure({ command, cwd, proof = /^/, extraEnv }, withMemory) {
  const [file, ...args] = withMemory ? ['/usr/bin/time', '-f', '%M', '-o', memoryFile, ...command] : command;
  const start = performance.now();
  const result = spawnSync(file, args, { cwd, env: { ...env, ...extraEnv }, encoding: 'utf8', maxBuffer: 1e9 });
  const seconds = (performance.now() - start) / 1000;
  if (result.error) throw result.error;
  if (result.status > 1 || !proof.test(result.stdout)) {
    throw new Error(`${command.join(' ')} did not do its work:\n${(result.stdout + result.stderr).slice(-2000)}`);
  }
  return withMemory ? Number(/\d+\s*$/.exec(readFileSync(memoryFile, 'utf8'))[0]) / 1024 : seconds;
}

/** The median time and the peak memory of each contender. They take turns, after a round that warms the caches. */
export function race(contenders, rounds) {
  const megabytes = contenders.map((contender) => measure(contender, true));
  const times = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((contender, index) => times[index].push(measure(contender, false)));
  }
  return times.map((each, index) => ({
    seconds: each.sort((a, b) => a - b)[each.length >> 1],
    megabytes: megabytes[index],
  }));
}
