import { workspace, type TestController, type TestItem, type TestItemCollection, type Uri } from 'vscode';
import { ErrorCodes, ResponseError, type LanguageClient, type Range } from 'vscode-languageclient/node';
import type { PassageOutline } from '../../../server/protocol.js';

export const itemsOf = (collection: TestItemCollection): TestItem[] => [...collection].map(([, item]) => item);

/** Rebuilds the items of one file: its passages, and their examples. A file with none leaves the tree. */
export async function refreshFile(
  client: LanguageClient,
  controller: TestController,
  uri: Uri,
): Promise<TestItem | undefined> {
  const id = uri.toString();
  const passages = await outlineOf(client, id);
  if (passages.length === 0) return void controller.items.delete(id);
  const file = controller.items.get(id) ?? controller.createTestItem(id, workspace.asRelativePath(uri), uri);
  controller.items.add(file);

  /** Ids come from labels, not lines, so that an item keeps its verdict when the text above it changes. */
  function fill(parent: TestItem, entries: readonly { label: string; range: Range }[]): TestItem[] {
    const seen = new Map<string, number>();
    const items = entries.map(({ label, range }) => {
      const count = (seen.get(label) ?? 0) + 1;
      seen.set(label, count);
      // VS Code reserves NUL in an id, and reads `$(name)` in a label as an icon.
      const itemId = `${JSON.stringify(label)} ${count}`;
      const item =
        parent.children.get(itemId) ?? controller.createTestItem(itemId, label.replaceAll('$(', '\\$('), uri);
      item.range = client.protocol2CodeConverter.asRange(range);
      return item;
    });
    parent.children.replace(items);
    return items;
  }

  const entries = passages.map(({ name, range }) => ({ label: name || 'Examples', range }));
  fill(file, entries).forEach((item, index) => fill(item, passages[index]!.examples));
  return file;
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
