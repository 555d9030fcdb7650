import { dirname } from 'node:path';
import { createReader, hostOf, isExcluded, LimitError, maxFileSize, mayHoldExamples, tooLarge } from '../core/index.js';
import { createBuffer } from './buffer.js';
import type { Revision, ServedDocument, Session } from './session.js';
import { folderOf, isDependency } from './uris.js';

/** Opening a `.txt` file, which may be a mail full of `>>>`, is not a request to check it. */
export const analysisOptions = { walked: true };

export function createDocument(
  session: Session,
  uri: string,
  path: string,
  text: string,
  version: number,
): ServedDocument {
  const buffer = createBuffer(text, version, session.client.encoding);
  return { uri, path, buffer, reader: createReader(analysisOptions) };
}

/** What is known of the present text, read in full. */
export function revisionOf(session: Session, document: ServedDocument): Revision {
  if (document.revision?.isDraft !== false)
    document.revision = { ...examine(session, document, 'read'), isDraft: false };
  return document.revision;
}

/** For what an editor asks after every key: the same, or else a draft that keeps the passages which did not change. */
export function draftOf(session: Session, document: ServedDocument): Revision {
  if (!document.checked) return revisionOf(session, document);
  return (document.revision ??= { ...examine(session, document, 'draft'), isDraft: true });
}

function examine(
  session: Session,
  document: ServedDocument,
  way: 'read' | 'draft',
): Pick<Revision, 'analysis' | 'refusal'> {
  const { path, reader } = document;
  const { text } = document.buffer;
  if (!hostOf(path) || !mayHoldExamples(path, text) || isDependency(path, session.folders)) return {};
  try {
    const project = session.settings.projectOf(path, folderOf(path, session.folders) ?? dirname(path));
    if (isExcluded(project, path)) return {};
    if (text.length > maxFileSize) return { refusal: tooLarge(path).message };
    return { analysis: reader[way]({ path, text }, project) };
  } catch (error) {
    if (error instanceof LimitError) return { refusal: error.message };
    session.notices.fault(`Reading ${path}`, error);
    return {};
  }
}

/** Drops what is known of the document, and cancels the runs that would add to it. */
export function forgetRevision(session: Session, document: ServedDocument): void {
  for (const run of session.runs) if (run.document === document) run.controller.abort();
  document.revision = undefined;
}

export function stopTyping(document: ServedDocument): void {
  clearTimeout(document.typing?.timer);
  document.typing = undefined;
}

/** Also calls off the work that is planned for its present text. */
export function retire(session: Session, document: ServedDocument): void {
  clearTimeout(document.publishTimer);
  clearTimeout(document.runTimer);
  session.unsettled.delete(document);
  stopTyping(document);
  forgetRevision(session, document);
}
