/** Findings that a project has accepted for now. They are known by their text, and so are found again after they move. */
export interface BaselineEntry {
  /** Any text, since a later release may have more rules. */
  readonly rule: string;
  /** The line of the finding, after that of its prompt if that is another, with white space folded. */
  readonly code: string;
  /** The name of its passage. It only tells apart findings whose code is the same. */
  readonly passage: string;
  readonly count: number;
}
