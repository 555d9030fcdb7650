import { commands, workspace, type ExtensionContext } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { createClient } from './client.js';
import { registerCommands } from './commands.js';
import { insertPromptsOnEnter } from './enter.js';
import { createTestExplorer } from './test-explorer.js';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const started = (client = createClient(context));
  // The server takes its options only when it starts. One restart waits for the one before it.
  let ready = started.start();
  const restart = (): Promise<void> =>
    (ready = ready.catch(() => {}).then(() => (started.isRunning() ? started.restart() : started.start())));

  context.subscriptions.push(
    ...registerCommands(),
    insertPromptsOnEnter(started),
    createTestExplorer(started),
    commands.registerCommand('doctest.restart', restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (['doctest.run', 'doctest.nodePath'].some((name) => change.affectsConfiguration(name))) void restart();
    }),
  );
  await ready;
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
