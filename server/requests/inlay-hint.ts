import type { InlayHint, InlayHintParams } from 'vscode-languageserver';
import { draftOf } from '../document.js';
import { documentIn, spanIn } from '../params.js';
import { resultsOf } from '../results.js';
import type { Session } from '../session.js';
import { outdatedMark } from '../verdicts.js';

/** What the statements without a claim came to in the last run. */
export function inlayHint(session: Session, params: InlayHintParams): InlayHint[] {
  const document = documentIn(session, params);
  if (!document) return [];
  const { start, end } = spanIn(document, params.range);
  return resultsOf(session, document, draftOf(session, document)).flatMap(({ values = [], isOutdated }) =>
    values
      .filter(({ span }) => start <= span.end && span.end <= end)
      .map(({ span, text }) => ({
        position: document.buffer.positionAt(span.end),
        label: `=> ${text}${isOutdated ? outdatedMark : ''}`,
        paddingLeft: true,
      })),
  );
}
