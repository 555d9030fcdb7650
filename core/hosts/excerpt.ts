import type { Directive, Language, Passage } from '../model/index.js';
import type { MappedText } from '../text/mapped-text.js';

/** A passage as its host hands it over: cut into regions, whose examples are still to be read. */
export interface Excerpt extends Omit<Passage, 'examples' | 'faults'> {
  readonly regions: readonly Region[];
}

export interface Extraction {
  readonly excerpts: readonly Excerpt[];
  readonly whyNotRunnable?: () => string | undefined;
}

/** What the marks and options around a region say about all its examples. */
export interface Marks {
  /** Why the examples are neither checked for syntax nor run. */
  readonly skip?: string | undefined;
  /** Why they are checked but not run. */
  readonly noRun?: string | undefined;
  /** Whether the code need not be valid: the text above names a syntax error, or the page is a changelog. */
  readonly showsError?: boolean | undefined;
  /** Whether `skip` holds for the first example alone. */
  readonly skipsFirstOnly?: boolean | undefined;
  readonly flags?: Readonly<Record<string, boolean>> | undefined;
  readonly directive?: Directive | undefined;
  /** All that follows the opening fence. */
  readonly info?: string | undefined;
}

/** A part of a passage that is in one language and is read one way. */
export interface Region extends Marks {
  /**
   * - `prose`: only `>>>` marks an example.
   * - `line-comments`: so does `>`, where code and output follow it.
   * - `fence`: all of it is code or a transcript.
   * - `literal`: a block without a label or a prompt, which is Python if it parses.
   * - `example`: an `@example` body without a label, which may be anything.
   * - the others: the body of the Sphinx directive of that name.
   */
  readonly kind: 'prose' | 'line-comments' | 'fence' | 'literal' | 'example' | 'testcode' | 'testsetup' | 'testcleanup';
  readonly text: MappedText;
  readonly language: Language;
  /** Whether a `>>>` here may as well be a banner or another program's prompt. */
  readonly doubtful?: boolean | undefined;
  /** For `testcode`, the body of its `testoutput`. */
  readonly want?: MappedText | undefined;
}
