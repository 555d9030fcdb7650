import type { Edit } from '../text/edits.js';
import type { Span } from '../text/span.js';

export type FaultKind =
  | 'no-space'
  | 'odd-space'
  | 'wildcard-after-source'
  | 'prompt-length'
  | 'misaligned-prompt'
  | 'outdented-output'
  | 'indented-code'
  | 'unknown-flag'
  | 'unsigned-flag'
  | 'miscased-flag'
  | 'comment-after-directive'
  | 'directive-without-code'
  | 'fence-word'
  | 'unparsable'
  | 'typo'
  | 'open-fence'
  | 'unreadable-claim'
  | 'not-understood'
  | 'missing-continuation'
  | 'prompt-in-statement'
  | 'second-statement'
  | 'traceback-header'
  | 'group-header'
  | 'no-exception-line'
  | 'blankline'
  | 'fence-in-output'
  | 'escape';

/** What a parser met and read past. The rule that owns its kind puts it into words. */
export interface Fault {
  readonly kind: FaultKind;
  readonly span: Span;
  /** The text at fault, or a parser's own message. */
  readonly subject?: string | undefined;
  /** What the author probably meant in place of `subject`. */
  readonly meant?: string | undefined;
  readonly repair?: readonly Edit[] | undefined;
  /** Whether `repair` is beyond doubt. */
  readonly certain?: boolean | undefined;
  /** The repair for the other way to read it. */
  readonly alternative?: readonly Edit[] | undefined;
}
