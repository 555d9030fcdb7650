// What the runner and its child process say to each other, as lines of JSON.
import type { Expectation } from '../../compare/expectation.js';
import type { Judgement } from '../../compare/judge.js';

/** The name by which instrumented code reaches the `Probe` of its task. */
export const probe = '$doctest';

/** A function that evaluates code where it stands, and brings no name of its own into scope. */
export const evaluatorCode = 'function () { return eval(arguments[0]); }';

/** The request to run the examples of one file. */
export interface Plan {
  readonly path: string;
  /** Absent for a document, which is no module. */
  readonly host: Host | undefined;
  /** A file in the folder that the imports of `setup` and `teardown` are relative to. */
  readonly settingsPath: string;
  /** What `setup` imports. It loads before the host, so that a cycle is entered where the library's users enter it. */
  readonly preload: readonly string[];
  /** The entries of the project's packages. One is loaded only for a name that nothing else gives. */
  readonly entries: readonly Entry[];
  readonly scopes: readonly ScopePlan[];
  readonly timeout: number;
  readonly conditions: Conditions;
}

export interface Entry {
  readonly path: string;
  /** The package's name as an identifier, which stands for its default export or else for all of it. */
  readonly name: string | undefined;
}

/** What a result may depend on besides the code. */
export type Source = 'clock' | 'zone' | 'chance' | 'timer';

/** How the surroundings of a run differ from the machine's. */
export interface Conditions {
  readonly timeZone?: string | undefined;
  /** The moment at which the clock stands. */
  readonly clock?: string | undefined;
  readonly trial?: Trial | undefined;
  /** Members of built-in objects, such as `Set.union`, whose use is to be noticed if this Node lacks them. */
  readonly traps?: readonly string[] | undefined;
}

/** Other values for the sources that no setting pins. In a trial, every use of one is noticed. */
export interface Trial {
  readonly timeZone: string;
  /** A moment, or so many days from the last date that the code spelt out. */
  readonly clock: string | number;
  /** Where the first draws of each statement fall. */
  readonly chance: 'low' | 'high' | 'anywhere';
}

/** What the process noticed on the way to a failure. */
export interface Noticed {
  /** The sources that a trial saw in use, by the statement, by its scope, and since the module began to load. */
  readonly sources?: Readonly<Record<'statement' | 'scope' | 'file', readonly Source[]>> | undefined;
  /** Whether its scope spelt out a date, in a trial that shifts the clock. */
  readonly namesDate?: boolean | undefined;
  /** The actual text, with each instant as the clock on the wall shows it. */
  readonly wallClock?: string | undefined;
  /** The traps that its scope ran into. */
  readonly trapped?: readonly string[] | undefined;
  /** Globals of browsers that this Node has in part, and that nothing has replaced. */
  readonly stubs: readonly string[];
}

/** The names that a module exports, and those of its default export. */
export interface Offer {
  readonly path: string;
  readonly named: readonly string[];
  readonly ofDefault: readonly string[];
}

export interface Host {
  /** The file of the plan, or the module that it describes if it holds only declarations. */
  readonly path: string;
  readonly text: string;
  /** The offset in the body of a wrapper, such as a UMD factory, whose names the examples see too. */
  readonly wrapper: number | undefined;
  /** Imports that examples use. Stripping types deletes those that the module itself has no use for. */
  readonly imports: readonly { readonly local: string; readonly imported: string; readonly specifier: string }[];
  /** The name that the default export goes by if it has none of its own. */
  readonly defaultName: string;
}

export interface ScopePlan {
  /** The names that the examples use. Those that the module lacks are looked for among its exports. */
  readonly mentions: readonly string[];
  /** Those of them that no example of the scope declares, nor the set-up. */
  readonly undeclared: readonly string[];
  /** The names of the namespaces around the comment, from the outside in. */
  readonly namespaces: readonly string[];
  /** Names that are assigned without a declaration. */
  readonly implicit: readonly string[];
  /** Names that a function uses before a later example declares them. */
  readonly forward: readonly string[];
  /** Names that mean the global, if there is one: `isNaN` beside `_.isNaN` is not the module's function. */
  readonly contrasted: readonly string[];
  /** Whether Node's own modules need no import, as at its prompt. */
  readonly builtins: boolean;
  readonly tasks: readonly Task[];
}

