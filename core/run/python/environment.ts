import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PythonFolder } from '../../project/runners/folder.js';
import { isUnder, type PythonSurroundings } from '../../project/runners/detect.js';
import type { PythonRunner } from '../../model/python-runner.js';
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

const defaultFlags: Readonly<Record<Exclude<PythonRunner, 'doctest'>, readonly string[]>> = {
  pytest: ['ELLIPSIS'],
  doctestplus: ['ELLIPSIS', 'NORMALIZE_WHITESPACE'],
  sphinx: ['ELLIPSIS', 'IGNORE_EXCEPTION_DETAIL', 'DONT_ACCEPT_TRUE_FOR_1'],
  xdoctest: ['ELLIPSIS', 'NORMALIZE_WHITESPACE', 'NORMALIZE_REPR'],
};

/** `doctest_optionflags` as text, for an interpreter that has no pytest to read it. */
function writtenFlags(folders: readonly PythonFolder[]): string[] | undefined {
  const setting =
    /^[ \t]*doctest_optionflags[ \t]*[=:][ \t]*(\[[^\]]*\]|"""[^]*?"""|'''[^]*?'''|.*(?:\n+[ \t]+[A-Z].*)*)/m;
  const value = folders.flatMap(({ pytestFiles }) =>
    pytestFiles.flatMap(({ text }) => setting.exec(text)?.[1] ?? []),
  )[0];
  return value === undefined ? undefined : (value.replace(/#.*/g, '').match(/[A-Z][A-Z\d_]+/g) ?? []);
}

function flagsOf(runner: PythonRunner, surroundings: PythonSurroundings): readonly string[] {
  const { folders } = surroundings;
  if (runner === 'doctest') return surroundings.passedFlags;
  if (runner === 'pytest' || runner === 'doctestplus') return writtenFlags(folders) ?? defaultFlags[runner];
  if (runner !== 'xdoctest') return defaultFlags[runner];
  const flags = new Set(defaultFlags.xdoctest);
  const options = folders.flatMap(
    (folder) => /--xdoc(?:test)?-options[= ]["']?([-+\w,]+)/.exec(folder.options)?.[1] ?? [],
  );
  for (const option of options[0]?.toUpperCase().split(',') ?? []) {
    if (option.startsWith('-')) flags.delete(option.slice(1));
    else flags.add(option.replace('+', ''));
  }
  return [...flags];
}

/** The folder from which the project's own runner is started, as far as one can tell. */
function workingFolder({ path, project }: Analysis, { folders }: PythonSurroundings): string {
  const nearest = folders.find(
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
  const { folders, sphinxConf } = surroundings;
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
      defaultFlags: flagsOf(runner, surroundings),
      addedFlags: [...(runner === 'doctestplus' ? ['FIX'] : []), ...project.settings.flags],
      maxOutput,
    },
  };
}
