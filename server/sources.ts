import { realpathSync } from 'node:fs';
import { hostOf, setBuffer } from '../core/index.js';
import { settleLater, showResults } from './publish.js';
import { outdateResults } from './results.js';
import type { ServedDocument, Session } from './session.js';
import { filePathOf, keyOf } from './uris.js';

export const isModule = (path: string): boolean => ['javascript', 'python'].includes(hostOf(path) ?? '');

/** Lets the static checks of other documents see this one's text, or with undefined the saved one again. */
export function shareText(session: Session, document: ServedDocument, text: string | undefined): void {
  const path = filePathOf(document.uri);
  if (path === undefined) return;
  const matters = [...new Set([path, realPathOf(path)])].map((each) => setBuffer(each, text)).includes(true);
  if (matters) noteChange(session, isModule(path), document);
}

/** An import may lead to a file by its real path, while the editor has it open through a link. */
function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/**
 * Checks the open documents again after a file of the project has changed.
 * @param isCode whether a run may come out differently too
 * @param cause the document that is that file
 */
export function noteChange(session: Session, isCode: boolean, cause?: ServedDocument): void {
  const others = [...session.documents.values()].filter((document) => document !== cause);
  // An open module without examples has nothing to check.
  settleLater(
    session,
    others.filter(({ revision }) => !revision || revision.analysis),
  );
  if (isCode) showResults(session, outdateResults(session, cause && keyOf(cause.uri)));
}
