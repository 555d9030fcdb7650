import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, openSync, readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { cliPath } from '../support/project.js';
import { faulty, inProject, mended, plainEnv } from './run-cli.js';

const posix = test.skipIf(process.platform === 'win32');

test.each([
  ['utf8', '\uFEFF'],
  ['utf16le', '\uFEFF'],
  ['utf16be', ''],
  ['cp1252', ''],
])('a file in %s gives the findings of a clean one, and a fix changes no other byte', (encoding, mark) => {
  const text = `${mark}Café – 5 €\r\n\r\n>>> 'é'\r'é'\n>>>'€'\r\n'€'`;
  const { json, bytes } = inProject({ 'Notes [1] é.RST': iconv.encode(text, encoding) });
  expect(json().found).toEqual(['Notes [1] é.RST:5 prompt-spacing']);
  expect(json('--fix').status).toBe(0);
  expect(bytes('Notes [1] é.RST')).toEqual(iconv.encode(text.replace(">>>'€", ">>> '€"), encoding));
});

test('a guessed encoding is said', () => {
  const { stderr, status } = inProject({ 'a.rst': Buffer.from(`café\n\n${mended}`, 'latin1') }).cli();
  expect(stderr).toMatch(/^note: a.rst: Byte 0xE9 on line 1 is not valid UTF-8, so the file was read as Windows-1252/);
  expect(status).toBe(0);
});

test('so is that of a settings file, if a setting depends on it', () => {
  const under = (settings: string) =>
    inProject({ 'a.rst': mended, 'package.json': Buffer.from(settings, 'latin1') }).cli();
  expect(under('{"doctest": {"exclude": ["café"]}}')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^note: package.json: Byte 0xE9 on line 1 is not valid UTF-8/),
  });
  expect(under('{"author": "René", "doctest": {}}')).toMatchObject({ status: 0, stderr: '' });
});

test('a binary file is passed over on a walk, and refused when named', () => {
  const { json } = inProject({ 'clip.ts': Buffer.from('G\0\0\0\xff>>>', 'latin1'), 'z.rst': faulty });
  expect(json()).toMatchObject({ status: 1, found: ['z.rst:1 prompt-spacing'] });
  expect(json('clip.ts')).toMatchObject({
    status: 2,
    errors: ['clip.ts: Not checked: it is a binary file, not text.'],
  });
});

test('a file past the size limit is refused, and the next one is checked', () => {
  const { json, cwd } = inProject({ 'big.md': '', 'data.txt': '', 'z.rst': faulty });
  for (const name of ['big.md', 'data.txt']) truncateSync(join(cwd, name), 33 * 2 ** 20);
  expect(json()).toMatchObject({
    status: 2,
    found: ['z.rst:1 prompt-spacing'],
    errors: [expect.stringMatching(/^big.md: Not checked: it is larger than the limit of 32 MiB/)],
  });
});

test('100,000 open brackets cost one file at most, with no stack trace', () => {
  const { json } = inProject({ 'a.js': `/**\n * >>> ${'['.repeat(100_000)}\n */\n`, 'z.rst': faulty });
  const { found, stderr } = json();
  expect(found).toContain('z.rst:1 prompt-spacing');
  expect(stderr).not.toMatch(/bug|\n\s+at /);
});

test.runIf(process.platform === 'linux')('a name in another encoding is given as the cause', () => {
  const { json, cwd } = inProject({});
  writeFileSync(Buffer.concat([Buffer.from(cwd), Buffer.from('/café.rst', 'latin1')]), faulty);
  expect(json().errors).toEqual(['caf\uFFFD.rst: Cannot be read: its name is not valid UTF-8. Rename it.']);
});

posix('a working folder that was deleted is no bug', () => {
  const script = 'mkdir gone && cd gone && rmdir ../gone && exec "$@"';
  const { status, stderr } = spawnSync('sh', ['-c', script, 'sh', process.execPath, cliPath], {
    cwd: inProject({}).cwd,
    env: plainEnv,
  });
  expect([status, stderr.toString()]).toEqual([
    2,
    'error: The working folder no longer exists. Change to one that does.\n',
  ]);
});

posix('a named pipe is refused, not waited for', () => {
  const { cli, cwd } = inProject({});
  execFileSync('mkfifo', [join(cwd, 'a.md')]);
  expect(cli('a.md')).toMatchObject({ status: 2, stderr: 'error: a.md: Cannot be read: it is not a regular file.\n' });
});

/** Runs the command while `modes` hold. The superuser would ignore them, so it gives up that power first. */
function underModes(cwd: string, modes: Record<string, number>, ...args: string[]) {
  const stepDown = isSuperuser ? ['setpriv', '--bounding-set', '-dac_override,-dac_read_search'] : [];
  const [file, ...rest] = [...stepDown, process.execPath, cliPath, '-f', 'concise', ...args];
  for (const [name, mode] of Object.entries(modes)) chmodSync(join(cwd, name), mode);
  const { status, stdout, stderr } = spawnSync(file!, rest, { cwd, env: plainEnv, encoding: 'utf8' });
  for (const name of Object.keys(modes)) chmodSync(join(cwd, name), 0o700);
  return { status, stdout, errors: stderr.match(/^error: .*/gm) };
}

