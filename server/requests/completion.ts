import { CompletionItemKind, type CompletionItem, type CompletionParams } from 'vscode-languageserver';
import { flagAt, namesFor, rankedFlags, type Candidate, type FlagSite } from '../../core/index.js';
import { answerAt, type Cursor } from '../cursor.js';
import type { Session } from '../session.js';

const kinds: Record<Candidate['kind'], CompletionItemKind> = {
  module: CompletionItemKind.Module,
  class: CompletionItemKind.Class,
  function: CompletionItemKind.Function,
  method: CompletionItemKind.Method,
  property: CompletionItemKind.Property,
  variable: CompletionItemKind.Variable,
  type: CompletionItemKind.Interface,
  keyword: CompletionItemKind.Field,
};

const longestName = 200;

export function completion(session: Session, params: CompletionParams): CompletionItem[] {
  const items = answerAt(session, params, (cursor) => {
    const flag = flagAt(cursor.analysis, cursor.offset);
    if (flag) return flags(cursor, flag);
    // A sign opens the list only for a flag.
    return /[+-]/.test(params.context?.triggerCharacter ?? '') ? [] : names(cursor);
  });
  return items ?? [];
}

function flags({ document, analysis }: Cursor, { span, signed, language }: FlagSite): CompletionItem[] {
  const range = document.buffer.rangeOf(span);
  return rankedFlags(analysis.project, language).map(([name, documentation], rank) => ({
    label: name,
    kind: CompletionItemKind.EnumMember,
    documentation,
    sortText: String(rank).padStart(4, '0'),
    textEdit: { range, newText: signed ? name : `+${name}` },
  }));
}

function names({ document, analysis, offset }: Cursor): CompletionItem[] {
  const before = analysis.text.slice(Math.max(0, offset - longestName), offset);
  const typed = /[\p{ID_Continue}$]*$/u.exec(before)![0];
  const range = document.buffer.rangeOf({ start: offset - typed.length, end: offset });
  return namesFor(document.reader, analysis, offset).map(({ name, kind, signature }) => ({
    label: name,
    kind: kinds[kind],
    detail: signature,
    textEdit: { range, newText: name },
  }));
}
