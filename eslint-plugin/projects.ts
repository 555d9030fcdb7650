import {
  createProjectLoader,
  describeProblem,
  isExcluded,
  refreshSources,
  type LoadedProject,
  type ProjectLoader,
} from '../core/index.js';
import { notify } from './notices.js';

const maxAge = 2000;
let current: { loader: ProjectLoader; cwd: string; since: number; served: Set<string> } | undefined;

/**
 * The project of a file, unless its settings exclude it.
 *
 * An editor keeps ESLint loaded while settings change, and tells a plugin nothing. A file that comes back is the sign
 * of such a process, so the settings and the project's modules are looked at again then.
 */
export function loadProject(path: string, cwd: string): LoadedProject | undefined {
  if (!current || current.cwd !== cwd || current.served.has(path) || Date.now() - current.since > maxAge) {
    refreshSources();
    current = { loader: createProjectLoader({ cwd }), cwd, since: Date.now(), served: new Set() };
  }
  current.served.add(path);
  const loaded = current.loader.load(path);
  for (const problem of loaded.problems) notify(`${describeProblem(problem)} The default settings are used instead.`);
  if (loaded.baseline?.problem) notify(describeProblem(loaded.baseline.problem));
  return isExcluded(loaded.project, path) ? undefined : loaded;
}
