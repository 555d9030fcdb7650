import type { Hover, HoverParams, MarkupContent } from 'vscode-languageserver';
import { exampleAt, flagAt, knownFlags, nameAt, type Language, type Referent } from '../../core/index.js';
import { answerAt, type Cursor } from '../cursor.js';
import type { Session } from '../session.js';

export function hover(session: Session, params: HoverParams): Hover | null {
  const { readsMarkdown } = session.client;
  return answerAt(session, params, (cursor) => onFlag(cursor, readsMarkdown) ?? onName(cursor, readsMarkdown)) ?? null;
}

function onFlag({ document, analysis, offset }: Cursor, readsMarkdown: boolean): Hover | undefined {
  const flag = flagAt(analysis, offset);
  const description = flag && knownFlags(analysis.project, flag.language).get(flag.name);
  if (!flag || description === undefined) return undefined;
  return {
    range: document.buffer.rangeOf(flag.span),
    // The name holds only word characters, and the description is ours, so neither needs escaping.
    contents: readsMarkdown
      ? { kind: 'markdown', value: `\`${flag.name}\`: ${description}` }
      : { kind: 'plaintext', value: `${flag.name}: ${description}` },
  };
}

function onName({ document, analysis, offset }: Cursor, readsMarkdown: boolean): Hover | undefined {
  const referent = nameAt(analysis, offset);
  if (!referent) return undefined;
  const { span, signature, summary } = referent;
  return {
    range: document.buffer.rangeOf(span),
    contents: readsMarkdown
      ? asMarkdown(referent, exampleAt(analysis, offset)!.language)
      : { kind: 'plaintext', value: summary ? `${signature}\n\n${summary}` : signature },
  };
}

/** The project's text stays text: it can close no fence, and make no link, image or tag. */
function asMarkdown({ signature, summary = '' }: Referent, language: Language): MarkupContent {
  const longestRun = (signature.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  const prose = summary
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/(?<!`)(`[^`]+`)(?!`)|[\\`*_[\]<>&~|]|^[#+=-]/g, (text, code?: string) => code ?? `\\${text}`);
  // A JavaScript signature has types in it too.
  const label = language === 'python' ? 'python' : 'typescript';
  return { kind: 'markdown', value: `${fence}${label}\n${signature}\n${fence}\n\n${prose}`.trimEnd() };
}
