import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';

/** What an annotated block says of one of its statements, in a comment or with an assertion. */
export interface Claim {
  readonly kind: 'value' | 'output' | 'throws' | 'assertion';
  /** From the statement to the end of what is said of it. */
  readonly span: Span;
  /** The statement, or the expression that an arrow function returns. Its offsets count in the block's source. */
  readonly subject: Span;
  /** What follows the marker, without the slashes of further lines. Empty for an assertion. */
  readonly want: MappedText;
  /** The comment lines right below, which may be more output or may be prose. */
  readonly below: readonly string[];
  /** How to write a further line of `want`: the file offset to align it with, and what it starts with. */
  readonly margin: { readonly alignWith: number; readonly lead: string };
}
