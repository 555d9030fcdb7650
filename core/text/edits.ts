import type { Span } from './span.js';

/** Replaces a span of the file with `text`. */
export interface Edit extends Span {
  readonly text: string;
}

/** Edits that belong together. They do not overlap, and are applied all or not at all. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

const byPosition = (a: Span, b: Span): number => a.start - b.start || a.end - b.end;

/**
 * Applies edits that do not overlap, in any order.
 *
 * @example
 * applyEdits('>>>1', [{ start: 3, end: 3, text: ' ' }]) // => '>>> 1'
 */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let position = 0;
  for (const edit of edits.toSorted(byPosition)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

/** One edit with the effect of several, for a consumer that takes a single range. */
export function mergeEdits(text: string, edits: readonly Edit[]): Edit {
  const sorted = edits.toSorted(byPosition);
  const start = sorted[0]?.start ?? 0;
  const end = sorted.at(-1)?.end ?? 0;
  const shifted = sorted.map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text }));
  return { start, end, text: applyEdits(text.slice(start, end), shifted) };
}

/** The edits of as many of `fixes` as can be applied at once: of two that overlap or touch, the earlier wins. */
export function compatibleEdits(fixes: readonly Fix[]): Edit[] {
  const groups = fixes.map((fix) => fix.edits.toSorted(byPosition)).filter((edits) => edits.length > 0);
  const chosen: Edit[] = [];
  for (const edits of groups.sort((a, b) => byPosition(a[0]!, b[0]!))) {
    if (edits[0]!.start > (chosen.at(-1)?.end ?? -1)) for (const edit of edits) chosen.push(edit);
  }
  return chosen;
}

/**
 * Where ascending `offsets` stand after `edits`. One in an edit, or at its start, moves to the start of the new text.
 *
 * @example
 * shiftOffsets([0, 5], [{ start: 3, end: 3, text: ' ' }]) // => [0, 6]
 */
export function shiftOffsets(offsets: readonly number[], edits: readonly Edit[]): number[] {
  const sorted = edits.toSorted(byPosition);
  let next = 0;
  let shift = 0;
  return offsets.map((offset) => {
    for (let edit; (edit = sorted[next]) && edit.start < offset && edit.end <= offset; next++) {
      shift += edit.text.length - (edit.end - edit.start);
    }
    return Math.min(offset, sorted[next]?.start ?? offset) + shift;
  });
}
