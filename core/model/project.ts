import type { BaselineEntry } from './baseline.js';
import type { PythonProject } from './python-runner.js';
import type { Settings } from './settings.js';

/** What the surroundings of one file say about its examples. Plain data, but for `python`. */
export interface Project {
  readonly settings: Settings;
  /** The settings file, if there is one. */
  readonly settingsFile?: string | undefined;
  /** What paths and imports in the settings are relative to: the folder of the settings file, else the working one. */
  readonly root: string;
  /** The findings of the file that are not to be reported. */
  readonly baseline?: readonly BaselineEntry[] | undefined;
  /** The conventions of the Python project around the file. It reads the disk on the first call. */
  python(): PythonProject;
}
