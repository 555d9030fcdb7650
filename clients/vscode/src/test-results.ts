import {
  Location,
  TestMessage,
  TestRunRequest,
  type TestController,
  type TestItem,
  type TestRun,
  type Uri,
} from 'vscode';
import type { ShownResult, TestTree } from './test-tree.js';

/** Keeps the verdicts in the Testing view and the gutter the same as the server's, however a run was started. */
export interface TestResults {
  /** Asks the server about a file, and shows what has changed. */
  sync(uri: Uri): Promise<void>;
  /** Does `work`, which runs a file, and shows the file's results as part of `run`. */
  during(run: TestRun, uri: Uri, work: () => Promise<void>): Promise<void>;
}

export function createTestResults(controller: TestController, tree: TestTree): TestResults {
  const shown = new WeakMap<TestItem, ShownResult>();
  /** By URI, how many runs of the Testing view will show the file when they end. */
  const pending = new Map<string, number>();

  function isNews(item: TestItem, result: ShownResult): boolean {
    const known = shown.get(item);
    const gist = ({ verdict, message, actual }: ShownResult): string => JSON.stringify([verdict, message, actual]);
    return !known || gist(known) !== gist(result) || (known.outdated && !result.outdated);
  }

  /**
   * VS Code takes the state of a file from the last run that touched it, and shows the messages of the last run alone.
   * So a run holds all results of its file, and the clearing of one takes a run too.
   */
  async function sync(uri: Uri, given?: TestRun): Promise<void> {
    const { results, isCleared } = await tree.refresh(uri);
    if (!given && pending.get(uri.toString())) return;
    const isReplayed = given !== undefined || isCleared || [...results].some(([item, result]) => isNews(item, result));
    if (isReplayed) {
      const file = tree.fileItem(uri);
      const run = given ?? controller.createTestRun(new TestRunRequest(file ? [file] : []), undefined, false);
      for (const [item, result] of results) show(run, item, result);
      if (!given) run.end();
    }
    const outdated = [...results].filter(
      ([item, result]) => result.outdated && (isReplayed || !shown.get(item)?.outdated),
    );
    if (outdated.length > 0) controller.invalidateTestResults(outdated.map(([item]) => item));
    for (const [item, result] of results) shown.set(item, result);
  }

  return {
    sync,
    async during(run, uri, work) {
      const count = (step: number): void => void pending.set(uri.toString(), (pending.get(uri.toString()) ?? 0) + step);
      count(1);
      try {
        await work();
      } finally {
        await sync(uri, run).finally(() => count(-1));
      }
    },
  };
}

function show(run: TestRun, example: TestItem, result: ShownResult): void {
  if (result.verdict === 'passed') return run.passed(example);
  if (result.verdict !== 'failed') {
    if (result.message) run.appendOutput(`${result.verdict}: ${result.message}\r\n`, undefined, example);
    return run.skipped(example);
  }
  const { message: text = 'It failed for a reason that another example reports.', expected, actual, detail } = result;
  const message =
    expected !== undefined && actual !== undefined
      ? TestMessage.diff(text, expected, actual)
      : new TestMessage(detail ? `${text}\n${detail}` : text);
  message.location = new Location(example.uri!, example.range!);
  run.failed(example, message);
}
