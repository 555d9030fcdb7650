import { commands, Uri, window, type Disposable } from 'vscode';
import { commands as serverCommands } from '../../../server/protocol.js';

/** The commands of the palette and the menus. The language client registers those of the server, which these call. */
export function registerCommands(): Disposable[] {
  const forward = (name: string, command: string, reach: 'cursor' | 'file'): Disposable =>
    commands.registerCommand(name, (clicked?: unknown) => {
      if (reach === 'file' && clicked instanceof Uri) return commands.executeCommand(command, clicked.toString());
      const editor = window.activeTextEditor;
      if (!editor) return void window.showInformationMessage('Open a file with examples first.');
      const line = reach === 'cursor' ? [editor.selection.active.line] : [];
      return commands.executeCommand(command, editor.document.uri.toString(), ...line);
    });
  return [
    forward('doctest.runAtCursor', serverCommands.run, 'cursor'),
    forward('doctest.runFile', serverCommands.run, 'file'),
    forward('doctest.updateAtCursor', serverCommands.update, 'cursor'),
    forward('doctest.updateFile', serverCommands.update, 'file'),
    forward('doctest.fillAtCursor', serverCommands.fill, 'cursor'),
    forward('doctest.cancelFile', serverCommands.cancel, 'file'),
    commands.registerCommand('doctest.fixAll', () =>
      commands.executeCommand('editor.action.sourceAction', { kind: 'source.fixAll.doctest', apply: 'first' }),
    ),
  ];
}
