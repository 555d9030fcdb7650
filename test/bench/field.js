// How the static findings on whole repositories have moved since a commit, and at what cost.
// Usage: npm run bench:field -- COMMIT FOLDER...
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { commandAt } from './corpus.js';

const [commit, ...folders] = process.argv.slice(2);
if (folders.length === 0) throw new Error('Usage: npm run bench:field -- COMMIT FOLDER...');
const commands = [commandAt(commit), fileURLToPath(new URL('../../dist/cli.cjs', import.meta.url))];

function check(command, cwd) {
  const start = performance.now();
  const { stdout } = spawnSync(process.execPath, [command, '--format', 'json'], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  const { findings, summary } = JSON.parse(stdout);
  const byPlace = new Map(findings.map(({ file, line, rule, message }) => [`${file}:${line} [${rule}]`, message]));
  return { byPlace, figures: `${findings.length} findings in ${summary.examples} examples, ${seconds} s` };
}

for (const folder of folders) {
  const [before, after] = commands.map((command) => check(command, folder));
  console.log(`${folder}: ${before.figures} → ${after.figures}`);
  for (const [place, message] of before.byPlace) if (!after.byPlace.has(place)) console.log(`  - ${place} ${message}`);
  for (const [place, message] of after.byPlace) if (!before.byPlace.has(place)) console.log(`  + ${place} ${message}`);
}
