import type { Span } from '../text/span.js';
import type { Analysis } from './document.js';

/** A use of something that the text of the project shows not to exist. */
export interface MissingApi {
  /** Where it is reported. */
  readonly span: Span;
  /** What is missing, and from what. It has no final full stop, and does not suggest anything. */
  readonly message: string;
  /** The nearest real name, and every use in the file's examples that it would replace, `span` included. */
  readonly meant?: { readonly name: string; readonly uses: readonly Span[] } | undefined;
}

export interface ApiCheck {
  readonly missing: readonly MissingApi[];
  /** Why something could not be looked up, such as a module that does not parse. One sentence each. */
  readonly open: readonly string[];
}

/** What a name in an example refers to. */
export interface Referent {
  /** The name, in the file of the example. */
  readonly span: Span;
  /** Where it is defined. The span counts in `text`, which is that file as it was read. */
  readonly definitions: readonly { readonly path: string; readonly text: string; readonly span: Span }[];
  /** Code in the example's language. */
  readonly signature: string;
  /** The first paragraph of its documentation, as plain text. */
  readonly summary?: string | undefined;
}

export interface Candidate {
  readonly name: string;
  readonly kind: 'module' | 'class' | 'function' | 'method' | 'property' | 'variable' | 'type' | 'keyword';
  readonly signature?: string | undefined;
}

/** The one answer, for a language, to what the names in its examples refer to. Offsets count in the file. */
export interface Symbols {
  /** @param isReached whether a run got past the code at a place, which then need not be looked up */
  checkApi(analysis: Analysis, isReached: (span: Span) => boolean): ApiCheck;
  referentAt(analysis: Analysis, offset: number): Referent | undefined;
  /** The project's names and members that could be written at a place in an example, which need not parse. */
  candidatesAt(analysis: Analysis, offset: number): readonly Candidate[];
}
