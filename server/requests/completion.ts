import { CompletionItemKind, type CompletionItem, type CompletionParams } from 'vscode-languageserver';
import { flagAt, knownFlags } from '../../core/index.js';
import { revisionOf } from '../document.js';
import { checkedPosition, documentIn } from '../params.js';
import type { Session } from '../session.js';

export function completion(session: Session, params: CompletionParams): CompletionItem[] {
  const document = documentIn(session, params);
  const position = checkedPosition(params.position);
  const analysis = document && revisionOf(session, document).analysis;
  const flag = analysis && flagAt(analysis, document.buffer.offsetAt(position));
  if (!flag) return [];
  const range = document.buffer.rangeOf(flag.span);
  return [...knownFlags(analysis.project, flag.language)].map(([name, documentation]) => ({
    label: name,
    kind: CompletionItemKind.EnumMember,
    documentation,
    textEdit: { range, newText: flag.signed ? name : `+${name}` },
  }));
}
