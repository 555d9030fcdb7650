import { Disposable, TestRunProfileKind, tests, Uri, window, workspace, type TextDocument, languages } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { documentSelector } from './client.js';
import { runTests } from './test-run.js';
import { refreshFile } from './test-tree.js';

const refreshDelay = 500;

/** Keeps the Testing view in step with the open documents and, once the user has looked at it, with the workspace. */
export function createTestExplorer(client: LanguageClient): Disposable {
  const controller = tests.createTestController('doctest', 'Doc examples');
  const timers = new Map<string, NodeJS.Timeout>();
  let hasDiscovered = false;

  async function discover(): Promise<void> {
    hasDiscovered = true;
    const found = await client.sendRequest<string[]>('doctest/files', {});
    const uris = new Set([
      ...found.map((uri) => Uri.parse(uri).toString()),
      ...[...controller.items].map(([id]) => id),
    ]);
    for (const uri of uris) await refreshFile(client, controller, Uri.parse(uri));
  }

  function later(key: string, work: () => Promise<unknown>): void {
    clearTimeout(timers.get(key));
    const timer = setTimeout(() => {
      timers.delete(key);
      work().catch((error: unknown) => client.error('Listing the examples failed.', error, false));
    }, refreshDelay);
    timers.set(key, timer);
  }

  const refreshLater = (uri: Uri): void => later(uri.toString(), () => refreshFile(client, controller, uri));

  function onDocument(document: TextDocument): void {
    if (languages.match(documentSelector, document)) refreshLater(document.uri);
  }

  function onDisk(uri: Uri): void {
    if (controller.items.get(uri.toString())) refreshLater(uri);
  }

  controller.resolveHandler = discover;
  controller.refreshHandler = discover;
  controller.createRunProfile(
    'Run',
    TestRunProfileKind.Run,
    async (request, token) => {
      if (!request.include && !hasDiscovered) await discover();
      await runTests(client, controller, request, token);
    },
    true,
  );
  for (const { document } of window.visibleTextEditors) onDocument(document);

  const watcher = workspace.createFileSystemWatcher('**/*');
  return Disposable.from(
    controller,
    watcher,
    watcher.onDidCreate(onDisk),
    watcher.onDidChange(onDisk),
    watcher.onDidDelete(onDisk),
    window.onDidChangeActiveTextEditor((editor) => editor && onDocument(editor.document)),
    workspace.onDidChangeTextDocument(({ document }) => onDocument(document)),
    workspace.onDidCloseTextDocument(({ uri }) => onDisk(uri)),
    workspace.onDidChangeWorkspaceFolders(() => hasDiscovered && later('workspace', discover)),
    new Disposable(() => timers.forEach((timer) => clearTimeout(timer))),
  );
}
