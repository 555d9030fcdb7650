import { expect, test } from 'vitest';
import { documentPath, filePathOf, folderOf } from '../../server/uris.js';

test.each([
  ['file:///c%3A/My%20Code/a.py', 'C:\\My Code\\a.py'],
  ['file:///C:/My%20Code/a.py', 'C:\\My Code\\a.py'],
  ['file://host/share/caf%C3%A9.py', '\\\\host\\share\\café.py'],
  ['untitled:Untitled-1', undefined],
])('on Windows, %s is %s', (uri, path) => {
  expect(filePathOf(uri, true)).toBe(path);
});

test.each([
  ['file:///Users/me/%5Bid%5D%20%231.md', '/Users/me/[id] #1.md'],
  ['file://localhost/a.py', '/a.py'],
  ['file:/a.py', '/a.py'],
  ['file:///100%.py', undefined],
])('elsewhere, %s is %s', (uri, path) => {
  expect(filePathOf(uri, false)).toBe(path);
});

test('a document that is no file stands in the given folder, whatever its URI holds', () => {
  expect(documentPath('untitled:Untitled-1', 'typescript', 'C:\\code', true)).toBe('C:\\code\\Untitled-1.ts');
  expect(documentPath('git:/src/a.py?{"ref":"a/b"}', '', '/code', false)).toBe('/code/a.py');
  expect(documentPath('untitled:..', 'plaintext', '/code', false)).toBe('/code/_.txt');
  expect(documentPath('file:///code/LICENSE', 'plaintext', '/code', false)).toBe('/code/LICENSE');
});

test('a file belongs to the innermost folder that holds it', () => {
  expect(folderOf('/a/b/c.py', ['/a', '/a/b', '/a/b/c'], false)).toBe('/a/b');
  expect(folderOf('/ab/c.py', ['/a'], false)).toBeUndefined();
  expect(folderOf('/cafe\u0301/c.py', ['/café'], false)).toBe('/café');
  expect(folderOf('C:\\code\\a.py', ['D:\\Code\\x', 'C:\\Code'], true)).toBe('C:\\Code');
});
