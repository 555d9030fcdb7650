// The messages between this folder and the child in `children/python`. `protocol.py` repeats the types of the requests.
import type { Tolerance } from '../../compare/python-numbers.js';
import type { PythonRunner } from '../../model/python-runner.js';
import type { Condition } from '../../project/runners/runner.js';

export interface StepRequest {
  /** Unique in its file. */
  readonly id: number;
  /** A scope ends when its set-up fails. Its clean-up runs however it ends. */
  readonly role: 'example' | 'setup' | 'cleanup';
  /**
   * `single` and `exec` are as for Python's `compile`. `each` takes any statements, each as if under a prompt of its
   * own. `loose` is xdoctest's: any statements, with the last value kept apart from what is printed.
   */
  readonly mode: 'single' | 'exec' | 'each' | 'loose';
  readonly source: string;
  readonly want: string;
  /** Where the code stands, for stacks. */
  readonly file: string;
  readonly line: number;
  readonly flags: Readonly<Record<string, boolean>>;
  readonly conditions: readonly Condition[];
}

/** Steps that share their names. */
export interface ScopeRequest {
  readonly id: number;
  /** The docstring's owner within its module, or Sphinx's group. */
  readonly name: string;
  /** Text that a docstring of the loaded module must hold for the scope to run. Null if it runs in any case. */
  readonly marks: readonly string[] | null;
  readonly steps: readonly StepRequest[];
}

export interface Request {
  readonly path: string;
  /** The module's source, with LF for every line end. */
  readonly text: string;
  /** The dotted name. Null for a page. */
  readonly module: string | null;
  /** The folder that holds the first part of that name. */
  readonly importRoot: string;
  /** Folders for the start of `sys.path`, and for its end. */
  readonly firstPaths: readonly string[];
  readonly lastPaths: readonly string[];
  /** Files whose change makes a warm process useless, besides the modules that it has imported. */
  readonly watch: readonly string[];
  readonly runner: PythonRunner;
  /** Whether the examples would fail without the fixtures of pytest. */
  readonly needsPytest: boolean;
  readonly sphinxConf: string | null;
  /** The flags that hold unless pytest or `conf.py` gives others, and those that hold on top of either. */
  readonly defaultFlags: readonly string[];
  readonly addedFlags: readonly string[];
  readonly maxOutput: number;
  /** Whether a process that has run another file's examples, or holds another package, must decline. */
  readonly alone: boolean;
  readonly scopes: readonly ScopeRequest[];
}

export interface Raised {
  /** As the last lines of a traceback: the type, the message and any notes. */
  readonly message: string;
  /** The last note alone, which is all that xdoctest and the `doctest` of some versions compare. */
  readonly lastPart: string;
  /** Whether this interpreter's `doctest` is such a version. */
  readonly comparesLastPart: boolean;
  readonly stack: string;
  /** The line of the file itself at which it was raised. */
  readonly line: number | null;
  readonly doesNotParse: boolean;
}

export interface Ran {
  readonly type: 'ran';
  readonly step: number;
  readonly printed: string;
  /** The `repr` of the last value, in the mode `loose`. */
  readonly value: string | null;
  readonly error: Raised | null;
  readonly flooded: boolean;
  /** What a comparison that the project has put in place of that of `doctest` says. Null if there is none. */
  readonly accepted: boolean | null;
  /** Whether the child waits for `{ stop: boolean }`. */
  readonly waits: boolean;
}

/** What is about to run. It is to blame if the process hangs or dies before the next of these. */
export type Begin = { readonly type: 'begin' } & (
  | { readonly what: 'start' | 'exit' }
  | { readonly what: 'load'; /** Whether `alone` would have been declined. */ readonly used: boolean }
  | { readonly what: 'fixtures' | 'scope'; readonly scope: number }
  | { readonly what: 'step'; readonly scope: number; readonly step: number }
);

export type Event =
  | Begin
  | Ran
  | { readonly type: 'configured'; readonly flags: readonly string[]; readonly tolerance: Tolerance | null }
  /** A step is left out. */
  | { readonly type: 'unmet'; readonly step: number; readonly reason: string }
  /** What is left of a scope, or with null of the file, is left out. */
  | { readonly type: 'skipped'; readonly scope: number | null; readonly reason: string }
  /** Code that is no step's raised an exception. */
  | { readonly type: 'failed'; readonly scope: number | null; readonly subject: string; readonly error: Raised }
  /** The request has to be sent again: to a new process, if this one `ends`. */
  | { readonly type: 'declined'; readonly ends: boolean }
  /** No example can run. The message is for the user. */
  | { readonly type: 'refused'; readonly message: string }
  | { readonly type: 'done' };
