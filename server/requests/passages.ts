import type { TextDocumentIdentifier } from 'vscode-languageserver';
import { countedExamples, isRunnable, type Passage, type Span } from '../../core/index.js';
import { revisionOf } from '../document.js';
import { openOrSaved, uriIn } from '../params.js';
import type { PassageOutline } from '../protocol.js';
import type { Session } from '../session.js';

const longestLabel = 80;

/** `doctest/passages`: what can run in a document, open or not. */
export function passages(session: Session, params: { textDocument: TextDocumentIdentifier }): PassageOutline[] {
  const document = openOrSaved(session, uriIn(params));
  const { analysis } = revisionOf(session, document);
  if (!analysis) return [];
  return analysis.passages
    .filter((_, index) => isRunnable(analysis, index))
    .map((passage) => ({
      name: passage.name,
      range: document.buffer.rangeOf(passage.span),
      examples: countedExamples(passage).map((span) => ({
        label: labelOf(passage, span),
        range: document.buffer.rangeOf(span),
      })),
    }));
}

function labelOf({ content }: Passage, span: Span): string {
  const [firstLine = ''] = content.text.slice(content.fromFile(span.start), content.fromFile(span.end)).split('\n', 1);
  return [...firstLine.trim().slice(0, 2 * longestLabel)].slice(0, longestLabel).join('');
}
