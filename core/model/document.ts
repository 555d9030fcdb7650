import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';
import type { Example } from './example.js';
import type { Fault } from './fault.js';
import type { Project } from './project.js';

/** A file, saved or not. `path` is absolute and picks the host; `text` may start with a byte-order mark. */
export interface Document {
  readonly path: string;
  readonly text: string;
  /** The comments of a JavaScript host, from a caller that has parsed it already. They save a second parse. */
  readonly comments?: readonly Span[] | undefined;
}

export type HostKind = 'javascript' | 'python' | 'markdown' | 'text';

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
  /** An `attribute`'s stands below its assignment. A `variable`'s is any other string that becomes a docstring. */
  readonly owner: 'module' | 'class' | 'function' | 'attribute' | 'variable' | '__test__';
  /** Whether a function encloses the owner, which puts it out of reach of `doctest`. */
  readonly nested: boolean;
  /** The file offset of the owner's first decorator, else of its `def` or `class`. */
  readonly ownerStart: number;
  readonly raw: boolean;
  /** The opening quotes, without the prefix: one or three characters. */
  readonly quotes: string;
}
