import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, openSync, readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { cliPath } from '../support/project.js';
import { faulty, inProject, mended } from './run-cli.js';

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

posix('a named pipe is refused, not waited for', () => {
  const { cli, cwd } = inProject({});
  execFileSync('mkfifo', [join(cwd, 'a.md')]);
  expect(cli('a.md')).toMatchObject({ status: 2, stderr: 'error: a.md: Cannot be read: it is not a regular file.\n' });
});

test.skipIf(process.platform === 'win32' || process.getuid?.() === 0)(
  'an unreadable file or folder stops no other',
  () => {
    const { json, cwd } = inProject({ 'a.rst': faulty, 'b/c.rst': faulty, 'z.rst': faulty });
    for (const name of ['a.rst', 'b']) chmodSync(join(cwd, name), 0);
    const report = json();
    chmodSync(join(cwd, 'b'), 0o700);
    expect(report).toMatchObject({
      status: 2,
      found: ['z.rst:1 prompt-spacing'],
      errors: ['b: Cannot be read: permission denied.', 'a.rst: Cannot be read: permission denied.'],
    });
  },
);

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
  expect(cli().stdout.match(/^error\[prompt-spacing\]/gm)).toHaveLength(20_000);
  expect(cli('--fix', '--diff').stdout.match(/^\+>>> 1/gm)).toHaveLength(20_000);
  expect(cli('--fix').status).toBe(0);
  expect(read('a.rst')).toBe(mended.repeat(20_000));
});
