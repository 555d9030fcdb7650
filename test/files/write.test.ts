import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { maxFileSize, readDocument, writeDocument } from '../../core/files/index.js';
import { makeProject } from '../support/project.js';

vi.mock('node:fs', { spy: true });

const posix = test.skipIf(process.platform === 'win32');

function setUp() {
  const folder = makeProject({ 'a.md': 'old' });
  const path = join(folder, 'a.md');
  const contents = () =>
    Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]));
  return { folder, path, contents };
}

test('what a write returns can be written again', () => {
  const { path, contents } = setUp();
  writeDocument(writeDocument(readDocument(path), 'new'), 'newer');
  expect(contents()).toEqual({ 'a.md': 'newer' });
});

posix('a write keeps the mode and goes through a link', () => {
  const { folder, path, contents } = setUp();
  const link = join(folder, 'link.md');
  fs.chmodSync(path, 0o764);
  fs.symlinkSync('a.md', link);
  writeDocument(readDocument(link), 'new');
  expect(contents()).toEqual({ 'a.md': 'new', 'link.md': 'new' });
  expect(fs.readlinkSync(link)).toBe('a.md');
  expect(fs.statSync(path).mode & 0o777).toBe(0o764);
});

test('a file that changed since it was read is not overwritten', () => {
  const { path, contents } = setUp();
  const source = readDocument(path);
  fs.writeFileSync(path, 'odd');
  expect(() => writeDocument(source, 'new')).toThrow('Left unchanged: it changed on disk after it was read.');
  expect(contents()).toEqual({ 'a.md': 'odd' });
});

test('a file that was deleted since it was read does not come back', () => {
  const { path, contents } = setUp();
  const source = readDocument(path);
  fs.rmSync(path);
  expect(() => writeDocument(source, 'new')).toThrow('Left unchanged: no such file or folder.');
  expect(contents()).toEqual({});
});

test('a read-only file stays as it is', () => {
  const { path, contents } = setUp();
  fs.chmodSync(path, 0o444);
  expect(() => writeDocument(readDocument(path), 'new')).toThrow('Left unchanged: it is read-only.');
  expect(contents()).toEqual({ 'a.md': 'old' });
});

test('a disk that fills up in mid-write loses nothing and keeps no litter', () => {
  const { path, contents } = setUp();
  vi.mocked(fs.writeFileSync).mockImplementationOnce((descriptor) => {
    fs.writeSync(descriptor as number, 'n');
    throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
  });
  expect(() => writeDocument(readDocument(path), 'new')).toThrow('Left unchanged: the disk is full.');
  expect(contents()).toEqual({ 'a.md': 'old' });
});

test('a file past the size limit is refused', () => {
  const { path } = setUp();
  fs.truncateSync(path, maxFileSize + 1);
  expect(() => readDocument(path)).toThrow('larger than the limit of 32 MiB');
});
