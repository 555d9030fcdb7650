import { Disposable, TestRunProfileKind, tests, Uri, window, workspace, type TextDocument, languages } from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';
import { resultsChanged } from '../../../server/protocol.js';
import { documentSelector } from './client.js';
import { createTestResults } from './test-results.js';
import { runTests } from './test-run.js';
import { createTestTree, itemsOf } from './test-tree.js';

const refreshDelay = 500;

/** Keeps the Testing view in step with the open documents and, once the user has looked at it, with the workspace. */
export function createTestExplorer(client: LanguageClient): Disposable {
  const controller = tests.createTestController('doctest', 'Doc examples');
  const tree = createTestTree(client, controller);
  const results = createTestResults(controller, tree);
  const timers = new Map<string, NodeJS.Timeout>();
  let hasDiscovered = false;
  let ofWorkspace = new Set<string>();

  async function discover(): Promise<void> {
    hasDiscovered = true;
    const found = await client.sendRequest<string[]>('doctest/files', {});
    ofWorkspace = new Set(found.map((uri) => Uri.parse(uri).toString()));
    const uris = new Set([...ofWorkspace, ...itemsOf(controller.items).map(({ uri }) => uri!.toString())]);
    for (const uri of uris) await results.sync(Uri.parse(uri));
  }

  function later(key: string, work: () => Promise<unknown>, delay = refreshDelay): void {
    clearTimeout(timers.get(key));
    const timer = setTimeout(() => {
      timers.delete(key);
      work().catch((error: unknown) => client.error('Listing the examples failed.', error, false));
    }, delay);
    timers.set(key, timer);
  }

  const refreshLater = (uri: Uri, delay?: number): void => later(uri.toString(), () => results.sync(uri), delay);

  function onDocument(document: TextDocument): void {
    if (languages.match(documentSelector, document)) refreshLater(document.uri);
  }

  function onDisk(uri: Uri): void {
    if (tree.fileItem(uri)) refreshLater(uri);
  }

  /** "Run all" must not reach a file of someone else's that the user once looked at. */
  function onClose({ uri }: TextDocument): void {
    const id = uri.toString();
    if (ofWorkspace.has(id)) return refreshLater(uri);
    clearTimeout(timers.get(id));
    if (!tree.fileItem(uri)) return;
    tree.remove(uri);
    if (hasDiscovered && workspace.getWorkspaceFolder(uri)) later('workspace', discover);
  }

  controller.resolveHandler = discover;
  controller.refreshHandler = discover;
  controller.createRunProfile(
    'Run',
    TestRunProfileKind.Run,
    async (request, token) => {
      if (!request.include && !hasDiscovered) await discover();
      await runTests({ client, controller, tree, results }, request, token);
    },
    true,
  );
  for (const { document } of window.visibleTextEditors) onDocument(document);

  const watcher = workspace.createFileSystemWatcher('**/*');
  return Disposable.from(
    controller,
    watcher,
    client.onNotification(resultsChanged, (params: { uri: string }) => {
      const uri = Uri.parse(params.uri);
      const isOpen = workspace.textDocuments.some((document) => document.uri.toString() === uri.toString());
      if (isOpen || workspace.getWorkspaceFolder(uri)) refreshLater(uri, 0);
    }),
    // A server that has just started has no results.
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) for (const { uri } of itemsOf(controller.items)) refreshLater(uri!);
    }),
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
