import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensParams } from 'vscode-languageserver';
import { highlights, type Highlight } from '../../core/index.js';
import { revisionOf } from '../document.js';
import { documentIn } from '../params.js';
import type { Session } from '../session.js';

/** Standard types, which every colour theme knows. The modifier lets a user colour them apart from real code. */
export const legend = { tokenTypes: ['keyword', 'variable', 'string'], tokenModifiers: ['documentation'] };
const typeIndex: Record<Highlight['kind'], number> = { prompt: 0, code: 1, output: 2 };

export function semanticTokens(session: Session, params: SemanticTokensParams): SemanticTokens {
  const document = documentIn(session, params);
  const analysis = document && revisionOf(session, document).analysis;
  if (!analysis) return { data: [] };
  const builder = new SemanticTokensBuilder();
  for (const { kind, span } of highlights(analysis)) {
    const { start, end } = document.buffer.rangeOf(span);
    builder.push(start.line, start.character, end.character - start.character, typeIndex[kind], 1);
  }
  return { data: builder.build().data };
}
