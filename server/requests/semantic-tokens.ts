import {
  SemanticTokensBuilder,
  type SemanticTokens,
  type SemanticTokensParams,
  type SemanticTokensRangeParams,
} from 'vscode-languageserver';
import { highlights, type Highlight } from '../../core/index.js';
import { draftOf } from '../document.js';
import { documentIn, spanIn } from '../params.js';
import type { Session } from '../session.js';

/** Standard types, which every colour theme knows. The modifier lets a user colour them apart from real code. */
export const legend = {
  tokenTypes: ['keyword', 'variable', 'string', 'function', 'number', 'comment', 'operator'],
  tokenModifiers: ['documentation'],
};

const typeOf = (kind: Highlight['kind']): string =>
  kind === 'prompt' ? 'keyword' : kind === 'output' ? 'string' : kind;

export function semanticTokens(
  session: Session,
  params: SemanticTokensParams | SemanticTokensRangeParams,
): SemanticTokens {
  const document = documentIn(session, params);
  const analysis = document && draftOf(session, document).analysis;
  if (!analysis) return { data: [] };
  const builder = new SemanticTokensBuilder();
  for (const { kind, span } of highlights(analysis, 'range' in params ? spanIn(document, params.range) : undefined)) {
    const { start, end } = document.buffer.rangeOf(span);
    builder.push(
      start.line,
      start.character,
      end.character - start.character,
      legend.tokenTypes.indexOf(typeOf(kind)),
      1,
    );
  }
  return { data: builder.build().data };
}
