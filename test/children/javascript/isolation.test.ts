import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { makeProject as projectFor } from '../../../core/project/project.js';
import { analyse, defaultSettings, runSync } from '../../../core/index.js';
import { inProject } from '../../cli/run-cli.js';
import { cliPath, makeProject } from '../../support/project.js';
import { example, runText } from '../../run/javascript/running.js';

function isAlive(pid: number) {
  try {
    // A process that has ended but was not reaped yet still takes signals.
    if (process.platform === 'linux') return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Starts a process that would run for ever, and notes its id and that of the example's own. */
const leavesProcess = `
import { spawn } from 'node:child_process';
import { renameSync, writeFileSync } from 'node:fs';
function start() {
  const { pid } = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'inherit' });
  writeFileSync('pids.tmp', JSON.stringify([process.pid, pid]));
  renameSync('pids.tmp', 'pids');
}`;
const expectAllEnded = (folder: string) =>
  vi.waitFor(() => expect(JSON.parse(readFileSync(join(folder, 'pids'), 'utf8')).filter(isAlive)).toEqual([]), 20_000);

test.each([
  ['for (;;);', 'did not finish within 3000 ms', 3000],
  ['process.on("SIGTERM", () => {}); await new Promise(() => {})', 'did not finish within 3000 ms', 3000],
  ['process.exit(0)', 'ended its process, with exit code 0', 50_000],
  ['for (;;) console.log("x".repeat(99))', 'printed more than 1,000,000 characters', 50_000],
  ['for (const all = []; ; ) all.push(new Array(1e6).fill(0))', 'ran out of memory', 50_000],
])('%s costs one passage and leaves no process', async (code, message, timeout) => {
  const { json, cwd } = inProject(
    {
      'a.mjs': example('1 // => 1') + example(`start()\n${code}\n1 // => 1`) + example('1 // => 1') + leavesProcess,
      'doctest.config.json': JSON.stringify({ timeout }),
    },
    { NODE_OPTIONS: '--max-old-space-size=128' },
  );
  expect(json('--run')).toMatchObject({
    findings: [{ rule: 'unexpected-error', line: 8, message: expect.stringContaining(message) }],
    summary: { passed: 2, failed: 1 },
  });
  await expectAllEnded(cwd);
});

test('a process that a passing example leaves running is ended', async () => {
  const { json, cwd } = inProject({ 'a.mjs': example('start() // => undefined') + leavesProcess });
  expect(json('--run').status).toBe(0);
  await expectAllEnded(cwd);
});

describe('no process outlives a parent that is killed', () => {
  const files = {
    'a.mjs': example('start()\nfor (;;);\n1 // => 1') + leavesProcess,
    'doctest.config.json': '{"timeout": 600000}',
  };
  const plugin = new URL('../../../dist/eslint-plugin.js', import.meta.url).href;
  const eslint = `import { Linter } from '${import.meta.resolve('eslint')}'; import plugin from '${plugin}';
    import { readFileSync } from 'node:fs';
    new Linter().verify(readFileSync('a.mjs', 'utf8'), [plugin.configs.execute].flat(), 'a.mjs');`;

  test.each([
    ['the command line', [cliPath, '--run']],
    ['ESLint', ['--input-type=module', '-e', eslint]],
  ])('%s', async (_, args) => {
    const cwd = makeProject(files);
    const parent = spawn(process.execPath, args, { cwd, stdio: 'ignore' });
    try {
      await vi.waitFor(() => expect(existsSync(join(cwd, 'pids'))).toBe(true), 30_000);
    } finally {
      parent.kill('SIGKILL');
    }
    await expectAllEnded(cwd);
  });

  test('also if the example has deleted its working folder at once', async () => {
    const cwd = makeProject({});
    const code = `rmSync(process.cwd(), { recursive: true }); process.chdir(${JSON.stringify(cwd)}); start(); for (;;);`;
    const doomed = makeProject({
      ...files,
      'a.mjs': `${example(`${code}\n1 // => 1`)}import { rmSync } from 'node:fs';${leavesProcess}`,
    });
    const parent = spawn(process.execPath, [cliPath, '--run'], { cwd: doomed, stdio: 'ignore' });
    try {
      await vi.waitFor(() => expect(existsSync(join(cwd, 'pids'))).toBe(true), 30_000);
    } finally {
      parent.kill('SIGKILL');
    }
    await expectAllEnded(cwd);
  });
});

test('runSync gives the results of a run', () => {
  const path = join(makeProject({}), 'a.mjs');
  const analysis = analyse({ path, text: example('1 // => 2') }, projectFor(path, defaultSettings, join(path, '..')));
  expect(runSync(analysis)).toMatchObject([{ verdict: 'failed', update: { edits: [{ text: '1' }] } }]);
});

describe('what one file does', () => {
  const library = Object.fromEntries(Array.from({ length: 120 }, (_, index) => [`lib/${index}.mjs`, 'export {};']));
  const large = Object.keys(library)
    .map((name) => `import './${name}';`)
    .join('');

  test.each([
    ['Array.prototype.map = () => 0', '[1].map(String) // => ["1"]'],
    ['Object.freeze(Math)', 'Object.isFrozen(Math) // => false'],
    ['performance.now = () => -1', 'performance.now() > 0 // => true'],
    [
      '(await import("node:util")).inspect.defaultOptions.depth = 0',
      '(await import("node:util")).inspect([[1]]) // => "[ [ 1 ] ]"',
    ],
    ['process.chdir("..")', '(await import("node:fs")).existsSync("b.mjs") // => true'],
    [
      'setInterval(() => console.log("tick"), 1)',
      'await new Promise((go) => setTimeout(go, 20)), console.log(1) // Output: 1',
    ],
    ['state.push(1)', 'state // => []'],
  ])('causes no finding in another: %s', (change, claim) => {
    const head = 'import { state } from "./state.mjs";\n';
    const { json } = inProject({
      ...library,
      'state.mjs': `${large} export const state = [];`,
      'a.mjs': head + example(`${change}\n1 // => 1`),
      'b.mjs': head + example(claim),
    });
    expect(json('--run', '--jobs', '1')).toMatchObject({ found: [], summary: { passed: 2 } });
  });

  test.each([
    ['globalThis.left = 1', 'left // => 1'],
    ['process.env.LEFT = "1"', 'process.env.LEFT // => "1"'],
    ['require("./state.cjs").push(1)', 'require("./state.cjs") // => [1]'],
  ])('hides none in another: %s', (change, claim) => {
    const files = {
      'state.cjs': 'module.exports = [];',
      'a.cjs': example(`${change}\n1 // => 1`),
      'b.cjs': example(claim),
    };
    expect(inProject(files).json('--run', '--jobs', '1').summary).toMatchObject({ passed: 1, failed: 1 });
  });
});

test('a timer of one comment prints into no other', async () => {
  const source = example('setInterval(() => console.log("tick"), 1)\n1 // => 1') + example('await wait() // Output: 1');
  const wait = 'const wait = () => new Promise((go) => setTimeout(go, 30)).then(() => console.log(1));';
  expect((await runText('a.mjs', source + wait)).verdicts).toBe('passed passed');
});

test('a second run starts afresh, and sees a changed import', async () => {
  const source = `${example('one + ++count // => 2')}import { one } from './b.mjs'; let count = 0;`;
  const { root, verdicts, rerun } = await runText('a.mjs', source, { files: { 'b.mjs': 'export const one = 1;' } });
  writeFileSync(join(root, 'b.mjs'), 'export const one = 0;');
  expect([verdicts, (await rerun(source))[0]!.verdict]).toEqual(['passed', 'failed']);
});
