import type { Language } from './example.js';
import type { Severity } from './finding.js';
import type { RuleId } from './rule-ids.js';

export type PythonRunner = 'doctest' | 'pytest' | 'doctestplus' | 'sphinx' | 'xdoctest';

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
  readonly javascript: { readonly setup: string; readonly teardown: string };
  readonly python: {
    readonly interpreter?: string | undefined;
    readonly runner?: PythonRunner | undefined;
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
  javascript: { setup: '', teardown: '' },
  python: { setup: '', teardown: '' },
};
