/** Why code does not parse. The offsets count in the code. */
export interface SyntaxProblem {
  readonly message: string;
  readonly start: number;
  readonly end: number;
}

/** What the prompt parser needs to know of a language. */
export interface Syntax {
  readonly comment: '#' | '//';
  /** Checks code that may hold any number of statements. */
  check(code: string): SyntaxProblem | undefined;
  /** The 0-based lines of valid code on which a statement starts that one prompt cannot take as well. */
  extraStatements(code: string): number[];
  /** How many lines the first statement takes, judged by brackets and layout. Undefined if it does not end. */
  firstStatementLines(code: string): number | undefined;
  /** Whether `line` can only be a further part of the valid statement `code`. */
  continues(code: string, line: string): boolean;
}
