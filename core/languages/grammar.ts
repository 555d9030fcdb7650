import type { Lexeme } from './lexemes.js';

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

/** A place in a program where a part of one can stand. */
export interface Slot {
  /** What the part looks like, from its first token to its last. */
  readonly shape: RegExp;
  readonly before: string;
  readonly after: string;
  /** What is left out of the part, such as the owner in front of a signature. */
  readonly without?: RegExp;
  /** Whether the part only describes an interface, and uses none. */
  readonly describes?: boolean;
}

/** A call with its optional arguments in square brackets, as in `open(path[, mode])`. */
export const optionalArguments: Slot = {
  shape: /^[^(]*\([^]*?(?:[\w\]] ?\[ ?,|, ?\] ?\w)/,
  before: '',
  after: '',
  without: /[[\]]/g,
  describes: true,
};

/** What it takes to read code that is not a whole or a valid program. */
export interface PartGrammar {
  readonly language: 'javascript' | 'python';
  readonly keywords: ReadonlySet<string>;
  readonly slots: readonly Slot[];
  /** What stands between two statements that must not run together. */
  readonly separator: string;
  /** Whether a line is a command to an interactive shell of the language. */
  isCommand?(line: string): boolean;
  lexemes(code: string): Lexeme[];
  /** The first error in `code` as a module. */
  problem(code: string): SyntaxProblem | undefined;
  /** Whether `next`, which starts a line outside all brackets, belongs to the statement that has got as far as `last`. */
  continues(last: Lexeme, next: Lexeme): boolean;
}
