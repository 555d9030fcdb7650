import type { Edit } from './edits.js';
import { TextBuilder, type MappedText } from './mapped-text.js';

/** The span of the file that an edit of `source` replaces. An insertion stays with the text that it touches. */
export function fileSpanOf(source: MappedText, { start, end }: Edit): { start: number; end: number } {
  if (start < end || !/\S/.test(source.text[start - 1] ?? '')) return source.spanOf(start, end);
  return { start: source.toFileEnd(start), end: source.toFileEnd(start) };
}

/** Applies edits that count in `source` and are in order. New text maps to what it replaces. */
export function editMapped(source: MappedText, edits: readonly Edit[]): MappedText {
  if (edits.length === 0) return source;
  const builder = new TextBuilder();
  let position = 0;
  for (const edit of edits) {
    const { start, end } = fileSpanOf(source, edit);
    builder.copy(source, position, edit.start).add(edit.text, start, end);
    position = edit.end;
  }
  return builder.copy(source, position).build(source.toFile(0));
}
