import type { Language } from './example.js';
import type { Severity } from './finding.js';
import type { PythonRunner } from './python-runner.js';
import type { RuleId } from './rule-ids.js';

/** Validated settings, with defaults filled in. */
export interface Settings {
  readonly exclude: readonly string[];
  /** Only the rules that the user set. */
  readonly rules: Readonly<Partial<Record<RuleId, Severity | 'off'>>>;
  readonly flags: readonly string[];
  readonly customFlags: readonly string[];
  readonly language?: Language | undefined;
  /** Milliseconds for each example. */
  readonly timeout: number;
  /** Installed packages that count as the project's own. */
  readonly packages: readonly string[];
  /** Whether what was not checked is a finding. */
  readonly strict: boolean;
  /** The time zone of a run. Unset, a result that depends on it varies. */
  readonly timeZone?: string | undefined;
  /** Further words that mark a fence to be skipped. */
  readonly skipWords: readonly string[];
  readonly javascript: {
    readonly setup: string;
    readonly teardown: string;
    /** The moment at which the clock of a run stands, in ISO 8601. Unset, a result that depends on it varies. */
    readonly clock?: string | undefined;
    readonly run: 'claims' | 'all';
  };
  readonly python: {
    readonly interpreter?: string | undefined;
    readonly runner?: PythonRunner | undefined;
    readonly collect: 'all' | 'runner';
    readonly setup: string;
    readonly teardown: string;
  };
}

export const defaultSettings: Settings = {
  exclude: [],
  rules: {},
  flags: [],
  customFlags: [],
  timeout: 10_000,
  packages: [],
  strict: false,
  skipWords: [],
  javascript: { setup: '', teardown: '', run: 'claims' },
  python: { collect: 'all', setup: '', teardown: '' },
};
