import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { cliPath } from '../../support/project.js';
import { moduleOf, pythonProject, pythonWith } from '../../run/python/support.js';

const fence = (code: string) => `\`\`\`pycon\n${code}\n\`\`\`\n\n`;
/** A thread keeps the child from forking, which is how it works on Windows and macOS. */
const noFork = 'import threading\nthreading.Thread(target=threading.Event().wait, daemon=True).start()\n';
const ways = [
  ['with forks', ''],
  ['without forks', noFork],
] as const;

describe.for(ways)('%s', ([, opening]) => {
  test('each accident costs its own passage at most', async (context) => {
    const accidents = {
      a: ['input()', 'EOFError'],
      b: ['sys.exit(3)', 'SystemExit: 3'],
      c: ['os._exit(3)', 'exit code 3'],
      d: ['ctypes.string_at(0)', process.platform === 'win32' ? 'OSError' : 'SIGSEGV'],
      e: ['while True: print("x" * 999)', 'more than 1,000,000 characters'],
      f: ['raise KeyboardInterrupt', 'KeyboardInterrupt'],
    };
    const docstrings = Object.fromEntries(Object.entries(accidents).map(([name, [code]]) => [name, `>>> ${code}`]));
    const harmless =
      '>>> _ = os.write(1, b"{junk\\n"), os.write(2, b"junk"), sys.stdout.close(), os.close(0)\n>>> 1\n1';
    const content = moduleOf({ ...docstrings, z: harmless }, 'import ctypes, os, sys\n');
    const { run } = pythonProject(pythonWith(context, 'ctypes'), { 'pkg/__init__.py': opening, 'pkg/m.py': content });
    const { findings, verdicts } = await run('pkg/m.py');
    expect(findings.map(({ message }) => message)).toEqual(
      Object.values(accidents).map(([, told]) => expect.stringContaining(told!)),
    );
    expect(verdicts).toBe(`${'failed '.repeat(6)}passed passed`);
  });

  test("one file's examples cause no finding in another, and hide none from a second run", async (context) => {
    const spoiler = moduleOf({ a: '>>> import math, os, pkg; math.pi = 3; pkg.state.append(1); os.chdir("..")' });
    const victim = moduleOf({ a: '>>> import math, pkg; math.pi > 3, pkg.state\n(True, [])' });
    const counter = moduleOf({ a: '>>> seen.append(1); len(seen)\n2' }, 'seen = []\n');
    const files = { 'pkg/__init__.py': `${opening}state = []\n`, 'pkg/counter.py': counter };
    const { run } = pythonProject(pythonWith(context), {
      ...files,
      'pkg/spoiler.py': spoiler,
      'pkg/victim.py': victim,
    });
    // Long enough for workers to stay from one file to the next.
    for (let round = 0; round < 5; round++) {
      const verdicts = [];
      for (const name of ['spoiler', 'victim', 'counter', 'counter'])
        verdicts.push((await run(`pkg/${name}.py`)).verdicts);
      expect(verdicts).toEqual(['passed', 'passed', 'failed', 'failed']);
    }
  });
});

test('importing one package causes no finding in another', async (context) => {
  const { run } = pythonProject(pythonWith(context), {
    'one/__init__.py': moduleOf({ a: '>>> 1\n1' }, 'import math\nmath.pi = 3\n'),
    'two/__init__.py': moduleOf({ a: '>>> math.pi > 3\nTrue' }, 'import math\n'),
  });
  expect([(await run('one/__init__.py')).verdicts, (await run('two/__init__.py')).verdicts]).toEqual([
    'passed',
    'passed',
  ]);
});

test('a hang costs its docstring, even in C code', async (context) => {
  const content = moduleOf({ a: '>>> sum(range(10 ** 15))\n>>> 1\n1', b: '>>> 2\n2' });
  const { verdicts, findings } = await pythonProject(pythonWith(context), { 'm.py': content }, { timeout: 3000 }).run(
    'm.py',
  );
  expect(verdicts).toBe('failed skipped passed');
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining('did not finish within 3000 ms')]);
});

test('in Markdown, the blocks below a crash keep the names from above it', async (context) => {
  const blocks = ['>>> import os; x = 1', '>>> os._exit(1)\n>>> y = 2', '>>> x\n1\n>>> y\n2\n>>> x\n0'];
  const result = await pythonProject(pythonWith(context), { 'a.md': blocks.map(fence).join('') }).run('a.md');
  expect(result.verdicts).toBe('passed failed skipped passed skipped failed');
  expect(result.found).toEqual(['unexpected-error:6', 'stale-output:16']);
});

test('a module that ends its process on import is reported once', async (context) => {
  const content = moduleOf({ a: '>>> 1\n1', b: '>>> 1\n1' }, 'import os\nos._exit(4)\n');
  const { findings } = await pythonProject(pythonWith(context), { 'm.py': content }).run('m.py');
  expect(findings.map(({ message }) => message)).toEqual(['Importing the module ended its process, with exit code 4']);
});

test('examples may start processes and leave threads behind', async (context) => {
  const content = moduleOf({
    a: '>>> import multiprocessing\n>>> with multiprocessing.get_context("spawn").Pool(1) as pool: pool.map(abs, [-1])\n[1]',
    b: `>>> import threading; threading.Thread(target=threading.Event().wait).start()`,
  });
  const { run } = pythonProject(pythonWith(context), { 'm.py': content }, { timeout: 50_000 });
  expect((await run('m.py')).verdicts).toBe('passed passed passed');
});

test.skipIf(process.platform === 'win32')('no process outlives a killed parent', async (context) => {
  const code = [
    'import os, subprocess, sys',
    'child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])',
    'with open("ids.tmp", "w") as file: print(os.getppid(), os.getpid(), child.pid, file=file)',
    'os.rename("ids.tmp", "ids")',
    'sum(range(10 ** 15))',
  ];
  const files = { 'a.txt': code.map((line) => `>>> ${line}\n`).join('') };
  const { cwd, read } = pythonProject(pythonWith(context), files, { timeout: 600_000 });
  const parent = spawn(process.execPath, [cliPath, '--run', 'a.txt'], { cwd, stdio: 'ignore' });
  context.onTestFinished(() => void parent.kill('SIGKILL'));
  await vi.waitUntil(() => existsSync(join(cwd, 'ids')), { timeout: 40_000 });
  const ids = read('ids').trim().replaceAll(' ', ',');
  // A dead process that nobody has reaped yet is in the state Z.
  const living = () =>
    spawnSync('ps', ['-o', 'stat=', '-p', ids], { encoding: 'utf8' }).stdout.match(/^\s*[^Z\s]/gm) ?? [];
  expect(living()).toHaveLength(3);
  parent.kill('SIGKILL');
  await vi.waitFor(() => expect(living()).toEqual([]), { timeout: 15_000 });
});
