import { dirname, join } from 'node:path';
import type { PythonProject } from '../../model/index.js';
import type { Settings } from '../../model/settings.js';
import { once } from '../../once.js';
import { sourceKind } from '../sources.js';
import { doctest } from './doctest.js';
import { foldersFrom, harnessSign, readSource, type PythonFolder, type SourceFile } from './folder.js';
import { pytest } from './pytest.js';
import { isUnder, optionsOf } from './reading.js';
import { runnerNamed, runners } from './registry.js';
import { filesUnder } from './repository.js';
import type { Place, Runner } from './runner.js';
import { sphinx } from './sphinx.js';

/** Who tests one file. */
export interface Testing {
  readonly place: Place;
  /** Whether the project has a runner at all. */
  hasRunner(): boolean;
  /** Whether it has tests of any kind. */
  hasTests(): boolean;
  /** The runner that runs the file's prompts, if one does. */
  prompts(): Runner | undefined;
  /** The runner that runs its plain blocks, if one does. */
  blocks(): Runner | undefined;
  /** Whose conventions its prompts follow, also where nothing collects them. */
  dialect(): Runner;
}

/** What a run needs to know besides. */
export interface PythonSurroundings extends PythonProject {
  /** From all the files of the repository. */
  readonly testing: Testing;
  /** The flags that the project registers beside an `OutputChecker` of its own, which gives them their meaning. */
  readonly checkerFlags: readonly string[];
}

/** How long what was read of a folder is trusted, in milliseconds. No editor tells a server of all these files. */
const shelfLife = 2000;

interface Cache {
  readonly since: number;
  readonly folders: Map<string, readonly PythonFolder[]>;
}

const caches = new WeakMap<Settings, Cache>();
const signs = new WeakMap<PythonFolder, Runner | undefined>();
const harnessKind = {
  names: /\.py$/,
  needles: ['doctest', 'optionflag', 'Sybil', '_examples', 'mktestdocs'],
  pattern: harnessSign,
};

function cacheFor(settings: Settings): Cache {
  let cache = caches.get(settings);
  if (!cache || Math.abs(Date.now() - cache.since) > shelfLife) {
    caches.set(settings, (cache = { since: Date.now(), folders: new Map() }));
  }
  return cache;
}

function shownBy(folder: PythonFolder): Runner | undefined {
  if (!signs.has(folder)) {
    // A `conftest.py` may name the option to ask whether it is on, which is a sign too.
    const text = `${folder.options}\n${folder.conftest?.text ?? ''}`;
    signs.set(
      folder,
      runners.find(({ sign }) => sign?.test(text)) ?? runners.find(({ weakSign }) => weakSign?.test(text)),
    );
  }
  return signs.get(folder);
}

/** The runner whose sign is nearest. A plugin is turned on further up than a `conftest.py` that only fills a namespace. */
function signedRunner({ folders }: Place): Runner | undefined {
  const shown = folders.flatMap((folder) => shownBy(folder) ?? []);
  return (shown[0] === pytest && shown.find((runner) => runner !== pytest && runner.inPytest)) || shown[0];
}

/** One project may leave its docstrings to pytest and its pages to Sphinx, so the answer is for one file. */
function testingOf(place: Place, settings: Settings): Testing {
  const named = settings.python.runner && runnerNamed(settings.python.runner);
  const signed = signedRunner(place);
  const isUsed = (runner: Runner): boolean => runner === signed || (runner.isUsed?.(place) ?? false);
  const collector = (method: 'collectsPrompts' | 'collectsBlocks'): Runner | undefined => {
    // A runner that only the setting shows is taken to collect all that it can read.
    if (named?.[method]) return !isUsed(named) || named[method](place) ? named : undefined;
    if (named && method === 'collectsBlocks') return undefined;
    return runners.find((runner) => runner[method] && isUsed(runner) && runner[method](place));
  };
  const prompts = once(() => collector('collectsPrompts'));
  return {
    place,
    hasRunner: once(() => named !== undefined || runners.some(isUsed)),
    hasTests: once(() => place.folders.some((folder) => folder.hasTests())),
    prompts,
    blocks: once(() => collector('collectsBlocks')),
    dialect: () => prompts() ?? (named?.collectsPrompts ? named : (signed ?? doctest)),
  };
}

