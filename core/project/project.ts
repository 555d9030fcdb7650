import { knownFlags } from './flags.js';
import { nearest } from '../text/nearest.js';
import { detectPythonProject } from './runners/detect.js';
import type { Settings } from '../model/settings.js';
import type { Project, PythonProject } from '../model/index.js';
import type { Violation } from '../config/validate.js';

/** The project of the file at `path`. */
export function makeProject(path: string, settings: Settings, root: string, settingsFile?: string): Project {
  let python: PythonProject | undefined;
  return { settings, settingsFile, root, python: () => (python ??= detectPythonProject(path, settings, root)) };
}

/** The entries of the setting `flags` that name no flag. A schema cannot tell, since a project may add its own. */
export function findUnknownFlags(project: Project): Violation[] {
  const withoutFlags = { ...project, settings: { ...project.settings, flags: [] } };
  return project.settings.flags.flatMap((flag, index) => {
    // JavaScript's come first, because Python's are read from the project's files.
    if (knownFlags(withoutFlags, 'javascript').has(flag) || knownFlags(withoutFlags, 'python').has(flag)) return [];
    const guess = nearest(flag, [...knownFlags(withoutFlags, 'python').keys(), 'NUMBER']);
    const advice = `${guess ? `Did you mean "${guess}"? ` : ''}If it is your own, list it in \`customFlags\` too.`;
    return [
      {
        path: ['flags', index],
        part: 'value',
        message: `\`flags[${index}]\` is the unknown flag "${flag}". ${advice}`,
      },
    ];
  });
}
