import { accessSync, constants, existsSync, lstatSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { attempt } from '../../attempt.js';
import type { Project } from '../../model/index.js';
import { RunnerError } from '../errors.js';

/** What the search depends on besides the disk. */
export interface System {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly platform: NodeJS.Platform;
}

const virtualenvNames = ['.venv', 'venv', 'env', '.env'];

function isProgram(path: string, { platform }: System): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    // The Store's Python is an app execution alias, which can be started but not followed.
    return platform === 'win32' && path.endsWith('.exe') && attempt(() => lstatSync(path)) !== undefined;
  }
}

const programAt = (path: string, system: System): string | undefined =>
  (system.platform === 'win32' ? [`${path}.exe`, path] : [path]).find((each) => isProgram(each, system));

/** Conda puts its interpreter at the top of an environment on Windows. */
const inEnvironment = (folder: string, system: System): string | undefined =>
  (system.platform === 'win32' ? ['Scripts/python.exe', 'python.exe'] : ['bin/python', 'bin/python3'])
    .map((name) => join(folder, name))
    .find((each) => isProgram(each, system));

function onPath(names: readonly string[], system: System): string | undefined {
  const folders = (system.env.PATH ?? '').split(delimiter).filter(Boolean);
  let standIn: string | undefined;
  for (const name of names) {
    for (const folder of folders) {
      const found = programAt(resolve(folder.replaceAll('"', ''), name), system);
      // What Windows keeps there may only open its store.
      if (found && !found.includes('WindowsApps')) return found;
      standIn ??= found;
    }
  }
  return standIn;
}

function fromSetting(setting: string, root: string, system: System): string | undefined {
  const path = resolve(root, setting.replace(/^~(?=[\\/])/, homedir));
  if (!/[\\/]/.test(setting))
    return onPath([setting], system) ?? programAt(path, system) ?? inEnvironment(path, system);
  // One settings file serves a team on several systems, where a virtualenv is laid out in two ways.
  const isInside = /[\\/](?:bin|Scripts)[\\/]python3?(?:\.exe)?$/.test(path);
  return programAt(path, system) ?? inEnvironment(isInside ? dirname(dirname(path)) : path, system);
}

/**
 * The Python that runs a project's examples. Links are not followed, since a virtualenv's interpreter is one.
 * @param folders where the project's virtualenv may be, nearest first
 * @throws RunnerError
 */
export function findInterpreter(project: Project, folders: readonly string[], system: System = process): string {
  const setting = project.settings.python.interpreter;
  if (setting) {
    const named = fromSetting(setting, project.root, system);
    if (named) return named;
    throw new RunnerError(
      `Python examples cannot run: \`python.interpreter\` is "${setting}", and there is no such program. ` +
        `Create that environment, or correct the setting${project.settingsFile ? ` in ${project.settingsFile}` : ''}.`,
    );
  }
  const active = system.env.VIRTUAL_ENV && inEnvironment(system.env.VIRTUAL_ENV, system);
  if (active) return active;
  for (const environment of folders.flatMap((folder) => virtualenvNames.map((name) => join(folder, name)))) {
    const own = existsSync(join(environment, 'pyvenv.cfg')) && inEnvironment(environment, system);
    if (own) return own;
  }
  const found = onPath(system.platform === 'win32' ? ['python', 'python3', 'py'] : ['python3', 'python'], system);
  if (found) return found;
  throw new RunnerError(
    'Python examples cannot run: there is no virtualenv, and neither `python3` nor `python` is on the path. ' +
      'Install Python 3.9 or later, or name an interpreter in the setting `python.interpreter`.',
  );
}
