import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { ResponseError, type CancellationToken } from 'vscode-languageserver';
import { createProjectLoader, FileError, findFiles, mayHoldExamples, readBytes } from '../../core/index.js';
import { passages } from './passages.js';
import type { Session } from '../session.js';

/** `doctest/files`: the URIs of the files in the workspace folders that hold something to run. */
export async function files(session: Session, _params: unknown, token: CancellationToken): Promise<string[]> {
  const uris = new Set<string>();
  for (const folder of [...session.folders]) {
    for (const { path } of findFiles([folder], createProjectLoader({ cwd: folder }), folder).files) {
      // Edits are checked between one file and the next.
      await setImmediate();
      if (token.isCancellationRequested) return [];
      const uri = pathToFileURL(path).href;
      try {
        if (mayHoldExamples(path, readBytes(path)) && passages(session, { textDocument: { uri } }).length > 0)
          uris.add(uri);
      } catch (error) {
        if (!(error instanceof FileError || error instanceof ResponseError)) throw error;
      }
    }
  }
  return [...uris];
}
