import type { TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { editBetween, type Edit } from '../core/index.js';
import { correctDiagnostics } from './publish.js';
import type { ServedDocument, Session } from './session.js';

/** After this many milliseconds without a key, a line is taken as it stands. */
const patience = 2000;

/** Text on one line, or Enter with the margin and prompt that follow it. Some editors send several keys as one change. */
const typedText = /^[^\r\n]*(?:\r?\n[ \t*/>.]*)?$/;

/** Applies an editor's changes, and notes whether the last of them is typing, as against a paste, a fix or a format. */
export function applyChanges(
  session: Session,
  document: ServedDocument,
  changes: readonly TextDocumentContentChangeEvent[],
  version: number,
): void {
  const { buffer } = document;
  const last = changes.at(-1);
  buffer.update(changes.slice(0, -1), version);
  if (!last) return;
  const before = buffer.text;
  const range = 'range' in last && last.range;
  const written = range && { start: buffer.offsetAt(range.start), end: buffer.offsetAt(range.end), text: last.text };
  buffer.update([last], version);
  const edit = written || editBetween(before, buffer.text);
  if (!isTyping(before, edit)) return;
  const timer = setTimeout(() => {
    document.typing = undefined;
    correctDiagnostics(session, document);
  }, patience);
  document.typing = { cursor: edit.start + edit.text.length, timer };
}

/** A completion replaces the start of a word with the whole. A backspace may take a pair of brackets. */
function isTyping(before: string, { start, end, text }: Edit): boolean {
  if (text === '') return end > start && end - start <= 2;
  return text.startsWith(before.slice(start, end)) && typedText.test(text);
}
