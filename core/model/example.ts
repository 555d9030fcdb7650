import type { Comment, OxcError, Program } from 'oxc-parser';
import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';
import type { Claim } from './claim.js';

export type Language = 'javascript' | 'typescript' | 'python';

export type Example = Prompt | CodeBlock;

interface ExampleBase {
  readonly language: Language;
  /** From the first prompt or line of code to the end of the expected output. */
  readonly span: Span;
  /** The code, without prompts and without a final line end. */
  readonly source: MappedText;
  /** Why it must not run, in words for the user: a skip mark, a fragment, a fault. */
  readonly skip?: string | undefined;
  /** Whether `no_run` is the only reason for `skip`, so that its code is still checked. */
  readonly noRun?: boolean | undefined;
  /** Whether it is a block that does not parse, and that neither a convention nor a small repair explains. */
  readonly notUnderstood?: boolean | undefined;
  /** Whether a fault keeps it from running, so that later examples may lack its names. Implies `skip`. */
  readonly broken: boolean;
  /** The flags that its own directives, or the options of the directive around it, turn on or off. */
  readonly flags: Readonly<Record<string, boolean>>;
}

/** Code with the output that is expected of it written underneath. */
export interface Prompt extends ExampleBase {
  readonly kind: 'prompt';
  /** `>>>`, `>`, or the Sphinx directive whose body is the code. Set-up and clean-up are not counted as examples. */
  readonly style: 'doctest' | 'repl' | 'testcode' | 'testsetup' | 'testcleanup';
  /** The span of each prompt, the first included, without the space after it. */
  readonly prompts: readonly Span[];
  /** The expected output, dedented and without a final line end. If empty, it stands at the end of the source. */
  readonly want: MappedText;
  /** The reST or MyST directive that holds it. For `testcode`, the options of its `testoutput` are merged in. */
  readonly directive?: Directive | undefined;
}

export interface Directive {
  /** Such as `doctest`, `testcode`, `doctest-requires` or `code-block`; `literal-block` stands for reST's `::`. */
  readonly name: string;
  /** What follows the name, such as Sphinx's groups. */
  readonly argument: string;
  /** Such as `skipif` and `pyversion`, without the colons. */
  readonly options: Readonly<Record<string, string>>;
}

/** Code without prompts: a fence, the body of an `@example` or of a directive, or a reST `::` block. */
export interface CodeBlock extends ExampleBase {
  readonly kind: 'block';
  /** Present if `source` is JavaScript or TypeScript and parses, apart from a top-level `return` and names declared twice. */
  readonly parsed?: Parsed | undefined;
  /** Whether `source` is only a part or a sketch of a program. It implies `skip`, but no mark says to leave it alone. */
  readonly isSketch?: boolean | undefined;
  /**
   * The block as a program that parses, for checks that look at names. That is `source` itself unless it is a sketch.
   * Absent under a skip mark, and if the block is broken or not understood.
   */
  readonly readable?: Readable | undefined;
  /** Whether nothing but the fact that it parses says that it is Python, as in a reST `::` block. */
  readonly unlabelled?: boolean | undefined;
  /** All that follows its opening fence, such as `python title="a.py"`. */
  readonly info?: string | undefined;
  /** The reST or MyST directive that holds it. */
  readonly directive?: Directive | undefined;
  /**
   * Found on first use, since they need the whole tree and the static rules do without them. No getter, because V8
   * keeps all that the getter of an object literal can reach until its next full collection.
   */
  readonly claims: () => readonly Claim[];
}

/**
 * A block as its reader takes it: without diff marks, removed lines, template tags and prose, with `standIn` for each
 * placeholder, and with each fragment inside the code that it needs. What was added maps to an empty span of the file.
 */
export interface Readable {
  readonly source: MappedText;
  readonly language: Language;
  /** The tree of `source`, unless that is Python. */
  readonly parsed?: Parsed | undefined;
}

/** The name that a `Readable` has wherever its author left one out. It is a letter that no real code uses. */
export const standIn = 'ǃ';

/** JavaScript or TypeScript, as far as it parses. */
export interface Parsed {
  readonly errors: readonly OxcError[];
  readonly comments: readonly Comment[];
  readonly program: Program;
}
