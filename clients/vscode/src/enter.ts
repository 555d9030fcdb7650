import { languages, Selection, window, workspace, type Disposable, type TextDocumentChangeEvent } from 'vscode';
import { DocumentOnTypeFormattingRequest, type LanguageClient } from 'vscode-languageclient/node';
import { documentSelector } from './client.js';

/** Asks the server for the next prompt directly, so that it needs no `editor.formatOnType` and displaces no formatter. */
export function insertPromptsOnEnter(client: LanguageClient): Disposable {
  // A prompt is a convenience: if the server is restarting, the line stays as it was typed.
  return workspace.onDidChangeTextDocument((event) => void onChange(client, event).catch(() => {}));
}

async function onChange(client: LanguageClient, event: TextDocumentChangeEvent): Promise<void> {
  const { document, contentChanges, reason } = event;
  const editor = window.activeTextEditor;
  // When VS Code trims the indentation that it added to the line before, that is a second change.
  const [change, ...others] = contentChanges.filter(({ text }) => text !== '');
  if (editor?.document !== document || reason !== undefined || !change || others.length > 0) return;
  if (!/^\r?\n[ \t*/]*$/.test(change.text) || !languages.match(documentSelector, document)) return;
  if (!workspace.getConfiguration('doctest', document).get('promptOnEnter')) return;

  const { version } = document;
  const line = change.range.start.line + 1;
  // Lets the client's own listener queue this change, which it sends ahead of any request.
  await Promise.resolve();
  const edits = await client.sendRequest(DocumentOnTypeFormattingRequest.type, {
    textDocument: { uri: document.uri.toString() },
    position: { line, character: document.lineAt(line).text.length },
    ch: '\n',
    options: { tabSize: Number(editor.options.tabSize), insertSpaces: editor.options.insertSpaces === true },
  });
  const edit = edits?.[0];
  if (!edit || document.version !== version) return;
  const range = client.protocol2CodeConverter.asRange(edit.range);
  const undoStops = { undoStopBefore: false, undoStopAfter: false };
  const applied = await editor.edit((builder) => builder.replace(range, edit.newText), undoStops);
  if (applied && document.version === version + 1) {
    const end = document.positionAt(document.offsetAt(range.start) + edit.newText.length);
    editor.selection = new Selection(end, end);
  }
}