const registeredIn = (sources: readonly SourceFile[]): string[] =>
  sources.flatMap(({ text }) =>
    Array.from(text.matchAll(/register_optionflag\(\s*["'](\w+)["']/g), ([, name]) => name!),
  );

/** Reads the lower bound of `requires-python`, `python_requires` or Poetry's `python`. */
function allowsBefore313(configuration: string): boolean {
  const declared = /(?:requires-python|python_requires|^python(?= *= *["'][~^>]))["']?[ \t]*[=:][ \t]*(.*)/m.exec(
    configuration,
  )?.[1];
  const [, major = '3', minor = '0'] = /(?:>=?|[~=]=|[~^])\s*(\d+)(?:\.(\d+))?/.exec(declared ?? '') ?? [];
  return declared !== undefined && (Number(major) < 3 || Number(minor) < 13);
}

/** Whether a file under `root` belongs to a project of its own there, which `path` is no part of. */
function isOfOtherProject(file: SourceFile, { path, root }: Place): boolean {
  for (let folder = dirname(file.path); isUnder(folder, root) && !isUnder(path, folder); folder = dirname(folder)) {
    if (['pyproject.toml', 'setup.py'].some((name) => sourceKind(join(folder, name)))) return true;
  }
  return false;
}

/**
 * The conventions of the Python project around a file, from the text of its configuration.
 * @param start where the search for harnesses starts if no folder above the file is a repository or a project
 */
export function detectPythonProject(path: string, settings: Settings, start = dirname(path)): PythonSurroundings {
  const folders = foldersFrom(dirname(path), cacheFor(settings).folders);
  const nearestProject = folders.find(({ isProjectRoot }) => isProjectRoot);
  const repository = folders.find(({ isRepository }) => isRepository);
  const root = (nearestProject ?? repository)?.path ?? (isUnder(path, start) ? start : dirname(path));
  const shared = { path, isModule: /\.py[iwx]?$/i.test(path), folders, root };
  const own = once(() => [readSource(path) ?? []].flat().filter(({ text }) => harnessSign.test(text)));
  const everywhere = (): readonly SourceFile[] => filesUnder(repository?.path ?? root, harnessKind);
  // Static checks ask for the dialect often, and must not pay for a search of the repository.
  const near: Place = { ...shared, harnesses: once(() => folders.flatMap((folder) => folder.harnesses())) };
  const far: Place = {
    ...shared,
    harnesses: once(() => {
      const top = { ...near, root: repository?.path ?? root };
      const found = everywhere().filter((file) => !isOfOtherProject(file, top));
      return [...new Map([...near.harnesses(), ...found].map((file) => [file.path, file])).values()];
    }),
  };
  const [nearby, testing] = [testingOf(near, settings), testingOf(far, settings)];
  const ownFlags = once(() => [
    ...new Set([...(nearby.dialect().flags ?? []), ...registeredIn([...near.harnesses(), ...own()])]),
  ]);
  const extraFlags = once(() => [
    ...new Set([...ownFlags(), ...(settings.python.runner ? [] : runners.flatMap(({ flags }) => flags ?? []))]),
  ]);
  const collector = (): Runner | undefined => nearby.prompts() ?? testing.prompts();
  return {
    testing,
    get runner() {
      return settings.python.runner ?? nearby.dialect().name;
    },
    get collected() {
      return collector() !== undefined;
    },
    get readsFenceAsOutput() {
      const runner = collector();
      // Options for doctests are often copied from project to project, and do not show that anything is collected.
      if (runner === pytest && shared.isModule && !settings.python.runner)
        return optionsOf(near).includes('--doctest-modules');
      return runner !== undefined && (runner !== sphinx || shared.isModule);
    },
    get supportsBefore313() {
      const setup = readSource(join(root, 'setup.py'))?.text ?? '';
      return allowsBefore313([...folders.map(({ options }) => options), setup].join('\n'));
    },
    get ownFlags() {
      return ownFlags();
    },
    get extraFlags() {
      return extraFlags();
    },
    get registeredFlags() {
      return registeredIn(everywhere());
    },
    get checkerFlags() {
      return registeredIn([...far.harnesses(), ...own()].filter(({ text }) => text.includes('OutputChecker')));
    },
    get suppliesNames() {
      return [testing.dialect(), testing.blocks()].some((runner) => runner?.suppliesNames?.(far));
    },
  };
}
