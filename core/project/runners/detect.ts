import { basename, dirname, extname, sep } from 'node:path';
import { foldersFrom, readSource, type PythonFolder, type SourceFile } from './folder.js';
import type { PythonProject } from '../../model/index.js';
import type { PythonRunner } from '../../model/python-runner.js';
import type { Settings } from '../../model/settings.js';

/** What a run needs to know besides. */
export interface PythonSurroundings extends PythonProject {
  /** The file's folder and those above it, nearest first. */
  readonly folders: readonly PythonFolder[];
  readonly sphinxConf: SourceFile | undefined;
  /** The flags that the project registers beside an `OutputChecker` of its own, which gives them their meaning. */
  readonly checkerFlags: readonly string[];
  /** The flags that the project hands to `doctest` itself, of those that make more output match. */
  readonly passedFlags: readonly string[];
}

const runnerFlags: Readonly<Record<PythonRunner, readonly string[]>> = {
  doctest: [],
  sphinx: [],
  pytest: ['NUMBER', 'ALLOW_UNICODE', 'ALLOW_BYTES'],
  doctestplus: [
    ...['FLOAT_CMP', 'IGNORE_OUTPUT', 'IGNORE_OUTPUT_3', 'IGNORE_WARNINGS', 'SHOW_WARNINGS', 'REMOTE_DATA', 'FIX'],
    ...['NUMBER', 'ALLOW_UNICODE', 'ALLOW_BYTES'],
  ],
  xdoctest: ['IGNORE_WANT', 'IGNORE_WHITESPACE', 'NORMALIZE_REPR', 'REQUIRES'],
};

/** The first that a folder shows wins. A bare mention of xdoctest, as among dependencies, is the weakest. */
const signs: readonly (readonly [PythonRunner, RegExp])[] = [
  ['xdoctest', /--xdoc|xdoctest_namespace|-m xdoctest\b/],
  ['doctestplus', /--doctest-(?:plus|rst|only)\b|^[ \t]*doctest_(?:plus|rst)[ \t]*[=:]/m],
  ['pytest', /--doctest-\w|\bdoctest_(?:optionflags|namespace)\b/],
  ['xdoctest', /(?<!no:)\bxdoctest\b/],
];

const lenientFlag = /\b(?:ELLIPSIS|NORMALIZE_WHITESPACE|IGNORE_EXCEPTION_DETAIL)\b/g;

/** How long what was read of a folder is trusted, in milliseconds. No editor tells a server of all these files. */
const shelfLife = 2000;

interface Cache {
  readonly since: number;
  readonly folders: Map<string, readonly PythonFolder[]>;
  readonly runners: Map<PythonFolder, PythonRunner | undefined>;
}

const caches = new WeakMap<Settings, Cache>();

function cacheFor(settings: Settings): Cache {
  let cache = caches.get(settings);
  if (!cache || Math.abs(Date.now() - cache.since) > shelfLife) {
    caches.set(settings, (cache = { since: Date.now(), folders: new Map(), runners: new Map() }));
  }
  return cache;
}

function runnerShownBy(folder: PythonFolder, { runners }: Cache): PythonRunner | undefined {
  if (!runners.has(folder)) {
    // A `conftest.py` may name the option to ask whether it is on, which is a sign too.
    const text = `${folder.options}\n${folder.conftest?.text ?? ''}`;
    runners.set(folder, signs.find(([, sign]) => sign.test(text))?.[0]);
  }
  return runners.get(folder);
}

/** Whether pytest is told to collect pages like this one. */
function collectsPage(path: string, folders: readonly PythonFolder[]): boolean {
  const extension = extname(path).toLowerCase();
  return folders.some(
    ({ options }) =>
      (extension === '.rst' && /--doctest-rst\b|^[ \t]*doctest_rst[ \t]*[=:]/m.test(options)) ||
      [...options.matchAll(/--x?doctest-glob\W*?([\w*][\w*.?-]*)/g)].some(([, glob]) =>
        glob!.includes('*') ? glob!.endsWith(extension) : glob === basename(path),
      ),
  );
}

export const isUnder = (path: string, folder: string): boolean =>
  path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** One project may leave its docstrings to pytest and its pages to Sphinx, so the answer is for one file. */
function detectRunner(path: string, folders: readonly PythonFolder[], cache: Cache): PythonRunner {
  const shown = folders.map((folder) => runnerShownBy(folder, cache));
  const nearest = shown.find(Boolean);
  // The plugin is turned on further up than a `conftest.py` that only fills `doctest_namespace`.
  const tester = nearest === 'pytest' && shown.includes('doctestplus') ? 'doctestplus' : nearest;
  const conf = folders.find(({ sphinxConf }) => sphinxConf)?.sphinxConf;
  if (!conf) return tester ?? 'doctest';
  if (/\.pyi?$/i.test(path)) return tester ?? 'sphinx';
  const isSphinxPage = isUnder(path, dirname(conf.path)) && !(tester && collectsPage(path, folders));
  return isSphinxPage ? 'sphinx' : (tester ?? 'doctest');
}

const registeredIn = (sources: readonly string[]): string[] =>
  sources.flatMap((text) => [...text.matchAll(/register_optionflag\(\s*["'](\w+)["']/g)].map(([, name]) => name!));

/** The conventions of the Python project around a file, from the text of its configuration. */
export function detectPythonProject(path: string, settings: Settings): PythonSurroundings {
  const cache = cacheFor(settings);
  const folders = foldersFrom(dirname(path), cache.folders);
  const runner = settings.python.runner ?? detectRunner(path, folders, cache);
  const sphinxConf = runner === 'sphinx' ? folders.find((folder) => folder.sphinxConf)?.sphinxConf : undefined;
  let sources: string[] | undefined;
  let extraFlags: string[] | undefined;
  const flagSources = (): string[] =>
    (sources ??= [...folders.flatMap((folder) => folder.flagSources()), readSource(path)?.text ?? '']);
  return {
    runner,
    folders,
    sphinxConf,
    get extraFlags() {
      const ofRunners = settings.python.runner ? runnerFlags[runner] : Object.values(runnerFlags).flat();
      return (extraFlags ??= [...new Set([...ofRunners, ...registeredIn(flagSources())])]);
    },
    get checkerFlags() {
      return registeredIn(flagSources().filter((text) => text.includes('OutputChecker')));
    },
    get passedFlags() {
      const commands = folders.flatMap(({ options }) => options.match(/-m doctest\b(?:\\\n|.)*/g) ?? []);
      const values = flagSources()
        .filter((text) => text.includes('optionflags'))
        .flatMap((text) => text.match(/flags\s*\|?=\s*(?:\([^)]*|(?:\|\s*|\\\n|\n\s*\||[^,\n])*)/gi) ?? []);
      return [...new Set([...commands, ...values].join().match(lenientFlag))];
    },
    get suppliesNames() {
      // Sphinx runs a docstring in the scope of the page that includes it.
      if (runner === 'sphinx') return /\.pyi?$/i.test(path) || /doctest_global_setup/.test(sphinxConf?.text ?? '');
      if (runner === 'doctest') return false;
      return folders.some(
        ({ conftest, options }) =>
          /doctest_namespace|pytest_plugins|import \*|\.globs\b/.test(conftest?.text ?? '') ||
          options.includes('global-exec'),
      );
    },
  };
}
