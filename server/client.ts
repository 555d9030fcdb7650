import type { InitializeParams } from 'vscode-languageserver';
import { isEncoding, type Encoding } from './buffer.js';

const runModes = ['off', 'onSave', 'onType'] as const;
export type RunMode = (typeof runModes)[number];

/** What the editor can do and has asked for. It is fixed when the server starts. */
export interface Client {
  /** From `initializationOptions` alone: a project's files can answer `workspace/configuration`. */
  readonly run: RunMode;
  readonly optionsProblem: string | undefined;
  readonly encoding: Encoding;
  /** Results arrive when the editor has no reason to ask, so it is left to pull only if it can be told when to. */
  readonly pullsDiagnostics: boolean;
  readonly refreshesLenses: boolean;
  readonly refreshesTokens: boolean;
  readonly refreshesHints: boolean;
  /** Whether it wants `doctest/resultsChanged`, of which another editor might complain. */
  readonly followsResults: boolean;
  readonly changesFolders: boolean;
  readonly checksEditVersions: boolean;
  readonly readsMarkdown: boolean;
}

export function describeClient(params: InitializeParams): Client {
  const { general, textDocument, workspace } = params.capabilities ?? {};
  const asked = (params.initializationOptions as { run?: unknown } | null | undefined)?.run ?? 'off';
  const run = runModes.find((mode) => mode === asked);
  return {
    run: run ?? 'off',
    optionsProblem: run
      ? undefined
      : `The option \`run\` must be "off", "onSave" or "onType", not ${JSON.stringify(asked)}. Examples run only on request.`,
    encoding: general?.positionEncodings?.find(isEncoding) ?? 'utf-16',
    pullsDiagnostics: Boolean(textDocument?.diagnostic && workspace?.diagnostics?.refreshSupport),
    refreshesLenses: Boolean(workspace?.codeLens?.refreshSupport),
    refreshesTokens: Boolean(workspace?.semanticTokens?.refreshSupport),
    refreshesHints: Boolean(workspace?.inlayHint?.refreshSupport),
    followsResults:
      (params.capabilities?.experimental as { doctestResults?: unknown } | undefined)?.doctestResults === true,
    changesFolders: Boolean(workspace?.workspaceFolders),
    checksEditVersions: Boolean(workspace?.workspaceEdit?.documentChanges),
    readsMarkdown: Boolean(textDocument?.hover?.contentFormat?.includes('markdown')),
  };
}
