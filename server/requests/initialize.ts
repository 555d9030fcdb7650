import { TextDocumentSyncKind, type InitializeResult } from 'vscode-languageserver';
import { packageVersion } from '../../core/index.js';
import { commands } from '../protocol.js';
import type { Session } from '../session.js';
import { codeActionKinds } from './code-action.js';
import { legend } from './semantic-tokens.js';

export function initialize({ client }: Session): InitializeResult {
  return {
    serverInfo: { name: 'doctest-language-server', version: packageVersion() },
    capabilities: {
      positionEncoding: client.encoding,
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
      ...(client.pullsDiagnostics && {
        diagnosticProvider: { identifier: 'doctest', interFileDependencies: false, workspaceDiagnostics: false },
      }),
      codeActionProvider: { codeActionKinds },
      codeLensProvider: { resolveProvider: false },
      completionProvider: { triggerCharacters: ['+', '-', '.'] },
      definitionProvider: true,
      inlayHintProvider: true,
      hoverProvider: true,
      semanticTokensProvider: { legend, full: true, range: true },
      documentOnTypeFormattingProvider: { firstTriggerCharacter: '\n' },
      executeCommandProvider: { commands: Object.values(commands) },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    },
  };
}
