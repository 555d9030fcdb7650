// pytest's own plugin for doctests.
import { basename, dirname, join } from 'node:path';
import { sourceKind } from '../sources.js';
import type { SourceFile } from './folder.js';
import { endsLike, harnessesWith, hasWord, isUnder, optionsOf, segmentsFrom } from './reading.js';
import type { Place, Runner } from './runner.js';

/** The value of a setting in the nearest of pytest's configuration files that has it. */
function settingOf({ folders }: Place, name: string): { value: string; folder: string } | undefined {
  const setting = new RegExp(
    String.raw`^[ \t]*${name}[ \t]*[=:][ \t]*(\[[^\]]*\]|"""[^]*?"""|'''[^]*?'''|.*(?:\n+[ \t]+(?![\w ]*=)\S.*)*)`,
    'm',
  );
  for (const { path, text } of folders.flatMap(({ pytestFiles }) => pytestFiles)) {
    const value = setting.exec(text)?.[1];
    if (value !== undefined) return { value: value.replace(/#.*/g, ''), folder: dirname(path) };
  }
  return undefined;
}

/** `doctest_optionflags` as text, for an interpreter that has no pytest to read it. */
export function writtenFlags(place: Place): string[] | undefined {
  const value = settingOf(place, 'doctest_optionflags')?.value;
  return value === undefined ? undefined : (value.match(/[A-Z][A-Z\d_]+/g) ?? []);
}

const pathsIn = (text: string, folder: string): string[] =>
  (text.match(/(?<![\w=./-])[\w.][\w./-]*/g) ?? []).map((word) => join(folder, word)).filter(sourceKind);

/** The files and folders that the project's commands with `option` hand to pytest. Undefined for one that names none. */
function commandPaths(place: Place, option: RegExp): (string[] | undefined)[] {
  const commands = optionsOf(place).match(/\bpy\.?test["']?[ ,](?:\\\n|.)*/g) ?? [];
  return commands
    .filter((command) => option.test(command))
    .map((command) => pathsIn(command.replace(/--(?:ignore|cov|rootdir|rcfile)\S*[ =]\S+/g, ''), place.root))
    .map((paths) => (paths.length > 0 ? paths : undefined));
}

/** Whether `norecursedirs`, or an `--ignore` in `addopts`, keeps pytest from the file. */
export function isIgnored(place: Place): boolean {
  const segments = segmentsFrom(place.root, place.path);
  const folders = settingOf(place, 'norecursedirs')?.value.match(/[^\s"',[\]]+/g) ?? [];
  const paths = settingOf(place, 'addopts')?.value.match(/(?<=--ignore(?:-glob)?[= ]["']?)[^\s"',]+/g) ?? [];
  return segments.some((_, at) => {
    const start = segments.slice(0, at + 1);
    const globs = at < segments.length - 1 ? [...folders, ...paths] : paths;
    return globs.some((glob) => endsLike(start, glob.replace(/\/$/, '')));
  });
}

/** Whether pytest, when the project runs it with `option`, comes by the file. */
export function isOnTestPaths(place: Place, option: RegExp): boolean {
  const setting = settingOf(place, 'testpaths');
  const listed = setting && !setting.value.includes('*') ? pathsIn(setting.value, setting.folder) : [];
  const holds = (paths: readonly string[] = listed): boolean =>
    paths.length === 0 || paths.some((each) => each === place.path || isUnder(place.path, each.replace(/[\\/]$/, '')));
  const isAlways = option.test(settingOf(place, 'addopts')?.value ?? '');
  const commands = commandPaths(place, isAlways ? /./ : option);
  return commands.some(holds) || ((isAlways || commands.length === 0) && holds());
}

/** The same for a module, which `--pyargs` finds by a name that need not be a path. */
export const reachesModule = (place: Place, option: RegExp): boolean =>
  optionsOf(place).includes('--pyargs') || isOnTestPaths(place, option);

/** Whether `--doctest-glob`, its default, or a command that names it makes pytest read a page. */
export function collectsPage(place: Place, option = /--doctest-glob/): boolean {
  const options = optionsOf(place);
  const name = basename(place.path);
  const given = options.matchAll(new RegExp(String.raw`${option.source}\W*?([\w*][\w*.?/-]*)`, 'g'));
  // To pytest, `*` reaches into folders too.
  const globs = Array.from(given, ([, glob]) => glob!.replace(/\/\*+/g, '/**/*'));
  const segments = segmentsFrom(place.root, place.path);
  if ((globs.length > 0 ? globs : ['test*.txt']).some((glob) => endsLike(segments, glob)))
    return isOnTestPaths(place, option);
  const named = `${settingOf(place, 'testpaths')?.value} ${options.match(/\b(?:py\.?test|addopts)\b.*/g)?.join()}`;
  return /\.(?:txt|rst)$/.test(name) && hasWord(named, segments.join('/'));
}

export const conftestsOf = ({ folders }: Place): SourceFile[] => folders.flatMap(({ conftest }) => conftest ?? []);

/** `doctest_namespace` lasts for the session, so a `conftest.py` in another folder fills it for this file too. */
export function distantConftests(place: Place): SourceFile[] {
  const top = place.folders.find(({ pytestFiles }) => pytestFiles.length > 0)?.path ?? place.root;
  return harnessesWith(place, /\bdoctest_namespace\b/).filter(
    ({ path }) => basename(path) === 'conftest.py' && isUnder(path, top) && !isUnder(place.path, dirname(path)),
  );
}

/** Whether modules are named after their path from the root, and their own folder stays off `sys.path`. */
export const usesImportlib = (place: Place): boolean =>
  /--import-mode\W+importlib|consider_namespace_packages\W+true/i.test(optionsOf(place));

export const pytest = {
  name: 'pytest',
  flags: ['NUMBER', 'ALLOW_UNICODE', 'ALLOW_BYTES'],
  sign: /--doctest-\w|\bdoctest_(?:optionflags|namespace)\b/,
  inPytest: true,
  collectsPrompts(place) {
    if (!place.isModule) return collectsPage(place);
    const options = optionsOf(place);
    if (options.includes('--doctest-modules')) return reachesModule(place, /--doctest-modules/);
    // With neither option written down, someone types `--doctest-modules`.
    return !options.includes('--doctest-glob');
  },
  defaultFlags: (place) => writtenFlags(place) ?? ['ELLIPSIS'],
  suppliesNames: (place) =>
    conftestsOf(place).some(({ text }) => /doctest_namespace|pytest_plugins|import \*|\.globs\b/.test(text)) ||
    distantConftests(place).length > 0,
  harnesses: distantConftests,
} satisfies Runner;
