import type { Language, Severity } from '../model.js';
import type { RuleId } from '../rules/ids.js';
import type { PythonProject } from './python-project.js';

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

/** What the surroundings of one file say about its examples. Plain data, but for `python`. */
export interface Project {
  readonly settings: Settings;
  /** The settings file, if there is one. */
  readonly settingsFile?: string | undefined;
  /** What paths and imports in the settings are relative to: the folder of the settings file, else the working one. */
  readonly root: string;
  /** The conventions of the Python project around the file. It reads the disk on the first call. */
  python(): PythonProject;
}