/** One prompt or block, or the code of `setup` or `teardown`. */
export interface Task {
  readonly id: number;
  readonly role: 'prompt' | 'block' | 'setup' | 'teardown';
  /** Each runs inside the scope of the one before. A block has several if it declares a name twice. */
  readonly steps: readonly Step[];
  /** One for a prompt, and one for each claim of a block. */
  readonly checks: readonly Expectation[];
  /** The offsets of the statements under a remark, which may say that time has passed. A trial lets it pass. */
  readonly pauses: readonly number[];
  readonly failFast: boolean;
}

export interface Step {
  readonly code: string;
  readonly typescript: boolean;
  readonly strict: boolean;
  /** Whether it declares a name, so that later steps must run inside it. */
  readonly declares: boolean;
  /** Variables that it declares again with `var`, and that keep their value. */
  readonly carried: readonly string[];
}

/** A place in a stack: in a file, or in the code of a step. Lines and columns start at 1. */
export type Frame = { readonly name: string; readonly line: number; readonly column: number } & (
  { readonly path: string } | { readonly task: number; readonly step: number }
);

export interface Thrown {
  /** Such as `TypeError: m`. */
  readonly description: string;
  readonly frames: readonly Frame[];
  /** The name that a ReferenceError of the example's own code is about. */
  readonly unknownName?: string | undefined;
  /** A package that the example imports, and that is not installed. */
  readonly unknownPackage?: string | undefined;
  /** A relative import of the example's that leads nowhere. */
  readonly unknownFile?: string | undefined;
  readonly isAssertion: boolean;
  /** Whether a module threw it while it loaded. */
  readonly isOnLoad: boolean;
  /** What keeps a module from loading, if it is no fault in its code. */
  readonly obstacle?: { readonly kind: 'build' | 'package'; readonly what: string } | undefined;
  /** What the system said, in the error or in one of its causes: `ENOTFOUND`, or `ENOENT` with a path. */
  readonly system?: { readonly code: string; readonly path?: string | undefined } | undefined;
}

export type Event =
  /** A task starts, or reaches the statement at an offset of its source. What `loads` a module gets more time. */
  | { readonly type: 'at'; readonly task: number; readonly offset: number; readonly loads?: boolean }
  | {
      readonly type: 'judged';
      readonly task: number;
      readonly check: number;
      readonly judgement: Judgement;
      readonly noticed?: Noticed;
    }
  /** With `isLate`, it came from a callback or a promise that nothing awaited, and `offset` is not its cause. */
  | {
      readonly type: 'threw';
      readonly task: number;
      readonly offset: number;
      readonly isLate: boolean;
      /** Whether the block goes on with its next statement. */
      readonly goesOn?: boolean;
      readonly thrown: Thrown;
      readonly noticed?: Noticed;
    }
  /** The scope of a task uses names that nothing gives. `thrown` is why an entry of the package did not load. */
  | {
      readonly type: 'lacking';
      readonly task: number;
      readonly names: readonly string[];
      readonly offers: readonly Offer[];
      readonly thrown?: Thrown | undefined;
    }
  /** What a statement without a claim came to. Its offsets count as those of `at` do. */
  | {
      readonly type: 'value';
      readonly task: number;
      readonly start: number;
      readonly end: number;
      readonly text: string;
    }
  | { readonly type: 'ended'; readonly task: number }
  | { readonly type: 'unloadable'; readonly thrown: Thrown }
  | { readonly type: 'flood' }
  /** With `reusable` off, the examples left something behind that only the end of the process removes. */
  | { readonly type: 'done'; readonly reusable: boolean };

/** What a child under the debugger reads from the file that its argument names. */
export interface DebugRequest {
  readonly plan: Plan;
  /** The tasks to stop before. */
  readonly stops: readonly number[];
}
