import { existsSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { packageFile } from '../../installation.js';
import type { Analysis } from '../../model/index.js';
import { isPackage, moduleNameOf, type ModuleName } from '../../project/python/module-name.js';
import type { PythonSurroundings } from '../../project/runners/detect.js';
import type { SourceFile } from '../../project/runners/folder.js';
import { conftestsOf, pytest, usesImportlib } from '../../project/runners/pytest.js';
import { hasWord, isUnder, segmentsFrom } from '../../project/runners/reading.js';
import type { Place } from '../../project/runners/runner.js';
import { sphinx, sphinxConfOf } from '../../project/runners/sphinx.js';
import { contentStart } from '../../text/lines.js';
import type { Command } from '../child.js';
import { maxOutput } from '../limits.js';
import { findInterpreter } from './interpreter.js';
import type { Plan } from './plan.js';
import type { Request } from './protocol.js';

/** Where and how a file's examples run. */
export interface Environment {
  readonly command: Command;
  readonly request: Omit<Request, 'scopes' | 'alone'>;
}

/** The folder from which the project's own runner is started, as far as one can tell. */
function workingFolder({ path, project }: Analysis, { folders }: Place): string {
  const nearest = folders.find(
    (folder) => folder.isProjectRoot || (folder.path === project.root && project.settingsFile),
  );
  const fallback = isUnder(path, project.root) ? project.root : dirname(path);
  return [nearest?.path ?? fallback, project.root].find(existsSync) ?? process.cwd();
}

/**
 * A module in a folder without `__init__.py` is in a namespace package if pytest names it so, or if it imports a module
 * of its own name, as `acme/collections.py` does. Its folder then has to stay off the start of the path.
 */
function moduleOf({ path, text }: Analysis, place: Place, cwd: string): ModuleName {
  const plain = moduleNameOf(path, text);
  const { dir: folder, name } = parse(path);
  const top = isUnder(path, join(cwd, 'src')) ? join(cwd, 'src') : cwd;
  if (plain.importRoot !== folder || !isUnder(folder, top)) return plain;
  const parts = [...segmentsFrom(top, folder), name];
  if (!parts.every((part) => /^(?!\d)\w+$/.test(part))) return plain;
  const importsNamesake = new RegExp(String.raw`^(?:from|import)[ \t]+${name}\b`, 'm').test(text);
  return importsNamesake || usesImportlib(place) ? { name: parts.join('.'), importRoot: top } : plain;
}

/** What a module is called, and the folders that its examples import from. */
export function importsOf(
  analysis: Analysis,
  { testing: { place } }: PythonSurroundings,
): Pick<Request, 'module' | 'importRoot' | 'firstPaths' | 'lastPaths'> {
  const { path, host, project } = analysis;
  const cwd = workingFolder(analysis, place);
  const module = host === 'python' ? moduleOf(analysis, place, cwd) : undefined;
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

/** Loading a `conftest.py` of another folder may be dear, so one that is seen to give only other names is left out. */
function givesUsedName({ text }: SourceFile, code: string): boolean {
  const names = Array.from(text.matchAll(/doctest_namespace\[["'](\w+)["']\]/g), ([, name]) => name!);
  const isListed = !/doctest_namespace(?:\.|\[[^"'])|\(doctest_namespace\)(?!:| ->)/.test(text) && names.length > 0;
  return !isListed || names.some((name) => hasWord(code, name));
}

/** @throws RunnerError if there is no interpreter */
export function environmentOf(analysis: Analysis, plan: Plan, showsValues = false): Environment {
  const { runner, surroundings, scopes } = plan;
  const { path, text, host, project } = analysis;
  const { settings } = project;
  const { place } = surroundings.testing;
  const { folders } = place;
  const imports = importsOf(analysis, surroundings);
  const inPytest = runner.inPytest ?? false;
  const isPytestsOwn = runner.harnesses === pytest.harnesses;
  const code = scopes.flatMap(({ steps }) => steps.map(({ request }) => request.source)).join('\n');
  const harnesses = (runner.harnesses?.(place) ?? []).filter((file) => !isPytestsOwn || givesUsedName(file, code));
  const sphinxConf = runner === sphinx ? sphinxConfOf(place) : undefined;
  const configurations = inPytest ? folders.flatMap(({ pytestFiles }) => pytestFiles.map((file) => file.path)) : [];
  const conftests = inPytest ? conftestsOf(place) : [];
  // A warm process holds a `conf.py` or a session of pytest, and serves only files that agree on them.
  const ownConftests = conftests.filter((file, at) => at === conftests.length - 1 || !isPackage(dirname(file.path)));
  const kind = [
    runner.name,
    imports.firstPaths,
    sphinxConf?.path,
    isPytestsOwn ? [] : harnesses.map((file) => file.path),
    configurations,
    ownConftests.map((file) => file.path),
  ];
  return {
    command: {
      file: findInterpreter(project, [...folders.map((folder) => folder.path), project.root]),
      args: [packageFile('dist', 'python', 'main.py')],
      cwd: workingFolder(analysis, place),
      env: { DOCTEST_LINT_SERVES: JSON.stringify(kind), ...(settings.timeZone ? { TZ: settings.timeZone } : {}) },
      channel: 'stdio',
    },
    request: {
      ...imports,
      path,
      text: host === 'python' || runner.name === 'sybil' ? text.slice(contentStart(text)).replace(/\r\n?/g, '\n') : '',
      watch: [
        ...configurations,
        ...(inPytest ? folders.map((folder) => join(folder.path, 'conftest.py')) : []),
        ...(sphinxConf ? [sphinxConf.path] : []),
        ...harnesses.map((file) => file.path),
      ],
      runner: runner.name,
      harnesses: harnesses.map((file) => {
        const { name, importRoot } = moduleNameOf(file.path, file.text);
        return { path: file.path, module: name, importRoot };
      }),
      inPytest,
      needsPytest:
        scopes.some(({ fixtures }) => fixtures.length > 0) ||
        (isPytestsOwn &&
          (code.includes('getfixture(') ||
            [...conftests, ...harnesses].some((file) => /doctest_namespace|autouse|pytest_plugins/.test(file.text)))),
      sphinxConf: sphinxConf?.path ?? null,
      defaultFlags: runner.defaultFlags?.(place) ?? [],
      addedFlags: [...(runner.name === 'doctestplus' ? ['FIX'] : []), ...settings.flags],
      packages: settings.packages,
      maxOutput,
      showsValues,
      probe: null,
    },
  };
}
