import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeDocument, encodeDocument, FileError } from '../../core/files/index.js';

const text = '# café – 5 €\r\n>>>1\r1\n';
const bytesOf = (...parts: (string | number)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : Buffer.of(part))));

test.each([
  ['a.md', 'utf8', text],
  ['a.md', 'utf8', `\uFEFF${text}`],
  ['a.md', 'utf16le', `\uFEFF${text}😀`],
  ['a.md', 'utf16be', `\uFEFF${text}`],
  ['a.md', 'utf16le', text],
  ['a.md', 'utf16be', text],
  ['a.md', 'utf16le', `${'一二三四五六七八九十。'.repeat(3)}\n>>>1\n`],
  ['a.md', 'utf32le', `\uFEFF${text}`],
  ['a.md', 'utf32be', `\uFEFF${text}`],
  ['a.md', 'cp1252', text],
  ['a.py', 'koi8-r', '# -*- coding: koi8-r -*-\n"привет >>>1"'],
  ['A.PY', 'shift_jis', '#!/usr/bin/python\r\n# vim: set fileencoding=shift_jis :\r\n"表 >>>1"'],
  ['a.py', 'latin1', '# coding: latin-1-unix\n"Ã© >>>1"'],
  ['a.py', 'utf8', 'x = 1\n# coding: latin-1\n"é >>>1"'],
  ['a.md', 'utf8', '# coding: latin-1\né >>>1'],
  ['a.js', 'utf8', 'const nul = "\0"; // >>>1'],
])('%s in %s reads back and takes an edit: %j', (path, encoding, content) => {
  const source = decodeDocument(path, iconv.encode(content, encoding));
  expect(source.text).toBe(content);
  const edited = content.replace('>>>', '>>> ');
  expect(encodeDocument(source, edited)).toEqual(iconv.encode(edited, encoding));
});

test('a guess is stated with its cause', () => {
  expect(decodeDocument('a.md', bytesOf('a\ncaf', 0xe9)).doubt).toBe(
    'Byte 0xE9 on line 2 is not valid UTF-8, so the file was read as Windows-1252. If it is not, save it as UTF-8.',
  );
  expect(decodeDocument('a.md', bytesOf('café')).doubt).toBeUndefined();
});

test('one stray byte does not garble the rest of a UTF-8 file', () => {
  const source = decodeDocument('a.md', bytesOf('à 💀 ', 0xe9, ' >>>1'));
  expect(source.text).toBe('à 💀 \uDCE9 >>>1');
  expect(encodeDocument(source, `${source.text}é`)).toEqual(bytesOf('à 💀 ', 0xe9, ' >>>1é'));
});

test('any bytes that are taken for text are written back as they were, or refused', () => {
  const start = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff], [...bytesOf('# coding: cp932\n')]);
  let written = 0;
  for (const [head, tail] of fc.sample(fc.tuple(start, fc.uint8Array({ maxLength: 12 })), { seed: 1, numRuns: 5000 })) {
    const bytes = Buffer.from([...head, ...tail]);
    try {
      const source = decodeDocument('a.py', bytes);
      expect(encodeDocument(source, `${source.text} `).subarray(0, bytes.length)).toEqual(bytes);
      written++;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  }
  expect(written).toBeGreaterThan(2500);
});

test('the bytes that Windows-1252 leaves unassigned survive', () => {
  const source = decodeDocument('a.md', bytesOf(0x81, 0x8d, 0x8f, 0x90, 0x9d, 0x80));
  expect(encodeDocument(source, `${source.text}€`)).toEqual(bytesOf(0x81, 0x8d, 0x8f, 0x90, 0x9d, 0x80, 0x80));
});

test.each([
  ['a.md', bytesOf('caf', 0xe9), 'Windows-1252'],
  ['a.py', bytesOf('# coding: ascii\n'), 'ascii'],
  ['a.py', bytesOf('# coding: latin-1\n'), 'Latin-1'],
])('text that the encoding of %s cannot hold is refused', (path, bytes, name) => {
  const source = decodeDocument(path, bytes);
  expect(() => encodeDocument(source, `${source.text}→`)).toThrow(
    `Left unchanged: its encoding, ${name}, cannot hold U+2192 (→). Save it as UTF-8.`,
  );
});

test('a binary file and an unknown coding line are refused by name', () => {
  expect(() => decodeDocument('a.ts', bytesOf(0x47, 0, 0, 0, 0xff, '>>>'))).toThrow('it is a binary file');
  expect(() => decodeDocument('a.py', bytesOf('# coding: klingon\n', 0xe9))).toThrow('names `klingon`');
});
