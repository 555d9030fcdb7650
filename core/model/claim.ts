import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';

/** What an annotated block says of one of its statements, in a comment or with an assertion. */
export interface Claim {
  readonly kind: 'value' | 'output' | 'throws' | 'assertion';
  /** From the statement to the end of what is said of it. */
  readonly span: Span;
  /** The statement, or the expression that an arrow function returns. Its offsets count in the block's source. */
  readonly subject: Span;
  /** What follows the marker, without the slashes of further lines. Empty for an assertion, or if it is to be filled in. */
  readonly want: MappedText;
  /** The comment lines right below, which may be more output or may be prose. */
  readonly below: readonly string[];
  /** How to write a further line of `want`: the file offset to align it with, and what it starts with. */
  readonly margin: {
    readonly alignWith: number;
    readonly lead: string;
    /** In place of `lead` under a line that leaves a bracket open, where no indentation need tie the lines together. */
    readonly leadInBrackets?: string | undefined;
  };
  /** Whether it has no marker, or one that prose starts with too. Then it takes more for it to fail. */
  readonly form?: 'bare' | 'weak' | undefined;
  /** The example's own variable that the statement works on. The claim may show that, and not what is returned. */
  readonly operand?: { readonly name: string; readonly role: 'receiver' | 'argument' | 'target' } | undefined;
  /** Whether an assertion checks what its function is given, so that a failure is for the caller to deal with. */
  readonly guards?: boolean | undefined;
}
