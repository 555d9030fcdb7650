import { commands, workspace, type TestController, type TestItem, type TestItemCollection, type Uri } from 'vscode';
import { ErrorCodes, ResponseError, type LanguageClient, type Range } from 'vscode-languageclient/node';
import type { ExampleOutline, PassageOutline } from '../../../server/protocol.js';

export const itemsOf = (collection: TestItemCollection): TestItem[] => [...collection].map(([, item]) => item);

export type ShownResult = NonNullable<ExampleOutline['result']>;

/** A file as the server last described it. */
export interface FileOutline {
  /** The examples that have a result. */
  readonly results: ReadonlyMap<TestItem, ShownResult>;
  /** Whether an item that showed a verdict has lost it. */
  readonly isCleared: boolean;
}

/** The items of the Testing view: files, their passages, and their examples. */
export interface TestTree {
  fileItem(uri: Uri): TestItem | undefined;
  /** Rebuilds the items of one file. A file with no example leaves the tree. */
  refresh(uri: Uri): Promise<FileOutline>;
  remove(uri: Uri): void;
}

/** Where an item is in the tree. Unlike its id, this lasts. */
export const pathOf = ({ id, parent }: TestItem): string => (parent ? pathOf(parent) : '') + id.replace(/#\d+$/, '');

export function createTestTree(client: LanguageClient, controller: TestController): TestTree {
  const files = new Map<string, TestItem>();
  /** VS Code cannot take a verdict off an item, so one that loses it is replaced by an item with another id. */
  const withVerdict = new WeakSet<TestItem>();
  const generations = new Map<string, number>();

  function noteFiles(): void {
    // Paths, since the window of a remote session knows a file under another URI.
    const paths = [...files.values()].map(({ uri }) => uri!.fsPath);
    void commands.executeCommand('setContext', 'doctest.filesWithExamples', paths);
  }

  function remove(uri: Uri): void {
    const file = files.get(uri.toString());
    if (!file) return;
    controller.items.delete(file.id);
    files.delete(uri.toString());
    noteFiles();
  }

  function build(uri: Uri, passages: readonly PassageOutline[]): FileOutline {
    const results = new Map<TestItem, ShownResult>();
    let isCleared = false;

    function itemFor(parent: TestItem | undefined, key: string, label: string, hasVerdict: boolean): TestItem {
      const path = (parent ? pathOf(parent) : '') + key;
      const idNow = (): string => `${key}#${generations.get(path) ?? 0}`;
      let item = (parent?.children ?? controller.items).get(idNow());
      if (item && withVerdict.has(item) && !hasVerdict) {
        retire(item);
        item = undefined;
      }
      // VS Code reads `$(name)` in a label as an icon.
      item ??= controller.createTestItem(idNow(), label.replaceAll('$(', '\\$('), uri);
      if (hasVerdict) withVerdict.add(item);
      return item;
    }

    function retire(item: TestItem): void {
      if (!withVerdict.delete(item)) return;
      generations.set(pathOf(item), (generations.get(pathOf(item)) ?? 0) + 1);
      isCleared = true;
    }

    /** Keys come from labels, not lines, so that an item keeps its verdict when the text above it changes. */
    function fill(
      parent: TestItem,
      entries: readonly { label: string; range: Range; hasVerdict: boolean }[],
    ): TestItem[] {
      const seen = new Map<string, number>();
      const items = entries.map(({ label, range, hasVerdict }) => {
        seen.set(label, (seen.get(label) ?? 0) + 1);
        // VS Code reserves NUL in an id.
        const item = itemFor(parent, `${JSON.stringify(label)} ${seen.get(label)}`, label, hasVerdict);
        item.range = client.protocol2CodeConverter.asRange(range);
        return item;
      });
      const kept = new Set(items);
      for (const old of itemsOf(parent.children)) if (!kept.has(old)) retire(old);
      parent.children.replace(items);
      return items;
    }

    const hasRun = ({ examples }: PassageOutline): boolean => examples.some(({ result }) => result);
    const known = files.get(uri.toString());
    const file = itemFor(undefined, uri.toString(), workspace.asRelativePath(uri), passages.some(hasRun));
    if (passages.length === 0) {
      remove(uri);
      return { results, isCleared };
    }
    if (file !== known) {
      if (known) controller.items.delete(known.id);
      controller.items.add(file);
      files.set(uri.toString(), file);
      if (!known) noteFiles();
    }
    const entries = passages.map((each) => ({
      label: each.name || 'Examples',
      range: each.range,
      hasVerdict: hasRun(each),
    }));
    fill(file, entries).forEach((passage, index) => {
      const { examples } = passages[index]!;
      const items = fill(
        passage,
        examples.map((example) => ({ ...example, hasVerdict: Boolean(example.result) })),
      );
      examples.forEach(({ result }, position) => result && results.set(items[position]!, result));
    });
    return { results, isCleared };
  }

  return {
    fileItem: (uri) => files.get(uri.toString()),
    refresh: async (uri) => build(uri, await outlineOf(client, uri.toString())),
    remove,
  };
}

async function outlineOf(client: LanguageClient, uri: string): Promise<PassageOutline[]> {
  try {
    return await client.sendRequest<PassageOutline[]>('doctest/passages', { textDocument: { uri } });
  } catch (error) {
    // The file is gone, or cannot be read.
    if (error instanceof ResponseError && error.code === ErrorCodes.InvalidParams) return [];
    throw error;
  }
}
