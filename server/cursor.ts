import type { TextDocumentPositionParams } from 'vscode-languageserver';
import type { Analysis } from '../core/index.js';
import { draftOf } from './document.js';
import { checkedPosition, documentIn } from './params.js';
import type { ServedDocument, Session } from './session.js';

/** The place that a request is about. */
export interface Cursor {
  readonly document: ServedDocument;
  readonly analysis: Analysis;
  readonly offset: number;
}

/** Answers a request about a place. A lookup that throws is reported once, and not on every move of the mouse. */
export function answerAt<Answer>(
  session: Session,
  params: TextDocumentPositionParams,
  answer: (cursor: Cursor) => Answer | undefined,
): Answer | undefined {
  const document = documentIn(session, params);
  const position = checkedPosition(params.position);
  const analysis = document && draftOf(session, document).analysis;
  try {
    return analysis && answer({ document, analysis, offset: document.buffer.offsetAt(position) });
  } catch (error) {
    session.notices.fault('Looking up a name', error);
    return undefined;
  }
}
