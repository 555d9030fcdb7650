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
  let ofWorkspace = new Set<string>();

  async function discover(): Promise<void> {
    hasDiscovered = true;
    const found = await client.sendRequest<string[]>('doctest/files', {});
    ofWorkspace = new Set(found.map((uri) => Uri.parse(uri).toString()));
    const uris = new Set([...ofWorkspace, ...[...controller.items].map(([id]) => id)]);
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

  /** "Run all" must not reach a file of someone else's that the user once looked at. */
  function onClose({ uri }: TextDocument): void {
    const id = uri.toString();
    if (ofWorkspace.has(id)) return refreshLater(uri);
    clearTimeout(timers.get(id));
    if (!controller.items.get(id)) return;
    controller.items.delete(id);
    if (hasDiscovered && workspace.getWorkspaceFolder(uri)) later('workspace', discover);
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
    workspace.onDidCloseTextDocument(onClose),
    workspace.onDidChangeWorkspaceFolders(() => hasDiscovered && later('workspace', discover)),
    new Disposable(() => timers.forEach((timer) => clearTimeout(timer))),
  );
}
