import {
  TestMessage,
  window,
  workspace,
  type CancellationToken,
  type TestController,
  type TestItem,
  type TestRunRequest,
  type Uri,
} from 'vscode';
import { ExecuteCommandRequest, type LanguageClient } from 'vscode-languageclient/node';
import { commands } from '../../../server/protocol.js';
import { untrustedMessage } from './client.js';
import type { TestResults } from './test-results.js';
import { itemsOf, pathOf, type TestTree } from './test-tree.js';

export interface Explorer {
  readonly client: LanguageClient;
  readonly controller: TestController;
  readonly tree: TestTree;
  readonly results: TestResults;
}

const lineage = (item: TestItem): TestItem[] => (item.parent ? [...lineage(item.parent), item] : [item]);

/** The passage is the unit of a run: an example needs those before it. */
export async function runTests(
  { client, controller, tree, results }: Explorer,
  request: TestRunRequest,
  token: CancellationToken,
): Promise<void> {
  if (!workspace.isTrusted) return void window.showWarningMessage(untrustedMessage);
  const include = request.include ?? itemsOf(controller.items);
  const included = new Set(include.map(pathOf));
  const excluded = new Set(request.exclude?.map(pathOf));
  const isWanted = (example: TestItem): boolean => {
    const paths = lineage(example).map(pathOf);
    return paths.some((path) => included.has(path)) && !paths.some((path) => excluded.has(path));
  };
  const run = controller.createTestRun(request);

  async function runExamples(uri: Uri, examples: readonly TestItem[], line?: number): Promise<void> {
    if (token.isCancellationRequested || examples.length === 0) return;
    for (const example of examples) run.started(example);
    const params = { command: commands.run, arguments: line === undefined ? [uri.toString()] : [uri.toString(), line] };
    await client.sendRequest(ExecuteCommandRequest.type, params, token);
  }

  async function runFile(uri: Uri): Promise<void> {
    // The tree follows the text only after a delay, and a passage is picked by its line.
    await results.sync(uri);
    const file = tree.fileItem(uri);
    if (!file) return;
    const passages = itemsOf(file.children).map(({ children }) => itemsOf(children).filter(isWanted));
    if (passages.every((examples) => examples.length > 0)) return await runExamples(uri, passages.flat());
    for (const examples of passages) await runExamples(uri, examples, examples[0]?.range?.start.line);
  }

  await Promise.all(
    [...new Set(include.map((item) => lineage(item)[0]!))].map((file) =>
      results
        .during(run, file.uri!, () => runFile(file.uri!))
        .catch((error: Error) => {
          const item = tree.fileItem(file.uri!);
          if (item && !token.isCancellationRequested) run.errored(item, new TestMessage(error.message));
        }),
    ),
  );
  run.end();
}
