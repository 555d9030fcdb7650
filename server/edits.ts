import { diffLines } from 'diff';
import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { Edit } from '../core/index.js';
import type { ServedDocument, Session } from './session.js';

/** Past this many changed lines a diff takes longer than it is worth. */
const maxEditLength = 1000;
/** A whole file is compared on every key, and strings compare far faster than their characters one by one. */
const stride = 512;

export function toTextEdits({ buffer }: ServedDocument, edits: readonly Edit[]): TextEdit[] {
  return edits.map((edit) => ({ range: buffer.rangeOf(edit), newText: edit.text }));
}

/** Names the version where the editor can check it, so that an edit is never applied to newer text. */
export function toWorkspaceEdit({ client }: Session, document: ServedDocument, edits: readonly Edit[]): WorkspaceEdit {
  const { uri, buffer } = document;
  const textEdits = toTextEdits(document, edits);
  return client.checksEditVersions
    ? { documentChanges: [{ textDocument: { uri, version: buffer.version }, edits: textEdits }] }
    : { changes: { [uri]: textEdits } };
}

/** Small edits that turn `before` into `after`: replacing it all would lose the cursor, marks and folds. */
export function editsBetween(before: string, after: string): Edit[] {
  if (before === after) return [];
  const whole = editBetween(before, after);
  const isSimple =
    whole.start === whole.end || whole.text === '' || !before.slice(whole.start, whole.end).includes('\n');
  const changes = isSimple ? undefined : diffLines(before, after, { maxEditLength });
  if (!changes) return [whole];
  const edits: Edit[] = [];
  let start = 0;
  for (const { added, removed, value } of changes) {
    const end = added ? start : start + value.length;
    if (added || removed) {
      const joined = edits.at(-1)?.end === start ? edits.pop()! : { start, text: '' };
      edits.push({ start: joined.start, end, text: joined.text + (added ? value : '') });
    }
    start = end;
  }
  return edits.map((edit) => narrowed(before, edit));
}

/** The one edit that turns `before` into `after`, and is as short as can be. */
export const editBetween = (before: string, after: string): Edit =>
  narrowed(before, { start: 0, end: before.length, text: after });

/** Leaves out the start and the end that an edit does not change. */
function narrowed(before: string, { start, end, text }: Edit): Edit {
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
