import {
  Location,
  TestMessage,
  window,
  workspace,
  type CancellationToken,
  type TestController,
  type TestItem,
  type TestRun,
  type TestRunRequest,
} from 'vscode';
import { ExecuteCommandRequest, type LanguageClient } from 'vscode-languageclient/node';
import { commands, type ExampleReport, type RunReport } from '../../../server/protocol.js';
import { untrustedMessage } from './client.js';
import { itemsOf, refreshFile } from './test-tree.js';

const lineage = (item: TestItem): TestItem[] => (item.parent ? [...lineage(item.parent), item] : [item]);
const pathOf = (item: TestItem): string => JSON.stringify(lineage(item).map(({ id }) => id));

/** The passage is the unit of a run: an example needs those before it. */
export async function runTests(
  client: LanguageClient,
  controller: TestController,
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

  async function runExamples(file: TestItem, examples: readonly TestItem[], line?: number): Promise<void> {
    if (token.isCancellationRequested || examples.length === 0) return;
    for (const example of examples) run.started(example);
    const params = { command: commands.run, arguments: line === undefined ? [file.id] : [file.id, line] };
    const answer = (await client.sendRequest(ExecuteCommandRequest.type, params, token)) as RunReport | null;
    const reports = new Map(
      answer?.examples.map((each) => [`${each.range.start.line}:${each.range.start.character}`, each]),
    );
    for (const example of examples) {
      show(run, example, reports.get(`${example.range!.start.line}:${example.range!.start.character}`));
    }
  }

  async function runFile(file: TestItem): Promise<void> {
    try {
      // The tree follows the text only after a delay, and results are matched by position.
      if (!(await refreshFile(client, controller, file.uri!))) return;
      const passages = itemsOf(file.children).map(({ children }) => itemsOf(children).filter(isWanted));
      if (passages.every((examples) => examples.length > 0)) return await runExamples(file, passages.flat());
      for (const examples of passages) await runExamples(file, examples, examples[0]?.range?.start.line);
    } catch (error) {
      if (!token.isCancellationRequested) run.errored(file, new TestMessage((error as Error).message));
    }
  }

  await Promise.all([...new Set(include.map((item) => lineage(item)[0]!))].map(runFile));
  run.end();
}

function show(run: TestRun, example: TestItem, report: ExampleReport | undefined): void {
  if (report?.verdict === 'passed') return run.passed(example);
  if (report?.verdict !== 'failed') {
    if (report?.message) run.appendOutput(`${report.verdict}: ${report.message}\r\n`, undefined, example);
    return run.skipped(example);
  }
  const { message: text = 'It failed for a reason that another example reports.', expected, actual, detail } = report;
  const message =
    expected !== undefined && actual !== undefined
      ? TestMessage.diff(text, expected, actual)
      : new TestMessage(detail ? `${text}\n${detail}` : text);
  message.location = new Location(example.uri!, example.range!);
  run.failed(example, message);
}
