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

/** The failure of an example whose output is stale. Neither text has a final line end. */
export function mismatch(span: Span, expected: string, actual: string): Failure {
  const [want, got] = [expected, actual].map((text) => (text === '' ? 'nothing' : `\`${brief(text)}\``));
  const message =
    want !== got
      ? `Expected ${want}, but got ${got}`
      : brief(expected, Infinity) === brief(actual, Infinity)
        ? `The output differs from ${want} in white space`
        : `The output differs from the expected ${want}`;
  return { kind: 'mismatch', span, message, expected, actual };
}

/** The failure of what was running when its process was lost. */
export function lostFailure(span: Span, lost: ChildLost, subject = 'The example'): Failure {
  return { kind: 'error', span, message: `${subject} ${lost.predicate}`, detail: lost.stderr.trim() || undefined };
}
