import { join } from 'node:path';
import type { Diagnostic } from 'vscode-languageserver';
import { eventually, startServer, type ServerOptions, type TestDocument } from '../support/lsp-client.js';
import { makeProject } from '../support/project.js';

/** Opens the first of `files` in a server whose workspace holds them all. */
export async function openProject(files: Record<string, string>, options: ServerOptions = {}) {
  const root = makeProject(files);
  const server = await startServer({ root, ...options });
  const document = await server.open(join(root, Object.keys(files)[0]!));
  return { root, server, document };
}

export const rulesOf = (diagnostics: Diagnostic[]) => diagnostics.map(({ code }) => code);

/** Waits until the pushed diagnostics are of exactly these rules. */
export const untilRules = (document: TestDocument, rules: string[]) =>
  eventually(async () => {
    const diagnostics = await document.diagnostics();
    if (rulesOf(diagnostics).join() !== rules.join()) throw new Error(`Got ${JSON.stringify(diagnostics)}`);
    return diagnostics;
  });

export const lensTitles = async (document: TestDocument) =>
  (await document.codeLenses()).map(({ command }) => command?.title);

export const misspaced = `def add(a, b):
    """
    >>>add(1, 2)
    3
    """
    return a + b
`;

export const stale = `/**
 * >>> add(1, 2)
 * 4
 */
export const add = (a, b) => a + b;

/**
 * >>> double(2)
 * 4
 */
export const double = (x) => 2 * x;
`;
