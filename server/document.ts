import { dirname } from 'node:path';
import {
  analyse,
  isExcluded,
  LimitError,
  lint,
  maxFileSize,
  mayHoldExamples,
  tooLarge,
  hostOf,
  type Finding,
} from '../core/index.js';
import type { Revision, ServedDocument, Session } from './session.js';
import { folderOf, isDependency } from './uris.js';

/** Opening a `.txt` file, which may be a mail full of `>>>`, is not a request to check it. */
export const analysisOptions = { walked: true };

export function revisionOf(session: Session, document: ServedDocument): Revision {
  return (document.revision ??= { ...examine(session, document), results: [] });
}

function examine(session: Session, { path, buffer: { text } }: ServedDocument): Omit<Revision, 'results'> {
  if (!hostOf(path) || !mayHoldExamples(path, text) || isDependency(path, session.folders)) return {};
  try {
    const project = session.settings.projectOf(path, folderOf(path, session.folders) ?? dirname(path));
    if (isExcluded(project, path)) return {};
    if (text.length > maxFileSize) return { refusal: tooLarge(path).message };
    return { analysis: analyse({ path, text }, project, analysisOptions) };
  } catch (error) {
    if (error instanceof LimitError) return { refusal: error.message };
    session.notices.fault(`Reading ${path}`, error);
    return {};
  }
}

export function findingsOf(session: Session, document: ServedDocument): readonly Finding[] {
  const revision = revisionOf(session, document);
  if (!revision.analysis) return [];
  return (revision.findings ??= lint(revision.analysis, revision.results, (id, error) =>
    session.notices.fault(`The rule ${id}`, error),
  ));
}

/** Drops what is known of the document, and cancels the runs that would add to it. */
export function forgetRevision(session: Session, document: ServedDocument): void {
  for (const run of session.runs) if (run.document === document) run.controller.abort();
  document.revision = undefined;
}

/** Also calls off the work that is planned for its present text. */
export function retire(session: Session, document: ServedDocument): void {
  clearTimeout(document.publishTimer);
  clearTimeout(document.runTimer);
  forgetRevision(session, document);
}
