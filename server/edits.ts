import { diffLines } from 'diff';
import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { editBetween, narrowed, type Edit } from '../core/index.js';
import type { ServedDocument, Session } from './session.js';

/** Past this many changed lines a diff takes longer than it is worth. */
const maxEditLength = 1000;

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
