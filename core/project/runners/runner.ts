import type { Directive, Example, Passage, PythonRunner } from '../../model/index.js';
import type { PythonFolder, SourceFile } from './folder.js';

/** A file, and the text around it that may tell how its examples are tested. */
export interface Place {
  readonly path: string;
  /** Whether its examples are in docstrings. Any other file is a page. */
  readonly isModule: boolean;
  /** The file's folder and those above it, nearest first. */
  readonly folders: readonly PythonFolder[];
  /** The top folder of its project. */
  readonly root: string;
  /** The project's Python files that drive a runner: `conftest.py`, test modules and scripts. */
  harnesses(): readonly SourceFile[];
}

/** Something that only the interpreter can tell, and without which an example is skipped. */
export interface Condition {
  readonly kind: 'skipif' | 'pyversion' | 'requirement' | 'xdoctest' | 'bare-block' | 'public-api';
  readonly text: string;
}

/** What a runner's own conventions say of one example. */
export interface Conventions {
  readonly skip?: string | undefined;
  readonly flags?: Readonly<Record<string, boolean>>;
  readonly conditions?: readonly Condition[];
  /** The scopes that it runs in, where those are not simply its docstring or page. `*` stands for all of them. */
  readonly groups?: readonly string[];
  /** Its number in the `<doctest …>` that it is compiled under, if the runner counts in a way of its own. */
  readonly number?: number;
  /** Why its output is not compared. */
  readonly unchecked?: string | undefined;
  /** The fixtures of pytest that it gets as names. */
  readonly fixtures?: readonly string[];
  /** Whether the runner lets it fail. */
  readonly mayFail?: boolean;
}

/** The Python examples of a docstring, or of a whole page. */
export interface Sheet {
  readonly place: Place;
  /** The text of the file. */
  readonly text: string;
  /** Undefined for a page. */
  readonly docstring: Passage | undefined;
  readonly examples: readonly SheetExample[];
}

export interface SheetExample {
  readonly example: Example;
  readonly passage: Passage;
  /** The reST or MyST directive around it, also in a docstring whose markup was not read. */
  readonly directive: Directive | undefined;
}

/** All that is known of one runner without executing it. */
export interface Runner {
  readonly name: PythonRunner;
  /** The flags that it adds to those of `doctest`. */
  readonly flags?: readonly string[];
  /** What shows it in a folder's configuration, scripts or `conftest.py`. Of the runners with one, a folder has one. */
  readonly sign?: RegExp;
  /** Counts only where no runner's `sign` shows. */
  readonly weakSign?: RegExp;
  /** Whether the project uses it, for a runner that needs no `sign`. */
  isUsed?(place: Place): boolean;
  /** Whether its examples run inside a session of pytest. */
  readonly inPytest?: boolean;
  /** Whether it runs the prompts of the file. */
  collectsPrompts?(place: Place): boolean;
  /** Whether it runs the plain blocks of the file. */
  collectsBlocks?(place: Place): boolean;
  /** The flags that are on, as far as text can tell. */
  defaultFlags?(place: Place): readonly string[];
  /** Whether it gives examples names that cannot be read as text. */
  suppliesNames?(place: Place): boolean;
  /** The files that a run has to load for the runner's context. */
  harnesses?(place: Place): readonly SourceFile[];
  /** Reads its marks. The answer has one item for each example. */
  marks?(sheet: Sheet): Conventions[];
}
