import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { cliPath } from '../support/project.js';
import { claiming, faulty, inProject, plainEnv } from './run-cli.js';

const stale = claiming('f0() // => 0', 'f1() // => 7', 'f2() // => some number');

test('--run reports stale output, and closes with the verdicts', () => {
  const { cli, json } = inProject({ 'a.mjs': stale });
  expect(json('--run')).toMatchObject({
    status: 1,
    findings: [{ file: 'a.mjs', line: 8, rule: 'stale-output', severity: 'warn', expected: '7', actual: '1' }],
    summary: { files: 1, examples: 3, passed: 1, failed: 1, skipped: 0, unchecked: 1 },
  });
  const { stdout } = cli('--run', '--verbose');
  expect(stdout).toMatch(/^passed +a.mjs:3 .*\nfailed +a.mjs:8 .*\nunchecked a.mjs:13 /);
  expect(stdout).toContain('Examples: 1 passed, 1 failed, 0 skipped, 1 unchecked.\n');
});

test('--update --diff previews what --update then writes', () => {
  const { cli, json, read } = inProject({ 'a.mjs': stale });
  expect(cli('--update', '--diff')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('- * f1() // => 7\n+ * f1() // => 1\n'),
  });
  expect(read('a.mjs')).toBe(stale);
  expect(json('--update')).toMatchObject({ status: 0, summary: { passed: 2, failed: 0 } });
  expect(read('a.mjs')).toBe(stale.replace('=> 7', '=> 1'));
});

test('FILE:LINE runs and updates that passage alone', () => {
  const { json, read } = inProject({ 'a.mjs': claiming('f0() // => 8', 'f1() // => 9') });
  expect(json('--update', 'a.mjs:8')).toMatchObject({ status: 0, summary: { examples: 1, passed: 1 } });
  expect(read('a.mjs')).toBe(claiming('f0() // => 8', 'f1() // => 1'));
});

test('--update leaves output whose finding is silenced', () => {
  const files = {
    'a.mjs': `// doctest-lint-disable stale-output\n${stale}`,
    'off/doctest.config.json': '{"rules": {"stale-output": "off"}}',
    'off/b.mjs': stale,
  };
  const { cli, read } = inProject(files);
  expect(cli('--update').status).toBe(0);
  expect(Object.keys(files).map(read)).toEqual(Object.values(files));
});

test('--update also mends the failures that follow the first one reported', () => {
  const { cli, read } = inProject({
    'doctest.config.json': '{"flags": ["REPORT_ONLY_FIRST_FAILURE"]}',
    'a.rst': '>>> 1\n0\n>>> 2\n0\n',
  });
  expect([cli('--update').status, read('a.rst')]).toEqual([0, '>>> 1\n1\n>>> 2\n2\n']);
});

test('--update says why it left a random result', () => {
  const { cli, read } = inProject({ 'a.mjs': claiming('Math.random() // => 2') });
  expect(cli('--update').stderr).toMatch(/^note: a.mjs:3: Not updated, because \w/);
  expect(read('a.mjs')).toBe(claiming('Math.random() // => 2'));
});

test('an update that the encoding cannot hold is refused, and its finding stays', () => {
  const original = Buffer.from(`// café\n${claiming("'\\u2192' // => 'x'")}`, 'latin1');
  const { json, bytes } = inProject({ 'a.mjs': original });
  expect(json('--update')).toMatchObject({
    status: 2,
    found: ['a.mjs:4 stale-output'],
    errors: [expect.stringContaining('Windows-1252, cannot hold U+2192')],
  });
  expect(bytes('a.mjs')).toEqual(original);
});

test('findings come in the order of the files, whichever ends first', () => {
  const slow = claiming('await new Promise((done) => setTimeout(done, 500, 1)) // => 2');
  const { json } = inProject({ 'a.mjs': slow, 'b.mjs': claiming('1 // => 2') });
  expect(json('--run', '--jobs', '2').found).toEqual(['a.mjs:3 stale-output', 'b.mjs:3 stale-output']);
});

test('--bail runs no further file', () => {
  const marking = `import fs from 'node:fs';\nfs.writeFileSync(new URL('ran', import.meta.url), '');\n${claiming('1 // => 1')}`;
  const { json, cwd } = inProject({ 'a.mjs': stale, 'b.mjs': marking });
  expect(json('--run', '--bail', '--jobs', '1')).toMatchObject({ status: 1, summary: { files: 1 } });
  expect(existsSync(join(cwd, 'ran'))).toBe(false);
});

test('without an interpreter, that is said once and the rest is still reported', () => {
  const { json } = inProject({
    'doctest.config.json': '{"python": {"interpreter": "no-such-python"}}',
    'a.rst': `${faulty}>>> 1\n1\n`,
    'b.rst': '>>> 1\n1\n',
    'c.mjs': stale,
  });
  expect(json('--run')).toMatchObject({
    status: 2,
    errors: [expect.stringContaining('no-such-python')],
    found: ['a.rst:1 prompt-spacing', 'c.mjs:8 stale-output'],
  });
});

test.skipIf(process.platform === 'win32').each(['pretty', 'json'])(
  'Ctrl-C says in %s what was left, and ends the child',
  async (format) => {
    const hanging = `import fs from 'node:fs';
function hang() { fs.writeFileSync(new URL('pid', import.meta.url), String(process.pid)); for (;;); }\n`;
    const { cwd, read } = inProject({
      'a.mjs': hanging + claiming('hang() // => 1'),
      'doctest.config.json': '{"timeout": 600000}',
    });
    const child = spawn(process.execPath, [cliPath, '--run', '-f', format], { cwd, env: plainEnv });
    await vi.waitFor(() => expect(read('pid')).toMatch(/\d/), 30_000);
    child.kill('SIGINT');
    const [stdout, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'close')]);
    expect(status).toBe(130);
    expect(stdout.join('')).toContain('Interrupted, with 1 file not checked.');
    expect(() => process.kill(Number(read('pid')), 0)).toThrow('ESRCH');
  },
);

test('--script takes exactly one passage', () => {
  const { cli } = inProject({ 'a.mjs': stale });
  const { stdout, status } = cli('--script', 'a.mjs:8');
  expect([status, stdout.includes('f1()'), stdout.includes('f0()')]).toEqual([0, true, false]);
  expect(cli('--script', 'a.mjs')).toMatchObject({ status: 2, stderr: expect.stringContaining('such as a.mjs:1') });
});

test('--debug stops in pdb at a failure', () => {
  const { pipe } = inProject({ 'a.rst': '>>> secret = 6 * 7\n>>> 1 / 0\n' });
  expect(pipe('p secret\nq\n', '--debug', 'a.rst').stdout).toContain('(Pdb) 42');
});
