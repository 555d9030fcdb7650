import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isUnder } from '../../project/runners/reading.js';
import { runnerNamed } from '../../project/runners/registry.js';
import { sphinxConfOf } from '../../project/runners/sphinx.js';
import { type PythonSurroundings } from '../../project/runners/detect.js';
import { packageFile } from '../../installation.js';
import type { Analysis } from '../../model/index.js';
import { contentStart } from '../../text/lines.js';
import type { Command } from '../child.js';
import { maxOutput } from '../limits.js';
import { findInterpreter } from './interpreter.js';
import { isPackage, moduleNameOf } from '../../project/python/module-name.js';
import type { Plan } from './plan.js';
import type { Request } from './protocol.js';

/** Where and how a file's examples run. */
export interface Environment {
  readonly command: Command;
  readonly request: Omit<Request, 'scopes' | 'alone'>;
}

/** The folder from which the project's own runner is started, as far as one can tell. */
function workingFolder({ path, project }: Analysis, { testing }: PythonSurroundings): string {
  const nearest = testing.place.folders.find(
    (folder) => folder.isProjectRoot || (folder.path === project.root && project.settingsFile),
  );
  const fallback = isUnder(path, project.root) ? project.root : dirname(path);
  return [nearest?.path ?? fallback, project.root].find(existsSync) ?? process.cwd();
}

/** What a module is called, and the folders that its examples import from. */
export function importsOf(
  analysis: Analysis,
  surroundings: PythonSurroundings,
): Pick<Request, 'module' | 'importRoot' | 'firstPaths' | 'lastPaths'> {
  const { path, text, host, project } = analysis;
  const cwd = workingFolder(analysis, surroundings);
  const module = host === 'python' ? moduleNameOf(path, text) : undefined;
  // The inside of a package is never on the path: its `types.py` would hide the standard library's.
  const usable = (folders: readonly string[]): string[] =>
    [...new Set(folders)].filter((each) => !isPackage(each) && existsSync(each));
  return {
    module: module?.name ?? null,
    importRoot: module?.importRoot ?? cwd,
    firstPaths: [...new Set([...(module ? [module.importRoot] : []), ...usable([cwd])])],
    // An installed copy comes before `src`, as it does for the project's runner: it may have compiled parts.
    lastPaths: usable([project.root, join(cwd, 'src'), dirname(path)]),
  };
}

/** @throws RunnerError if there is no interpreter */
export function environmentOf(analysis: Analysis, { runner, surroundings, scopes }: Plan): Environment {
  const { path, text, host, project } = analysis;
  const { place } = surroundings.testing;
  const { folders } = place;
  const sphinxConf = runner === 'sphinx' ? sphinxConfOf(place) : undefined;
  const imports = importsOf(analysis, surroundings);
  const usesPytest = runner === 'pytest' || runner === 'doctestplus';
  const configurations = usesPytest ? folders.flatMap(({ pytestFiles }) => pytestFiles.map((file) => file.path)) : [];
  const conftests = usesPytest ? folders.flatMap(({ conftest }) => conftest ?? []) : [];
  // A warm process holds a `conf.py` or a session of pytest, and serves only files that agree on them.
  const ownConftests = conftests.filter((file, at) => at === conftests.length - 1 || !isPackage(dirname(file.path)));
  const kind = [runner, imports.firstPaths, sphinxConf?.path, configurations, ownConftests.map((file) => file.path)];
  return {
    command: {
      file: findInterpreter(project, [...folders.map((folder) => folder.path), project.root]),
      args: [packageFile('dist', 'python', 'main.py')],
      cwd: workingFolder(analysis, surroundings),
      env: { DOCTEST_LINT_SERVES: JSON.stringify(kind) },
      channel: 'stdio',
    },
    request: {
      ...imports,
      path,
      text: host === 'python' ? text.slice(contentStart(text)).replace(/\r\n?/g, '\n') : '',
      watch: [
        ...configurations,
        ...(usesPytest ? folders.map((folder) => join(folder.path, 'conftest.py')) : []),
        ...(sphinxConf ? [sphinxConf.path] : []),
      ],
      runner,
      needsPytest:
        usesPytest &&
        (conftests.some((file) => /doctest_namespace|autouse|pytest_plugins/.test(file.text)) ||
          scopes.some(({ steps }) => steps.some(({ request }) => request.source.includes('getfixture(')))),
      sphinxConf: sphinxConf?.path ?? null,
      defaultFlags: runnerNamed(runner).defaultFlags?.(place) ?? [],
      addedFlags: [...(runner === 'doctestplus' ? ['FIX'] : []), ...project.settings.flags],
      maxOutput,
    },
  };
}
