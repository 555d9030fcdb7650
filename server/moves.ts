import { lastAtMost, type Span } from '../core/index.js';
import { editsBetween } from './edits.js';

/** How far a stretch of the earlier text has moved. Undefined if it has changed. */
export type Distance = (span: Span) => number | undefined;

/** Compares two texts, and not the editor's changes, so that it serves a file that was changed while closed too. */
export function distancesBetween(before: string, after: string): Distance {
  const edits = editsBetween(before, after);
  const starts = edits.map(({ start }) => start);
  const shifts = [0];
  for (const { start, end, text } of edits) shifts.push(shifts.at(-1)! + text.length - (end - start));
  return ({ start, end }) => {
    const text = before.slice(start, end);
    // New text that begins like this stretch, and stands right above it, looks like an edit inside it.
    const candidates = [start - 1, end].map((offset) => shifts[lastAtMost(starts, offset) + 1]!);
    return candidates.find((distance) => start + distance >= 0 && after.startsWith(text, start + distance));
  };
}