const isSuperuser = process.getuid?.() === 0;
const withPermissions = test.skipIf(
  process.platform === 'win32' ||
    (isSuperuser && spawnSync('setpriv', ['--bounding-set', '-dac_override', 'true']).status !== 0),
);

withPermissions('an unreadable file or folder stops no other', () => {
  const { cwd } = inProject({ 'a.rst': faulty, 'b/c.rst': faulty, 'z.rst': faulty });
  expect(underModes(cwd, { 'a.rst': 0, b: 0 })).toEqual({
    status: 2,
    stdout: expect.stringMatching(/^z.rst:1:1: .*\n$/),
    errors: ['error: b: Cannot be read: permission denied.', 'error: a.rst: Cannot be read: permission denied.'],
  });
});

withPermissions('a file in a read-only folder is left alone, and the message says why', () => {
  const { cwd, read } = inProject({ 'b/c.rst': faulty });
  expect(underModes(cwd, { b: 0o500 }, '--fix')).toMatchObject({
    status: 2,
    errors: [expect.stringMatching(/c.rst: Left unchanged: .*temporary file in its folder.*permission denied/)],
  });
  expect(read('b/c.rst')).toBe(faulty);
});

posix('a kill in mid-write loses nothing', () => {
  const die = `const fs = require('node:fs');
fs.writeFileSync = (descriptor) => { fs.writeSync(descriptor, '>'); process.kill(process.pid, 'SIGKILL'); };`;
  const { cwd, read } = inProject({ 'a.rst': faulty, 'die.cjs': die });
  const { signal } = spawnSync(process.execPath, ['--require', './die.cjs', cliPath, '--fix'], { cwd });
  expect([signal, read('a.rst')]).toEqual(['SIGKILL', faulty]);
});

test('a read-only file keeps its findings, and the others are fixed', () => {
  const { json, cwd, read } = inProject({ 'a.rst': faulty, 'b.rst': faulty });
  chmodSync(join(cwd, 'a.rst'), 0o444);
  expect(json('--fix')).toMatchObject({
    status: 2,
    found: ['a.rst:1 prompt-spacing'],
    errors: ['a.rst: Left unchanged: it is read-only.'],
  });
  expect([read('a.rst'), read('b.rst')]).toEqual([faulty, mended]);
});

posix('a write that the system cuts short loses nothing', () => {
  const text = faulty + 'prose\n'.repeat(5000);
  const { cwd, read } = inProject({ 'a.rst': text });
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, cliPath, '--fix'],
    { cwd },
  );
  expect([status, stderr.toString()]).toEqual([
    2,
    'error: a.rst: Left unchanged: the system limits the size of files.\n',
  ]);
  expect(read('a.rst')).toBe(text);
  expect(readdirSync(cwd)).toEqual(['a.rst']);
});

test('a closed pipe ends the output, but not the work', async () => {
  const { cwd, read } = inProject({ 'a.rst': '>>> 1 +* 1\n\n'.repeat(50), 'z.rst': faulty });
  const child = spawn(process.execPath, [cliPath, '--fix'], { cwd });
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([status, stderr.join(''), read('z.rst')]).toEqual([1, '', mended]);
});

test('a slow reader of a non-blocking pipe gets the whole report', async () => {
  // Touching `process.stdout` makes the pipe non-blocking, as a Node program that shares it would.
  const { cwd } = inProject({ 'a.rst': faulty.repeat(5000), 'touch.cjs': 'process.stdout' });
  const child = spawn(process.execPath, ['--require', './touch.cjs', cliPath, '-f', 'json'], { cwd });
  await once(child.stdout, 'readable');
  await setTimeout(100);
  expect(JSON.parse((await child.stdout.toArray()).join('')).findings).toHaveLength(5000);
});

test.runIf(existsSync('/dev/full'))('a report that cannot be written is an error', () => {
  const { cwd } = inProject({ 'a.rst': mended });
  const { status, stderr } = spawnSync(process.execPath, [cliPath], {
    cwd,
    stdio: ['ignore', openSync('/dev/full', 'w'), 'pipe'],
  });
  expect([status, stderr.toString()]).toEqual([2, 'error: The report could not be written: the disk is full.\n']);
});

test('20,000 findings in one file are all reported, previewed and fixed', () => {
  const { cli, read } = inProject({ 'a.rst': faulty.repeat(20_000) });
  expect(cli('--verbose').stdout.match(/^error\[prompt-spacing\]/gm)).toHaveLength(20_000);
  expect(cli('--fix', '--diff').stdout.match(/^\+>>> 1/gm)).toHaveLength(20_000);
  expect(cli('--fix').status).toBe(0);
  expect(read('a.rst')).toBe(mended.repeat(20_000));
});
