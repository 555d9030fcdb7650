import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticSeverity, type Connection, type Diagnostic, type Position } from 'vscode-languageserver';
import {
  baselineFileName,
  createProjectLoader,
  describeProblem,
  settingsFileNames,
  type LoadedProject,
  type Position as FilePosition,
  type Project,
  type ProjectLoader,
  type SettingsProblem,
} from '../core/index.js';
import type { Notices } from './notices.js';

/** Where the runner of a Python project, and the flags that it registers, are written down. */
const pythonFileNames = ['pytest.ini', '.pytest.ini', 'tox.ini', 'setup.cfg', 'conftest.py', 'conf.py'];

/** The settings of the documents, kept up to date. */
export interface SettingsStore {
  /** Shows the user what is wrong with the settings, and then gives the defaults. */
  projectOf(path: string, workingFolder: string): Project;
  /** Watches the files that may hold settings for the documents at `paths`, and no others. */
  watch(paths: readonly string[]): void;
  /** Drops what has been read, for the sake of a file that is not watched. */
  forget(): void;
  /** Looks for a change now. */
  poll(): void;
}

export function createSettingsStore(connection: Connection, notices: Notices, onChange: () => void): SettingsStore {
  const loaders = new Map<string, ProjectLoader>();
  /** By settings file or baseline: the problems that the user has been shown, as text. */
  const reported = new Map<string, string>();
  let stamps = new Map<string, string>();

  function load(path: string, cwd: string): LoadedProject {
    const loader = loaders.get(cwd) ?? createProjectLoader({ cwd });
    loaders.set(cwd, loader);
    return loader.load(path);
  }

  function report(file: string, problems: readonly SettingsProblem[]): void {
    const description = problems.map(describeProblem).join('\n');
    if (description === (reported.get(file) ?? '')) return;
    reported.set(file, description);
    void connection.sendDiagnostics({ uri: pathToFileURL(file).href, diagnostics: problems.map(toDiagnostic) });
    if (description)
      notices.show(isBaseline(file) ? description : `${description}\nChecking with the default settings.`);
  }

  function poll(): void {
    const changed = [...stamps].filter(([file, stamp]) => stampOf(file) !== stamp);
    if (changed.length === 0) return;
    for (const [file] of changed) stamps.set(file, stampOf(file));
    loaders.clear();
    for (const file of reported.keys()) {
      const loaded = load(file, dirname(file));
      const problems = isBaseline(file) ? baselineProblems(loaded) : loaded.problems;
      report(file, problems[0]?.file === file ? problems : []);
    }
    onChange();
  }

  return {
    projectOf(path, workingFolder) {
      const loaded = load(path, workingFolder);
      const { project, problems, baseline } = loaded;
      if (baseline) report(baseline.file, baselineProblems(loaded));
      const file = problems[0]?.file ?? project.settingsFile;
      if (file !== undefined) report(file, problems);
      return project;
    },
    watch(paths) {
      const names = [...settingsFileNames, baselineFileName, ...pythonFileNames];
      const files = [...new Set(paths.flatMap(foldersAbove))].flatMap((folder) =>
        names.map((name) => join(folder, name)),
      );
      stamps = new Map(files.map((file) => [file, stamps.get(file) ?? stampOf(file)]));
      // What was read while nobody watched it may be out of date.
      loaders.clear();
    },
    forget: () => loaders.clear(),
    poll,
  };
}

const isBaseline = (file: string): boolean => basename(file) === baselineFileName;

const baselineProblems = ({ baseline }: LoadedProject): SettingsProblem[] =>
  baseline?.problem ? [baseline.problem] : [];

function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

function stampOf(file: string): string {
  try {
    const status = statSync(file, { throwIfNoEntry: false });
    return status ? `${status.ino} ${status.size} ${status.mtimeMs} ${status.ctimeMs}` : 'missing';
  } catch {
    return 'unreadable';
  }
}

function toDiagnostic({ message, range }: SettingsProblem): Diagnostic {
  const at = ({ line, column }: FilePosition = { line: 1, column: 1 }): Position => ({
    line: line - 1,
    character: column - 1,
  });
  return {
    range: { start: at(range?.start), end: at(range?.end) },
    severity: DiagnosticSeverity.Error,
    source: 'doctest',
    message,
  };
}
