import { isAbsolute } from 'node:path';
import { window, workspace, type ExtensionContext } from 'vscode';
import {
  DocumentOnTypeFormattingRequest,
  LanguageClient,
  RevealOutputChannelOn,
  TransportKind,
  type DynamicFeature,
  type InitializeParams,
  type NodeModule,
  type StaticFeature,
} from 'vscode-languageclient/node';
import type { RunReport } from '../../../server/protocol.js';

const codeLanguages = ['javascript', 'javascriptreact', 'typescript', 'typescriptreact', 'python'];
const proseLanguages = ['markdown', 'mdx', 'restructuredtext', 'plaintext'];

export const documentSelector = ['file', 'untitled'].flatMap((scheme) =>
  [...codeLanguages, ...proseLanguages].map((language) => ({ scheme, language })),
);

export const untrustedMessage = 'Examples do not run in an untrusted workspace.';

class Client extends LanguageClient {
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { doctestResults: true };
  }

  /** VS Code asks one on-type formatter only, and ours would displace the language's own. See enter.ts. */
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const method = 'registrationType' in feature ? feature.registrationType.method : undefined;
    if (method !== DocumentOnTypeFormattingRequest.method) super.registerFeature(feature);
  }
}

/** A relative path would be looked up in the workspace, whose files must not get to run by being opened. */
function chosenNode(): string | undefined {
  const path = workspace.getConfiguration('doctest').get<string>('nodePath');
  if (!path || isAbsolute(path)) return path || undefined;
  void window.showWarningMessage('`doctest.nodePath` must be an absolute path. Using the Node.js inside VS Code.');
  return undefined;
}

export function createClient(context: ExtensionContext): LanguageClient {
  const server: NodeModule = {
    module: context.asAbsolutePath('server/dist/server.cjs'),
    transport: TransportKind.stdio,
    get runtime() {
      return chosenNode();
    },
  };
  return new Client('doctest', 'doctest-lint', server, {
    documentSelector,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    // The setting's scope is `machine`, so VS Code ignores a workspace's value.
    initializationOptions: () => ({
      run: workspace.isTrusted ? workspace.getConfiguration('doctest').get<string>('run') : 'off',
    }),
    middleware: {
      // Lenses, code actions and the palette all come through here.
      async executeCommand(command, args, next) {
        if (!workspace.isTrusted) return void window.showWarningMessage(untrustedMessage);
        const report = (await next(command, args)) as RunReport | null | undefined;
        if (report) window.setStatusBarMessage(`Doctest: ${report.message.replaceAll('$(', '\\$(')}`, 10_000);
        return report;
      },
      // One provider colours a whole document, and for code that must be the language's own. See syntaxes/.
      provideDocumentSemanticTokens: (document, token, next) =>
        proseLanguages.includes(document.languageId) ? next(document, token) : null,
      provideDocumentRangeSemanticTokens: (document, range, token, next) =>
        proseLanguages.includes(document.languageId) ? next(document, range, token) : null,
    },
  });
}
