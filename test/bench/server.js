// Types into a large file, and measures the server's time from each keystroke to its diagnostics, and its memory.
// Usage: node test/bench/server.js [EDITS] [FILE NAME...]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';

const functions = 500;
const linesEach = 10;
const targets = { p95: 50, heapGrowth: 5 };

/** Ten lines with one example, and where in them to type: at the end of the example's code, and of the host's. */
const files = {
  'prompts.ts': {
    unit: (n) => `/**
 * Scales each number by ${n}.
 *
 * >>> scale${n}([1, 2, 3]).map((x) => x + 1)
 * [${n + 1}, ${2 * n + 1}, ${3 * n + 1}]
 */
export function scale${n}(xs: number[]): number[] {
  return xs.map((x) => x * ${n})
}

`,
    lines: [3, 7],
  },
  'claims.js': {
    unit: (n) => `/**
 * Scales each number by ${n}.
 * @example
 * const xs = scale${n}([1, 2, 3])
 * xs.map((x) => x + 1); // => [${n + 1}, ${2 * n + 1}, ${3 * n + 1}]
 */
export function scale${n}(xs) {
  return xs.map((x) => x * ${n})
}

`,
    lines: [3, 7],
  },
  'prompts.py': {
    unit: (n) => `def scale${n}(xs):
    """Scale each number by ${n}.

    >>> [x + 1 for x in scale${n}([1, 2, 3])]
    [${n + 1}, ${2 * n + 1}, ${3 * n + 1}]
    """
    factor = ${n}
    return [x * factor for x in xs]


`,
    lines: [3, 7],
  },
};

/** Most of its beginnings do not parse, as is usual while typing. */
const phrase = ' + f([1, "a"])';

/** Types the phrase and deletes it again, key by key, in examples and in the host's code in turn. */
function* keystrokes({ unit, lines }) {
  for (let round = 0; ; round++) {
    const n = (round * 137) % functions;
    const within = lines[round % lines.length];
    const at = (typed) => ({ line: n * linesEach + within, character: unit(n).split('\n')[within].length + typed });
    for (let i = 0; i < phrase.length; i++) yield { range: { start: at(i), end: at(i) }, text: phrase[i] };
    for (let i = phrase.length; i > 0; i--) yield { range: { start: at(i - 1), end: at(i) }, text: '' };
  }
}

const probe = "process.on('message', () => { gc(); process.send(process.memoryUsage()); })";

async function measure(folder, name, edits) {
  const child = fork(join(import.meta.dirname, '../../dist/server.cjs'), ['--stdio'], {
    execArgv: ['--expose-gc', `--import=data:text/javascript,${encodeURIComponent(probe)}`],
    stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  let onDiagnostics;
  connection.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => onDiagnostics(diagnostics));
  connection.listen();
  const send = (method, params) =>
    new Promise((resolve) => {
      onDiagnostics = resolve;
      void connection.sendNotification(`textDocument/${method}`, params);
    });
  async function memory() {
    child.send('');
    const [{ heapUsed, rss }] = await once(child, 'message');
    return { heap: heapUsed / 2 ** 20, resident: rss / 2 ** 20 };
  }

  await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  const uri = pathToFileURL(join(folder, name)).href;
  const text = Array.from({ length: functions }, (_, n) => files[name].unit(n)).join('');
  const atFirst = await send('didOpen', { textDocument: { uri, languageId: '', version: 0, text } });
  const passages = await connection.sendRequest('doctest/passages', { textDocument: { uri } });
  if (atFirst.length > 0 || passages.length !== functions) throw new Error(`The server misreads ${name}`);

  const times = [];
  const keys = keystrokes(files[name]);
  let faults = 0;
  let warm;
  for (let version = 1; version <= edits; version++) {
    const start = performance.now();
    const found = await send('didChange', { textDocument: { uri, version }, contentChanges: [keys.next().value] });
    times.push(performance.now() - start);
    faults += found.length;
    if (version === Math.ceil(edits / 10)) warm = await memory();
  }
  if (faults === 0) throw new Error(`The server found no fault in the half-typed examples of ${name}`);
  const last = await memory();
  connection.dispose();
  child.kill();
  times.sort((a, b) => a - b);
  const percentile = (share) => times[Math.ceil(share * times.length) - 1];
  return { median: percentile(0.5), p95: percentile(0.95), slowest: percentile(1), warm, last };
}

const [count = '10000', ...chosen] = process.argv.slice(2);
const edits = Number(count);
if (!Number.isInteger(edits) || edits < 10 || !chosen.every((name) => name in files)) {
  console.error(`Usage: node test/bench/server.js [EDITS, 10 or more] [${Object.keys(files).join('|')}...]`);
  process.exit(2);
}

console.log(`${edits} edits in ${functions * linesEach} lines with ${functions} examples.`);
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}.`);
console.log('Memory is taken after a garbage collection: after a tenth of the edits, and after all.\n');
console.log('| File | Median | 95th percentile | Slowest | Heap | Resident |\n|---|---|---|---|---|---|');
const folder = mkdtempSync(join(tmpdir(), 'doctest-lint-'));
for (const name of chosen.length > 0 ? chosen : Object.keys(files)) {
  const { median, p95, slowest, warm, last } = await measure(folder, name, edits);
  const times = [median, p95, slowest].map((time) => `${time.toFixed(1)} ms`);
  const sizes = ['heap', 'resident'].map((kind) => `${warm[kind].toFixed(1)} → ${last[kind].toFixed(1)} MB`);
  console.log(`| ${[name, ...times, ...sizes].join(' | ')} |`);
  if (p95 > targets.p95 || last.heap - warm.heap > targets.heapGrowth) process.exitCode = 1;
}
rmSync(folder, { recursive: true });
if (process.exitCode) console.log(`\nA target was missed: ${targets.p95} ms, and ${targets.heapGrowth} MB of growth.`);
