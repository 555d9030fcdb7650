import { ErrorCodes, ResponseError, type Connection } from 'vscode-languageserver';
import { changeDocument, closeDocument, openDocument, saveDocument } from './notifications/documents.js';
import { changeFolders, lookAtDisk } from './notifications/workspace.js';
import { codeAction } from './requests/code-action.js';
import { codeLens } from './requests/code-lens.js';
import { completion } from './requests/completion.js';
import { definition } from './requests/definition.js';
import { diagnostic } from './requests/diagnostic.js';
import { executeCommand } from './requests/execute-command.js';
import { files } from './requests/files.js';
import { hover } from './requests/hover.js';
import { initialize } from './requests/initialize.js';
import { inlayHint } from './requests/inlay-hint.js';
import { onTypeFormatting } from './requests/on-type-formatting.js';
import { passages } from './requests/passages.js';
import { semanticTokens } from './requests/semantic-tokens.js';
import type { Session } from './session.js';
import { createSession, endSession } from './lifecycle.js';

/** Routes each message of the protocol to its handler, and starts to listen. */
export function serve(connection: Connection): void {
  let session: Session | undefined;
  let isShutDown = false;

  const request =
    <Args extends unknown[], Answer>(handler: (session: Session, ...args: Args) => Answer) =>
    (...args: Args): Answer => {
      if (isShutDown) throw new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
      if (!session) throw new ResponseError(ErrorCodes.ServerNotInitialized, 'Send `initialize` first.');
      return handler(session, ...args);
    };
  const notification =
    <Params>(handler: (session: Session, params: Params) => void) =>
    (params: Params): void => {
      if (session && !isShutDown) handler(session, params);
    };

  connection.onInitialize((params) => {
    if (session) throw new ResponseError(ErrorCodes.InvalidRequest, 'The server is already initialized.');
    session = createSession(connection, params);
    return initialize(session);
  });
  connection.onInitialized(
    notification(({ client, notices }) => {
      if (client.optionsProblem) notices.once(client.optionsProblem);
      if (client.changesFolders) connection.workspace.onDidChangeWorkspaceFolders(notification(changeFolders));
    }),
  );
  connection.onShutdown(async () => {
    isShutDown = true;
    if (session) await endSession(session);
  });

  connection.onDidOpenTextDocument(notification(openDocument));
  connection.onDidChangeTextDocument(notification(changeDocument));
  connection.onDidSaveTextDocument(notification(saveDocument));
  connection.onDidCloseTextDocument(notification(closeDocument));
  connection.onDidChangeWatchedFiles(notification(lookAtDisk));

  connection.languages.diagnostics.on(request(diagnostic));
  connection.languages.semanticTokens.on(request(semanticTokens));
  connection.languages.semanticTokens.onRange(request(semanticTokens));
  connection.languages.inlayHint.on(request(inlayHint));
  connection.onCodeAction(request(codeAction));
  connection.onCodeLens(request(codeLens));
  connection.onCompletion(request(completion));
  connection.onDefinition(request(definition));
  connection.onHover(request(hover));
  connection.onDocumentOnTypeFormatting(request(onTypeFormatting));
  connection.onExecuteCommand(request(executeCommand));
  connection.onRequest('doctest/files', request(files));
  connection.onRequest('doctest/passages', request(passages));

  connection.listen();
}
