import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createMessageConnection,
  type ApplyWorkspaceEditParams,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionContext,
  type CodeLens,
  type InitializeResult,
  type PublishDiagnosticsParams,
  type Range,
  type ShowMessageParams,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { serverPath } from './project.js';

export interface ServerOptions {
  /** The workspace folder, or several. */
  root?: string | string[];
  capabilities?: ClientCapabilities;
  initializationOptions?: unknown;
  /** What the client answers to `workspace/configuration`. */
  configuration?: unknown;
  /** Another build of the server. */
  program?: string;
}

export type TestServer = Awaited<ReturnType<typeof startServer>>;
export type TestDocument = Awaited<ReturnType<TestServer['open']>>;

export const uriOf = (path: string) => pathToFileURL(path).href;

/** Retries `check` until it stops throwing. The limit is only there to end a test that has failed. */
export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 45_000, interval: 10 });

/** Starts the real server over stdio and initialises it. It is stopped when the running test ends. */
export async function startServer(options: ServerOptions = {}) {
  const child = spawn(process.execPath, [options.program ?? serverPath, '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const connection = createMessageConnection(child.stdout, child.stdin);
  onTestFinished(async () => {
    connection.dispose();
    child.kill();
    await exited;
  });

  const log: { method: string; params: unknown }[] = [];
  /** The parameters of each request or notification of this name that the server has sent. */
  const received = <Params>(method: string) =>
    log.filter((entry) => entry.method === method).map((entry) => entry.params as Params);
  const editors = new Map<string, (edits: TextEdit[]) => Promise<void>>();

  async function applyEdit({ changes = {}, documentChanges = [] }: WorkspaceEdit) {
    for (const [uri, edits] of Object.entries(changes)) await editors.get(uri)!(edits);
    for (const change of documentChanges) {
      if ('edits' in change) await editors.get(change.textDocument.uri)!(change.edits as TextEdit[]);
    }
  }

  connection.onNotification((method, params) => void log.push({ method, params }));
  connection.onUnhandledProgress((params) => void log.push({ method: '$/progress', params }));
  connection.onRequest(async (method, params) => {
    log.push({ method, params });
    if (method === 'workspace/configuration') return [options.configuration];
    if (method !== 'workspace/applyEdit') return null;
    await applyEdit((params as ApplyWorkspaceEditParams).edit);
    return { applied: true };
  });
  connection.listen();

  const request = <Result>(method: string, params: object = {}) => connection.sendRequest<Result>(method, params);
  const notify = (method: string, params: object = {}) => connection.sendNotification(method, params);
  const execute = <Result>(command: string, ...args: unknown[]) =>
    request<Result>('workspace/executeCommand', { command, arguments: args });
  const published = (uri: string) =>
    received<PublishDiagnosticsParams>('textDocument/publishDiagnostics').filter((params) => params.uri === uri);

  const { capabilities } = await request<InitializeResult>('initialize', {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: [options.root ?? []].flat().map((path) => ({ uri: uriOf(path), name: basename(path) })),
    capabilities: options.capabilities ?? { workspace: { applyEdit: true } },
    initializationOptions: options.initializationOptions,
  });
  await notify('initialized');

  /** Opens an absolute path or a URI. The client's copy of the text follows edits in UTF-16 only. */
  async function open(location: string, text = readFileSync(location, 'utf8'), languageId = '') {
    const uri = isAbsolute(location) ? uriOf(location) : location;
    const copy = TextDocument.create(uri, languageId, 1, text);
    const textDocument = { uri };
    const ask = <Result>(method: string, params: object = {}) =>
      request<Result>(`textDocument/${method}`, { textDocument, ...params });

    /** The range of the first occurrence of `part`. */
    function rangeOf(part: string): Range {
      const start = copy.getText().indexOf(part);
      if (start < 0) throw new Error(`The document does not hold ${JSON.stringify(part)}`);
      return { start: copy.positionAt(start), end: copy.positionAt(start + part.length) };
    }

    async function edit(edits: TextEdit[]) {
      const contentChanges = edits.map(({ range, newText }) => ({ range, text: newText }));
      contentChanges.sort((a, b) => copy.offsetAt(a.range.start) - copy.offsetAt(b.range.start)).reverse();
      TextDocument.update(copy, contentChanges, copy.version + 1);
      await notify('textDocument/didChange', { textDocument: { uri, version: copy.version }, contentChanges });
    }

    editors.set(uri, edit);
    await notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
    return {
      uri,
      get text() {
        return copy.getText();
      },
      textAt: (range: Range) => copy.getText(range),
      rangeOf,
      ask,
      edit,
      replace: (part: string, newText: string) => edit([{ range: rangeOf(part), newText }]),
      save: () => notify('textDocument/didSave', { textDocument }),
      close: () => notify('textDocument/didClose', { textDocument }),
      /** The diagnostics last pushed for the present text. Waits for the first. */
      diagnostics: () =>
        eventually(() => {
          const last = published(uri).at(-1);
          if (last?.version !== copy.version) throw new Error(`No diagnostics for version ${copy.version} of ${uri}`);
          return last.diagnostics;
        }),
      /** The actions on the text `at`; by default, on the whole document. */
      codeActions: ({ at = copy.getText(), ...context }: { at?: string } & Partial<CodeActionContext> = {}) =>
        ask<CodeAction[]>('codeAction', { range: rangeOf(at), context: { diagnostics: [], ...context } }),
      codeLenses: () => ask<CodeLens[]>('codeLens'),
      /** Does what an editor does when the user picks an action or a lens. */
      async apply({ edit, command }: Pick<CodeAction, 'edit' | 'command'>) {
        if (edit) await applyEdit(edit);
        if (command) await execute(command.command, ...(command.arguments ?? []));
      },
    };
  }

  return {
    child,
    exited,
    connection,
    capabilities,
    request,
    notify,
    execute,
    received,
    published,
    open,
    /** What the user has been shown. */
    messages: () => received<ShowMessageParams>('window/showMessage').map(({ message }) => message),
  };
}
