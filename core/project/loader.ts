import { existsSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { baselineFileName, entriesFor, readBaseline, type BaselineFile } from '../config/baseline-file.js';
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
import type { Project, Settings } from '../model/index.js';
import { findViolations, withDefaults, type Violation } from '../config/validate.js';

export interface LoadedProject {
  /** With the default settings, if there are problems. */
  readonly project: Project;
  /** The same objects for every file under one settings file, until `clear`. */
  readonly problems: readonly SettingsProblem[];
  /** For the user, if the encoding of the settings file had to be guessed. The settings hold all the same. */
  readonly doubt?: string | undefined;
  /** The baseline that holds for the file, if there is one. It is the same object for each of its files, until `clear`. */
  readonly baseline?: BaselineFile | undefined;
}

export interface ProjectLoader {
  /** The project of the file at an absolute path, which need not exist. */
  load(path: string): LoadedProject;
  /** The baseline in which the findings of a file are to be recorded. It need not exist yet. */
  baselineToWrite(path: string): BaselineFile;
  /** Forgets all that was read. Each `Settings` object is new afterwards, so caches may be keyed on them. */
  clear(): void;
}

export interface LoaderOptions {
  /** Use this file for every path, and look for no other. */
  readonly configFile?: string | undefined;
  readonly cwd?: string | undefined;
  /** What holds on top of any settings. */
  readonly overrides?: Partial<Pick<Settings, 'rules' | 'strict'>> | undefined;
}

const checkFlags: FurtherCheck = (settings, file) => findUnknownFlags(makeProject(file, settings, dirname(file), file));

export function createProjectLoader(options: LoaderOptions = {}): ProjectLoader {
  const { configFile, cwd = process.cwd(), overrides } = options;
  const overridden = (settings: Settings): Settings => ({
    ...settings,
    ...overrides,
    rules: { ...settings.rules, ...overrides?.rules },
  });
  const withOverrides = (file: SettingsFile): SettingsFile => ({ ...file, settings: overridden(file.settings) });

  function start(): Omit<ProjectLoader, 'clear'> {
    const defaults = overridden(defaultSettings);
    const settingsAbove = nearestAbove((folder) => {
      const found = settingsIn(folder);
      return found && withOverrides(found);
    });
    let named: SettingsFile | undefined;
    const settingsOf = (path: string): SettingsFile | undefined =>
      configFile === undefined
        ? settingsAbove(dirname(path))
        : (named ??= withOverrides(readNamedSettings(resolve(cwd, configFile), checkFlags)));

    const baselineIn = remembered((folder) => readBaseline(join(folder, baselineFileName)));
    const existingIn = (folder: string): BaselineFile | undefined => {
      const baseline = baselineIn(folder);
      return (baseline.source ?? baseline.problem) ? baseline : undefined;
    };
    // Without a settings file, each front end has its own idea of the root, and all must come to the same baseline.
    const baselineAbove = nearestAbove(existingIn);

    return {
      load(path) {
        const found = settingsOf(path);
        const baseline = (found && existingIn(dirname(found.file))) ?? baselineAbove(dirname(path));
        const project = found
          ? makeProject(path, found.settings, dirname(found.file), found.file)
          : makeProject(path, defaults, cwd);
        return {
          project: baseline ? { ...project, baseline: entriesFor(baseline, path) } : project,
          problems: found?.problems ?? [],
          doubt: found?.doubt,
          baseline,
        };
      },
      baselineToWrite(path) {
        const found = settingsOf(path);
        if (found) return baselineIn(dirname(found.file));
        return baselineAbove(dirname(path)) ?? baselineIn(path.startsWith(join(cwd, sep)) ? cwd : dirname(path));
      },
    };
  }

  let current = start();
  return {
    load: (path) => current.load(path),
    baselineToWrite: (path) => current.baselineToWrite(path),
    clear: () => void (current = start()),
  };
}

function remembered<Value>(compute: (folder: string) => Value): (folder: string) => Value {
  const known = new Map<string, Value>();
  return (folder) => (known.has(folder) ? known : known.set(folder, compute(folder))).get(folder) as Value;
}

/** What `find` makes of a folder, or else of the nearest one above it that has something. */
function nearestAbove<Value>(find: (folder: string) => Value | undefined): (folder: string) => Value | undefined {
  const nearest = remembered(
    (folder): Value | undefined => find(folder) ?? (dirname(folder) === folder ? undefined : nearest(dirname(folder))),
  );
  return nearest;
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
