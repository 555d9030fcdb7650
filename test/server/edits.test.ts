import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createBuffer } from '../../server/buffer.js';
import { editsBetween } from '../../server/edits.js';

const pieces = fc.array(fc.constantFrom('a', 'b', 'é', '😀', '😁', '\u{10600}', '\n', '\r\n', '\r'));
const text = pieces.map((parts) => parts.join(''));

test.each(['utf-8', 'utf-16', 'utf-32'] as const)('the edits between two texts survive positions in %s', (encoding) => {
  fc.assert(
    fc.property(text, text, (before, after) => {
      const buffer = createBuffer(before, 1, encoding);
      const changes = editsBetween(before, after).map((edit) => ({ range: buffer.rangeOf(edit), text: edit.text }));
      const copy = TextDocument.create('', '', 1, before);
      const inUtf16 = (position: { line: number; character: number }) => copy.positionAt(buffer.offsetAt(position));
      const edits = changes.map(({ range, text }) => ({
        range: { start: inUtf16(range.start), end: inUtf16(range.end) },
        newText: text,
      }));
      expect(TextDocument.applyEdits(copy, edits)).toBe(after);
      for (const { newText } of edits) expect(newText).not.toMatch(/\p{Surrogate}/u);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('very many changed lines become one edit', () => {
  const edits = editsBetween(`top\n${'>>>1\n'.repeat(2000)}`, `top\n${'>>> 1\n'.repeat(2000)}`);
  expect(edits).toMatchObject([{ start: 7, end: 10_002 }]);
});
