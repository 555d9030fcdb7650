import { setTimeout } from 'node:timers/promises';
import {
  Location,
  TestMessage,
  TestRunRequest,
  type TestController,
  type TestItem,
  type TestRun,
  type Uri,
} from 'vscode';
import { itemsOf, type ShownResult, type TestTree } from './test-tree.js';

/**
 * The gutter repaints an icon only when its state changes, and being outdated is no state. So a result that fades, or
 * stops to, is shown as queued for this many milliseconds first.
 */
const repaintDelay = 250;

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

  const queues = new Map<string, Promise<void>>();

  /**
   * VS Code takes the state of a file from the last run that touched it, and shows the messages of the last run alone.
   * So a run holds all results of its file, and the clearing of one takes a run too.
   */
  async function replay(uri: Uri, given: TestRun | undefined): Promise<void> {
    const { results, isCleared } = await tree.refresh(uri);
    if (!given && pending.get(uri.toString())) return;
    const changed = [...results].filter(([item, result]) => gistOf(shown.get(item)) !== gistOf(result));
    if (!given && !isCleared && changed.length === 0) return;
    const file = tree.fileItem(uri);
    const run = given ?? controller.createTestRun(new TestRunRequest(file ? [file] : []), undefined, false);
    const turned = changed.filter(([item, { outdated }]) => shown.get(item)?.outdated === !outdated);
    for (const [item] of turned) run.enqueued(item);
    if (turned.length > 0) await setTimeout(repaintDelay);
    for (const [item, result] of results) {
      show(run, item, result);
      shown.set(item, result);
    }
    if (!given) run.end();
    const outdated = file ? outdatedIn(file, results) : [];
    if (outdated.length > 0) controller.invalidateTestResults(outdated);
  }

  /** One at a time for each file, so that an older answer never has the last word. */
  function sync(uri: Uri, run?: TestRun): Promise<void> {
    const next = (queues.get(uri.toString()) ?? Promise.resolve()).then(() => replay(uri, run));
    queues.set(
      uri.toString(),
      next.catch(() => {}),
    );
    return next;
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

const gistOf = (result: ShownResult | undefined): string =>
  JSON.stringify([result?.verdict, result?.message, result?.actual, result?.outdated]);

/** The items to fade. VS Code fades all that is below one. */
function outdatedIn(item: TestItem, results: ReadonlyMap<TestItem, ShownResult>): TestItem[] {
  const below = (each: TestItem): ShownResult[] =>
    [results.get(each) ?? [], ...itemsOf(each.children).map(below)].flat();
  const own = below(item);
  if (own.length > 0 && own.every(({ outdated }) => outdated)) return [item];
  return itemsOf(item.children).flatMap((child) => outdatedIn(child, results));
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
