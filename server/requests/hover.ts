import type { Hover, HoverParams } from 'vscode-languageserver';
import { flagAt, knownFlags } from '../../core/index.js';
import { revisionOf } from '../document.js';
import { checkedPosition, documentIn } from '../params.js';
import type { Session } from '../session.js';

export function hover(session: Session, params: HoverParams): Hover | null {
  const document = documentIn(session, params);
  const position = checkedPosition(params.position);
  const analysis = document && revisionOf(session, document).analysis;
  const flag = analysis && flagAt(analysis, document.buffer.offsetAt(position));
  const description = flag && knownFlags(analysis.project, flag.language).get(flag.name);
  if (!flag || description === undefined) return null;
  return {
    range: document.buffer.rangeOf(flag.span),
    // The name holds only word characters, and the description is ours, so neither needs escaping.
    contents: session.client.readsMarkdown
      ? { kind: 'markdown', value: `\`${flag.name}\`: ${description}` }
      : { kind: 'plaintext', value: `${flag.name}: ${description}` },
  };
}
