import { firstDifference, invisibleDifference } from '../compare/difference.js';
import type { Failure } from '../model/index.js';
import type { Span } from '../text/span.js';
import type { ChildLost } from './errors.js';

const quotedLength = 60;

/** Text cut down to one line that fits in a message. */
export function brief(text: string, length = quotedLength): string {
  const characters = [
    ...text
      .trim()
      .slice(0, length * 8)
      .replace(/\s+/g, ' '),
  ];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : characters.join('');
}

/** How much of what two long texts share is quoted before their first difference. */
const sharedLength = 20;

/** The failure of an example whose output is stale. Neither text has a final line end. */
export function mismatch(span: Span, expected: string, actual: string): Failure {
  const lines = [expected, actual].map((text) => text.trim().replace(/\s+/g, ' ')) as [string, string];
  const at = firstDifference(...lines);
  const isCut =
    at > quotedLength - sharedLength && lines[0] !== lines[1] && lines.some(({ length }) => length > quotedLength);
  const [want, got] = [expected, actual].map((text, index) => {
    const shown = isCut ? `…${lines[index]!.slice(at - sharedLength).replace(/^\p{Surrogate}/u, '')}` : text;
    return text === '' ? 'nothing' : `\`${brief(shown)}\``;
  });
  const unseen = invisibleDifference(expected, actual);
  const message = `Expected ${want}, but got ${got}${unseen ? `. They differ only in ${unseen}` : ''}`;
  return { kind: 'mismatch', span, message, expected, actual };
}

/** The failure of what was running when its process was lost. */
export function lostFailure(span: Span, lost: ChildLost, subject = 'The example'): Failure {
  return { kind: 'error', span, message: `${subject} ${lost.predicate}`, detail: lost.stderr.trim() || undefined };
}
