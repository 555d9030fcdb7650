import type { Edit } from '../text/edits.js';

/** A whole file is compared on every key, and strings compare far faster than their characters one by one. */
const stride = 512;

/** The one edit that turns `before` into `after`, and is as short as can be. */
export const editBetween = (before: string, after: string): Edit =>
  narrowed(before, { start: 0, end: before.length, text: after });

/** Leaves out the start and the end that an edit does not change. */
export function narrowed(before: string, { start, end, text }: Edit): Edit {
  const old = before.slice(start, end);
  const most = Math.min(old.length, text.length);
  let head = 0;
  while (head + stride <= most && old.slice(head, head + stride) === text.slice(head, head + stride)) head += stride;
  while (head < most && old[head] === text[head]) head++;
  if (splitsPair(old, head) || splitsPair(text, head)) head--;
  let tail = 0;
  const last = (whole: string): string => whole.slice(whole.length - tail - stride, whole.length - tail);
  while (head + tail + stride <= most && last(old) === last(text)) tail += stride;
  while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (tail > 0 && (splitsPair(old, old.length - tail) || splitsPair(text, text.length - tail))) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

/** No position lies inside a CRLF or a surrogate pair. */
const splitsPair = (text: string, offset: number): boolean =>
  offset > 0 && /^(\r\n|[\uD800-\uDBFF][\uDC00-\uDFFF])$/.test(text.slice(offset - 1, offset + 1));
