import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { SettingsError, type SettingsProblem } from '../config/problem.js';
import { findUnknownFlags, makeProject } from './project.js';
import {
  readNamedSettings,
  readSettings,
  settingsFileNames,
  type FurtherCheck,
  type SettingsFile,
} from '../config/settings-file.js';
import { defaultSettings } from '../model/settings.js';
import type { Project } from '../model/index.js';
import { findViolations, withDefaults, type Violation } from '../config/validate.js';

export interface LoadedProject {
  /** With the default settings, if there are problems. */
  readonly project: Project;
  /** The same objects for every file under one settings file, until `clear`. */
  readonly problems: readonly SettingsProblem[];
  /** For the user, if the encoding of the settings file had to be guessed. The settings hold all the same. */
  readonly doubt?: string | undefined;
}

export interface ProjectLoader {
  /** The project of the file at an absolute path, which need not exist. */
  load(path: string): LoadedProject;
  /** Forgets all that was read. Each `Settings` object is new afterwards, so caches may be keyed on them. */
  clear(): void;
}

export interface LoaderOptions {
  /** Use this file for every path, and look for no other. */
  readonly configFile?: string | undefined;
  readonly cwd?: string | undefined;
}

const checkFlags: FurtherCheck = (settings, file) => findUnknownFlags(makeProject(file, settings, dirname(file), file));

export function createProjectLoader({ configFile, cwd = process.cwd() }: LoaderOptions = {}): ProjectLoader {
  const byFolder = new Map<string, SettingsFile | undefined>();
  let named: SettingsFile | undefined;
  let defaults = { ...defaultSettings };

  function nearestAbove(folder: string): SettingsFile | undefined {
    if (!byFolder.has(folder)) {
      const parent = dirname(folder);
      byFolder.set(folder, settingsIn(folder) ?? (parent === folder ? undefined : nearestAbove(parent)));
    }
    return byFolder.get(folder);
  }

  return {
    load(path) {
      const found =
        configFile === undefined
          ? nearestAbove(dirname(path))
          : (named ??= readNamedSettings(resolve(cwd, configFile), checkFlags));
      if (!found) return { project: makeProject(path, defaults, cwd), problems: [] };
      const { file, settings, problems, doubt } = found;
      return { project: makeProject(path, settings, dirname(file), file), problems, doubt };
    },
    clear() {
      byFolder.clear();
      named = undefined;
      defaults = { ...defaultSettings };
    },
  };
}

/** The project of the file at `path` under settings that a program hands in. Throws `SettingsError`. */
export function projectFrom(raw: unknown, root: string, path: string): Project {
  reject(findViolations(raw));
  const project = makeProject(path, withDefaults(raw), root);
  reject(findUnknownFlags(project));
  return project;
}

function reject(violations: readonly Violation[]): void {
  if (violations.length > 0) throw new SettingsError(violations.map(({ message }) => message).join('\n'));
}

/** Where file names ignore case, an upper-case extension is found anyway. Linux must come to the same settings. */
const spellings = settingsFileNames.flatMap((name) => [name, name.replace(/\w+$/, (end) => end.toUpperCase())]);

function settingsIn(folder: string): SettingsFile | undefined {
  for (const name of spellings) {
    const file = join(folder, name);
    const found = existsSync(file) ? readSettings(file, checkFlags) : undefined;
    if (found) return found;
  }
  return undefined;
}
