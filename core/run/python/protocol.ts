// The messages between this folder and the child in `children/python`. `protocol.py` repeats the types of the requests.
import type { Tolerance } from '../../compare/python-numbers.js';
import type { PythonRunner } from '../../model/python-runner.js';
import type { Condition } from '../../project/runners/runner.js';

/** A statement of a plain block that the child has to watch. */
export interface ClaimRequest {
  /** Where the statement starts in its block, from 1. */
  readonly line: number;
  readonly isAssertion: boolean;
  /** Python literals, any of which the value may equal. */
  readonly literals: readonly string[];
  /** The name of the exception that it expects. The block goes on after any. */
  readonly raises: string | null;
}

export interface StepRequest {
  /** Unique in its file. */
  readonly id: number;
  /** A scope ends when its set-up fails. Its clean-up runs however it ends. `context` runs only for its effect. */
  readonly role: 'example' | 'context' | 'setup' | 'cleanup';
  /**
   * `single` and `exec` are as for Python's `compile`. `each` takes any statements, each as if under a prompt of its
   * own. `loose` is xdoctest's: any statements, with the last value kept apart from what is printed. `block` is a
   * module with `claims`.
   */
  readonly mode: 'single' | 'exec' | 'each' | 'loose' | 'block';
  readonly source: string;
  readonly want: string;
  readonly claims: readonly ClaimRequest[];
  /** Where the code stands, for stacks. */
  readonly file: string;
  readonly line: number;
  /** What follows `doctest` in the name that it is compiled under, if the runner has a way of its own. */
  readonly label: string | null;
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
  /** Whether it starts without the names of its module. */
  readonly isProgram: boolean;
  /** The fixtures of pytest that it gets as names. */
  readonly fixtures: readonly string[];
  /** The lines of examples that must not run, also where Sybil would run them. */
  readonly omitted: readonly number[];
  readonly steps: readonly StepRequest[];
}

/** A file that holds a runner's context, and the way to import it. */
export interface Harness {
  readonly path: string;
  readonly module: string;
  readonly importRoot: string;
}

export interface Request {
  readonly path: string;
  /** The source of a module, or of a page for Sybil, with LF for every line end. */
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
  readonly harnesses: readonly Harness[];
  /** Whether they run inside a session of pytest, if the interpreter has it. */
  readonly inPytest: boolean;
  /** Whether the examples would fail without the fixtures of pytest. */
  readonly needsPytest: boolean;
  readonly sphinxConf: string | null;
  /** The flags that hold unless pytest or `conf.py` gives others, and those that hold on top of either. */
  readonly defaultFlags: readonly string[];
  readonly addedFlags: readonly string[];
  /** Installed packages that count as the project's own. */
  readonly packages: readonly string[];
  readonly maxOutput: number;
  readonly showsValues: boolean;
  /** Null for a true run. A number picks how the clock and chance are changed, to see what depends on them. */
  readonly probe: number | null;
  /** Whether a process that has run another file's examples, or holds another package, must decline. */
  readonly alone: boolean;
  readonly scopes: readonly ScopeRequest[];
}

/** Something that an example needs, and that is not here. */
export interface Lack {
  readonly kind: 'name' | 'file' | 'package' | 'server' | 'input' | 'variable' | 'syntax' | 'placeholder';
  readonly subject: string;
  /** Whether the example's own code asked for it. */
  readonly isOwn: boolean;
  /** For a name, a defined one that differs from it by a slip. */
  readonly near: string | null;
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
  readonly lack: Lack | null;
  /** Whether it shows that code is missing or misused, and not that the code refused its input. */
  readonly isDefect: boolean;
}

/** One time that the statement of a claim ran. */
export interface Observation {
  readonly printed: string;
  /** All that was printed since the claim before, `printed` included. */
  readonly sinceLast: string;
  /** For an assertion, the left side of its comparison. */
  readonly value: { readonly repr: string; readonly str: string; readonly isText: boolean } | null;
  /** Whether the value equals one of the claim's `literals`. */
  readonly isEqual: boolean;
  /** A failed assertion, or an exception where the claim expects one. */
  readonly error: Raised | null;
}

/** What a result may depend on besides the code. */
export type Source = 'clock' | 'zone' | 'chance' | 'hash';

export interface Ran {
  readonly type: 'ran';
  readonly step: number;
  readonly printed: string;
  /** The `repr` of the last value, in the mode `loose`. */
  readonly value: string | null;
  readonly error: Raised | null;
  /** In a plain block, the line of the outermost statement that raised `error`. */
  readonly stoppedAt: number | null;
  /** For each of the step's claims. */
  readonly observations: readonly (readonly Observation[])[];
  /** On request, the first and last line of statements without a claim, and the `repr` of what they came to. */
  readonly values: readonly (readonly [number, number, string])[];
  /** In the first probe, what its code has touched. */
  readonly sources: readonly Source[];
  /** In the first probe, whether it has started another program. */
  readonly startsProgram: boolean;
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
  /** The context that the runner gives its examples could not be had. */
  | { readonly type: 'lacking'; readonly scope: number | null; readonly reason: string }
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
