import type { Flags } from '../compare/flags.js';
import type { Analysis, Claim, Example, Failure, Result, Verdict } from '../model/index.js';
import type { Slot } from './pool.js';

/** What a language says of one counted example. The runner makes a `Result` of it. */
export interface Outcome extends Pick<Result, 'withheld' | 'reached' | 'values'> {
  readonly example: Example;
  /** Which of a block's claims it speaks of. */
  readonly claim?: Claim | undefined;
  readonly verdict: Verdict;
  readonly reason?: string | undefined;
  /** A mismatch without `detail` gets a diff, if its flags or its length ask for one. */
  readonly failure?: Failure | undefined;
  /** The flags in force, which steer the report. */
  readonly flags?: Flags | undefined;
  /**
   * Expected text that would match what happened, as `want.text` or the claim should read back: no margin, no escape
   * for the host, no final line end. It becomes `Result.update` if the host can hold it.
   */
  readonly accept?: string | undefined;
  /** The same for an error under an example that shows no result. Only an editor offers it, as `Result.fill`. */
  readonly fill?: string | undefined;
}

export interface Job {
  readonly analysis: Analysis;
  /** The only passage that matters, if there is one. Outcomes of other passages are dropped. */
  readonly passage: number | undefined;
  readonly slot: Slot;
  /** Whether to report `values`. */
  readonly showsValues: boolean;
  /** An example that is never reported counts as skipped. Of two reports on one example, the later holds. */
  report(this: void, outcome: Outcome): void;
}

/** Runs the examples of one language, and ignores the others: a Markdown file may hold both. */
export interface LanguageRunner {
  /** Called only if the document may run and has an example of the language without `skip`. */
  run(job: Job): Promise<void>;
  /** The passage as a program, with its prose and expected output as comments. */
  toScript(analysis: Analysis, passage: number): string;
  /** Runs the passage under a debugger on the user's terminal, and resolves to the exit code. */
  debug(analysis: Analysis, passage: number): Promise<number>;
}
