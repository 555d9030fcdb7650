import type { PythonRunner, Settings } from './settings.js';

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

export interface PythonProject {
  readonly runner: PythonRunner;
  /** Flags that a directive may name, beyond those of `doctest` and `customFlags`. */
  readonly extraFlags: readonly string[];
  /** Whether something that cannot be read as text, such as `doctest_namespace`, may supply names to examples. */
  readonly suppliesNames: boolean;
}
