import { resolve } from 'node:path';
import {
  createProjectLoader,
  describeProblem,
  hostOf,
  projectFrom,
  refreshSources,
  SettingsError,
  type Document,
  type Project,
  type Settings as FullSettings,
} from '../core/index.js';

/** What a settings file may hold. */
export interface Settings extends Partial<Omit<FullSettings, 'javascript' | 'python'>> {
  readonly javascript?: Partial<FullSettings['javascript']>;
  readonly python?: Partial<FullSettings['python']>;
}

export interface Options {
  /** Picks the host and the settings, and is where imports resolve from. The file need not exist. */
  readonly filename: string;
  /** Used in place of the nearest settings file. Paths in them are relative to the working folder. */
  readonly settings?: Settings | undefined;
}

export interface RunOptions extends Options {
  /** Ends the run and its processes. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** Turns a caller's arguments, which may come from untyped code, into the core's. */
export function open(text: string, options: Options | undefined): [Document, Project] {
  if (typeof text !== 'string') throw new TypeError('The first argument must be the text of a file, as a string.');
  if (typeof options?.filename !== 'string' || !hostOf(options.filename)) {
    throw new TypeError('`filename` must end as a JavaScript, TypeScript, Python, Markdown, reST or text file does.');
  }
  const path = resolve(options.filename);
  refreshSources();
  if (options.settings !== undefined) return [{ path, text }, projectFrom(options.settings, process.cwd(), path)];
  const { project, baseline, problems: ofSettings } = createProjectLoader().load(path);
  const problems = baseline?.problem ? [...ofSettings, baseline.problem] : ofSettings;
  if (problems.length > 0) throw new SettingsError(problems.map((problem) => describeProblem(problem)).join('\n'));
  return [{ path, text }, project];
}
