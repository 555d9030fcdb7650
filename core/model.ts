import type { Project } from './config/settings.js';
import type { Claim } from './examples/claims.js';
import type { Fault } from './examples/faults.js';
import type { Parsed } from './languages/javascript/oxc.js';
import type { RuleId } from './rules/ids.js';
import type { Fix } from './text/edits.js';
import type { MappedText } from './text/mapped-text.js';
import type { Span } from './text/span.js';

/** A file, saved or not. `path` is absolute and picks the host; `text` may start with a byte-order mark. */
export interface Document {
  readonly path: string;
  readonly text: string;
  /** The comments of a JavaScript host, from a caller that has parsed it already. They save a second parse. */
  readonly comments?: readonly Span[] | undefined;
}

export type HostKind = 'javascript' | 'python' | 'markdown' | 'text';
export type Language = 'javascript' | 'typescript' | 'python';

/** All that is known of a document without running it. */
export interface Analysis extends Document {
  readonly host: HostKind;
  readonly project: Project;
  /** The passages that hold an example or a fault, in file order. */
  readonly passages: readonly Passage[];
  /** Why no example of the file may run (a declaration file, a JS host that does not parse), if so. It may take a parse. */
  readonly whyNotRunnable: () => string | undefined;
}

/** One doc comment, docstring or Markdown code block, or a whole text file. */
export interface Passage {
  readonly kind: 'block-comment' | 'line-comments' | 'docstring' | 'code-block' | 'text';
  /** With its delimiters. */
  readonly span: Span;
  /** What it documents: `add`, `Box.size`, `__test__.more`, a Markdown heading. Empty if that is the whole file. */
  readonly name: string;
  /** The doc text as its reader sees it: margins gone, escapes decoded, and LF for every line end. */
  readonly content: MappedText;
  /** For a docstring, how it is written and whose it is. */
  readonly docstring?: Docstring | undefined;
  readonly examples: readonly Example[];
  readonly faults: readonly Fault[];
}

export interface Docstring {
  readonly owner: 'module' | 'class' | 'function' | '__test__';
  /** Whether a function encloses the owner, which puts it out of reach of `doctest`. */
  readonly nested: boolean;
  /** The file offset of the owner's first decorator, else of its `def` or `class`. */
  readonly ownerStart: number;
  readonly raw: boolean;
  /** The opening quotes, without the prefix: one or three characters. */
  readonly quotes: string;
}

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

/** Annotated JavaScript or TypeScript: an `@example` body or a fence. */
export interface CodeBlock extends ExampleBase {
  readonly kind: 'block';
  /** Present if `source` parses as a module, apart from a top-level `return` and names declared twice. */
  readonly parsed?: Parsed | undefined;
  /**
   * Found on first use, since they need the whole tree and the static rules do without them. No getter, because V8
   * keeps all that the getter of an object literal can reach until its next full collection.
   */
  readonly claims: () => readonly Claim[];
}

export type Verdict = 'passed' | 'failed' | 'skipped' | 'unchecked';

/** What a run says of one example: a prompt, a claim, or a block without a claim. Plain JSON data. */
export interface Result {
  /** The index of its passage in `Analysis.passages`. */
  readonly passage: number;
  readonly span: Span;
  readonly verdict: Verdict;
  /** Why it was skipped or left unchecked. */
  readonly reason?: string | undefined;
  /** What to report. A failed example may have none, when another one already reports the cause. */
  readonly failure?: Failure | undefined;
  /** Writes the actual output over the stale one, or under an example that has none. The example then passes. */
  readonly update?: Fix | undefined;
}

export interface Failure {
  readonly kind: 'mismatch' | 'error';
  /** Where to report it. */
  readonly span: Span;
  /** One line. */
  readonly message: string;
  readonly expected?: string | undefined;
  readonly actual?: string | undefined;
  /** More lines for the reader: a diff or a stack. */
  readonly detail?: string | undefined;
}

export type Severity = 'error' | 'warn';

export interface Finding {
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly span: Span;
  readonly message: string;
  readonly expected?: string | undefined;
  readonly actual?: string | undefined;
  readonly detail?: string | undefined;
  /** Safe to apply without asking. */
  readonly fix?: Fix | undefined;
  /** Each needs a person's choice. */
  readonly suggestions?: readonly Fix[] | undefined;
  /** Accepts the actual output. Applied only on an explicit request. */
  readonly update?: Fix | undefined;
}

export interface Summary {
  readonly examples: number;
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly unchecked: number;
}
