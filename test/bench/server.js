// Types into a large file, and measures the server's time from each keystroke to its diagnostics, its time for a
// completion and a hover, and its memory.
// Usage: node test/bench/server.js [EDITS] [FILE NAME...]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createMessageConnection } from 'vscode-languageserver/node';

const functions = 500;
const linesEach = 10;
const firstEdits = 40;
const lookups = 40;
/** The keys rest after this many, for long enough that the server makes its complete check. */
const burst = 500;
const targets = { edit: 25, lookup: 100, heapGrowth: 5 };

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
  'page.md': {
    unit: (n) => `## scale${n}

Scales each number by ${n}.

\`\`\`js
import { scale${n} } from './claims.js'
scale${n}([1, 2, 3]).map((x) => x + 1)
\`\`\`


`,
    lines: [6, 2],
  },
};

const textOf = (name) => Array.from({ length: functions }, (_, n) => files[name].unit(n)).join('');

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

const percentile = (times, share) => times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1];

async function timed(work) {
  const start = performance.now();
  const answer = await work();
  return { answer, time: performance.now() - start };
}

/** Starts a server, and opens a file in it. */
async function open(folder, name) {
  const child = fork(join(import.meta.dirname, '../../dist/server.cjs'), ['--stdio'], {
    execArgv: ['--expose-gc', `--import=data:text/javascript,${encodeURIComponent(probe)}`],
    stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const uri = pathToFileURL(join(folder, name)).href;
  const copy = TextDocument.create(uri, '', 0, textOf(name));
  let onDiagnostics;
  connection.onNotification('textDocument/publishDiagnostics', ({ version, diagnostics }) => {
    if (version === copy.version) onDiagnostics(diagnostics);
  });
  connection.listen();
  const send = (method, params) =>
    new Promise((resolve) => {
      onDiagnostics = resolve;
      void connection.sendNotification(`textDocument/${method}`, params);
    });
  const ask = (method, params) => connection.sendRequest(method, { textDocument: { uri }, ...params });

  const rootUri = pathToFileURL(folder).href;
  await connection.sendRequest('initialize', { processId: process.pid, rootUri, capabilities: {} });
  const atFirst = await send('didOpen', { textDocument: { uri, languageId: '', version: 0, text: copy.getText() } });
  const passages = await ask('doctest/passages');
  if (atFirst.length > 0 || passages.length !== functions) throw new Error(`The server misreads ${name}`);
  return {
    ask,
    /** Sends the whole text, as the simplest clients do. Resolves to the milliseconds until its diagnostics. */
    async edit(change) {
      TextDocument.update(copy, [change], copy.version + 1);
      const params = { textDocument: { uri, version: copy.version }, contentChanges: [{ text: copy.getText() }] };
      return (await timed(() => send('didChange', params))).time;
    },
    /** The server holds back the fault of a half-typed line until the file is saved. */
    save: () => Promise.race([send('didSave', { textDocument: { uri } }), setTimeout(30_000, [], { ref: false })]),
    async memory() {
      child.send('');
      const [{ heapUsed, rss }] = await once(child, 'message');
      return { heap: heapUsed / 2 ** 20, resident: rss / 2 ** 20 };
    },
    close() {
      connection.dispose();
      child.kill();
    },
  };
}

/** Each request follows a key, so that no answer about the same text can be reused. */
async function measureLookups(server, name) {
  const { unit, lines } = files[name];
  const times = { completion: [], hover: [] };
  for (let round = 0; round <= lookups; round++) {
    const n = (round * 137) % functions;
    const code = unit(n).split('\n')[lines[0]];
    const at = (character) => ({ line: n * linesEach + lines[0], character });
    const position = at(code.indexOf(`scale${n}`) + 3);
    for (const [method, text] of [
      ['completion', ' '],
      ['hover', ''],
    ]) {
      await server.edit({ range: { start: at(code.length), end: at(code.length + 1 - text.length) }, text });
      const { answer, time } = await timed(() => server.ask(`textDocument/${method}`, { position }));
      if (!JSON.stringify(answer).includes(`scale${n}`)) throw new Error(`The ${method} in ${name} lacks scale${n}`);
      if (round > 0) times[method].push(time);
    }
  }
  return times;
}

async function measure(folder, name, edits) {
  const server = await open(folder, name);
  const keys = keystrokes(files[name]);
  const times = [];
  let warm;
  // Whole rounds, so that the text ends as it began.
  while (times.length < edits || times.length % (2 * phrase.length) !== 0) {
    times.push(await server.edit(keys.next().value));
    if (times.length % burst === 0) await setTimeout(1100);
    if (times.length === Math.ceil(edits / 10)) warm = await server.memory();
  }
  const last = await server.memory();
  const { completion, hover } = await measureLookups(server, name);
  const again = keystrokes(files[name]);
  for (let key = 1; key < phrase.length; key++) await server.edit(again.next().value);
  if ((await server.save()).length === 0)
    throw new Error(`The server found no fault in a half-typed example of ${name}`);
  server.close();
  return { times, completion, hover, warm, last };
}

const [count = '10000', ...chosen] = process.argv.slice(2);
const edits = Number(count);
if (!Number.isInteger(edits) || edits < firstEdits || !chosen.every((name) => name in files)) {
  const names = Object.keys(files).join('|');
  console.error(`Usage: node test/bench/server.js [EDITS, ${firstEdits} or more] [${names}...]`);
  process.exit(2);
}

console.log(
  `${edits} edits in ${functions * linesEach} lines with ${functions} examples, the whole text sent each time.`,
);
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}.`);
console.log(
  `Times are 95th percentiles, but for the median. Completion and hover are of ${lookups} warm requests each.`,
);
console.log('Memory is taken after a garbage collection: after a tenth of the edits, and after all.\n');
const columns = ['File', `First ${firstEdits} edits`, 'All edits', 'Median', 'Completion', 'Hover', 'Heap', 'Resident'];
console.log(`| ${columns.join(' | ')} |\n|${'---|'.repeat(columns.length)}`);
const folder = mkdtempSync(join(tmpdir(), 'doctest-lint-'));
writeFileSync(join(folder, 'package.json'), '{ "name": "scales", "type": "module" }');
for (const name of Object.keys(files)) writeFileSync(join(folder, name), textOf(name));
for (const name of chosen.length > 0 ? chosen : Object.keys(files)) {
  const { times, completion, hover, warm, last } = await measure(folder, name, edits);
  const ofEdits = [percentile(times.slice(0, firstEdits), 0.95), percentile(times, 0.95), percentile(times, 0.5)];
  const ofLookups = [percentile(completion, 0.95), percentile(hover, 0.95)];
  const sizes = ['heap', 'resident'].map((kind) => `${warm[kind].toFixed(1)} → ${last[kind].toFixed(1)} MB`);
  console.log(
    `| ${[name, ...[...ofEdits, ...ofLookups].map((time) => `${time.toFixed(1)} ms`), ...sizes].join(' | ')} |`,
  );
  const isSlow = Math.max(...ofEdits) > targets.edit || Math.max(...ofLookups) > targets.lookup;
  if (isSlow || last.heap - warm.heap > targets.heapGrowth) process.exitCode = 1;
}
rmSync(folder, { recursive: true });
if (process.exitCode) {
  const { edit, lookup, heapGrowth } = targets;
  console.log(
    `\nA target was missed: ${edit} ms for an edit, ${lookup} ms for a lookup, and ${heapGrowth} MB of growth.`,
  );
}
