import type { TextDocumentIdentifier } from 'vscode-languageserver';
import { countedExamples, isRunnable, type Passage, type Span } from '../../core/index.js';
import { draftOf } from '../document.js';
import { openOrSaved, uriIn } from '../params.js';
import type { PassageOutline } from '../protocol.js';
import { resultsOf } from '../results.js';
import type { Session } from '../session.js';
import { reportOn } from '../verdicts.js';

const longestLabel = 80;

/** `doctest/passages`: what can run in a document, open or not, and how its last run went. */
export function passages(session: Session, params: { textDocument: TextDocumentIdentifier }): PassageOutline[] {
  const document = openOrSaved(session, uriIn(params));
  const revision = draftOf(session, document);
  const { analysis } = revision;
  if (!analysis) return [];
  const results = new Map(
    resultsOf(session, document, revision).map((result) => [
      result.span.start,
      { ...reportOn(document.buffer, result), outdated: result.isOutdated },
    ]),
  );
  return analysis.passages
    .filter((_, index) => isRunnable(analysis, index))
    .map((passage) => ({
      name: passage.name,
      range: document.buffer.rangeOf(passage.span),
      examples: countedExamples(passage).map((span) => ({
        label: labelOf(passage, span),
        range: document.buffer.rangeOf(span),
        result: results.get(span.start),
      })),
    }));
}

function labelOf({ content }: Passage, span: Span): string {
  const [firstLine = ''] = content.text.slice(content.fromFile(span.start), content.fromFile(span.end)).split('\n', 1);
  return [...firstLine.trim().slice(0, 2 * longestLabel)].slice(0, longestLabel).join('');
}
