import type { DocumentOnTypeFormattingParams, TextEdit } from 'vscode-languageserver';
import { nextPrompt } from '../../core/index.js';
import { draftOf } from '../document.js';
import { toTextEdits } from '../edits.js';
import { checkedPosition, documentIn } from '../params.js';
import type { Session } from '../session.js';

export function onTypeFormatting(session: Session, params: DocumentOnTypeFormattingParams): TextEdit[] {
  const document = documentIn(session, params);
  const { line } = checkedPosition(params.position);
  const analysis = document && draftOf(session, document).analysis;
  if (!analysis || params.ch !== '\n' || line === 0) return [];
  const edit = nextPrompt(analysis, document.buffer.lineSpan(line - 1), document.buffer.lineSpan(line));
  return edit ? toTextEdits(document, [edit]) : [];
}
