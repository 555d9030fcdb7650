import { ErrorCodes, Position, ResponseError, TextDocumentIdentifier, type Range } from 'vscode-languageserver';
import { FileError, readDocument, type Span } from '../core/index.js';
import { createDocument } from './document.js';
import type { ServedDocument, Session } from './session.js';
import { filePathOf, keyOf } from './uris.js';

export const invalidParams = (message: string): ResponseError => new ResponseError(ErrorCodes.InvalidParams, message);

export function uriIn(params: { textDocument?: unknown } | undefined): string {
  const textDocument = params?.textDocument;
  if (!TextDocumentIdentifier.is(textDocument)) throw invalidParams('The parameters lack `textDocument.uri`.');
  return textDocument.uri;
}

/** The document that a message is about, unless it is closed: a message may cross the closing on its way. */
export function documentIn(session: Session, params: { textDocument?: unknown }): ServedDocument | undefined {
  return session.documents.get(keyOf(uriIn(params)));
}

export function checkedPosition(position: unknown): Position {
  if (!Position.is(position)) throw invalidParams('A position needs a `line` and a `character`, both from 0 up.');
  return position;
}

export function spanIn({ buffer }: ServedDocument, range: Range | undefined): Span {
  return { start: buffer.offsetAt(checkedPosition(range?.start)), end: buffer.offsetAt(checkedPosition(range?.end)) };
}

/** The editor's text of a document if it is open, else what the disk holds now. */
export function openOrSaved(session: Session, uri: string): ServedDocument {
  const open = session.documents.get(keyOf(uri));
  if (open) return open;
  const path = filePathOf(uri);
  if (path === undefined) throw invalidParams(`${uri} is neither open nor a file.`);
  try {
    const text = readDocument(path).text.replace(/^\uFEFF/, '');
    session.settings.forget();
    return createDocument(session, uri, path, text, 0);
  } catch (error) {
    throw error instanceof FileError ? invalidParams(`${path}: ${error.message}`) : error;
  }
}
