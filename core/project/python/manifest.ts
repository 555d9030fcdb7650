// What `pyproject.toml`, `setup.cfg` and `setup.py` say about where a distribution's modules are.
import { join } from 'node:path';
import { attempt } from '../../attempt.js';
import { lazy } from '../../installation.js';
import { sourceText } from '../sources.js';
import { untilChange } from './folders.js';

const toml = lazy<typeof import('smol-toml')>('smol-toml');

export interface Manifest {
  readonly folder: string;
  /** The distribution's name, spelt as a module's would be. */
  readonly name: string | undefined;
  /** The folders that it says hold its packages, relative to `folder`. */
  readonly roots: readonly string[];
  /** The top-level packages and modules that it names. */
  readonly modules: readonly string[];
  /** Patterns for the folders of its workspace, and of the dependencies that it takes from a path. */
  readonly members: readonly string[];
  readonly excludedMembers: readonly string[];
  /** All its files. Compiled modules are named in too many ways to read. */
  readonly text: string;
  /** Why it cannot be relied on, if so. */
  readonly problem: string | undefined;
}

export const normalName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '_');

/** The strings at a dotted path. A list stands for each of its items, and `*` for each key. */
function stringsAt(value: unknown, path: readonly string[]): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => stringsAt(item, path));
  const [key, ...rest] = path;
  if (key === undefined) return typeof value === 'string' ? [value] : [];
  if (typeof value !== 'object' || value === null) return [];
  return stringsAt(key === '*' ? Object.values(value) : (value as Record<string, unknown>)[key], rest);
}

const keys = {
  name: ['project.name', 'tool.poetry.name'],
  roots: [
    'tool.setuptools.package-dir.',
    'tool.setuptools.packages.find.where',
    'tool.poetry.packages.from',
    'tool.pdm.build.package-dir',
    'tool.hatch.build.sources',
    'tool.hatch.build.targets.wheel.sources',
    'tool.maturin.python-source',
    'tool.uv.build-backend.module-root',
  ],
  modules: [
    'project.import-names',
    'tool.setuptools.packages',
    'tool.setuptools.py-modules',
    'tool.setuptools.packages.find.include',
    'tool.poetry.packages.include',
    'tool.flit.module.name',
    'tool.maturin.module-name',
    'tool.uv.build-backend.module-name',
  ],
  /** Each gives a root and a package at once. */
  paths: ['tool.hatch.build.packages', 'tool.hatch.build.targets.wheel.packages', 'tool.scikit-build.wheel.packages'],
  members: ['tool.uv.workspace.members', 'tool.uv.sources.*.path', 'tool.poetry.dependencies.*.path'],
  excludedMembers: ['tool.uv.workspace.exclude'],
};

const captures = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, part]) => part!);

/** The folder of the root package, as `setup.py` or `setup.cfg` gives it. */
const packageDir = /\bpackage_dir\s*=\s*(?:\{\s*(?:''|"")\s*:\s*['"]|=\s*)([\w./-]+)/g;
const moduleList = /\b(?:py_modules|packages)[ \t]*=[ \t]*(\[[^\]]*\]|[\w, ]+$)/gm;

/** The manifest in a folder, if it has one. */
export const manifestIn = untilChange((folder): Manifest | undefined => {
  const path = join(folder, 'pyproject.toml');
  const pyproject = sourceText(path)?.replace(/^\uFEFF/, '');
  const setups = ['setup.cfg', 'setup.py'].flatMap((name) => sourceText(join(folder, name)) ?? []);
  if (pyproject === undefined && setups.length === 0) return undefined;
  const table = pyproject ? attempt(() => toml().parse(pyproject)) : {};
  const read = (paths: readonly string[]): string[] => paths.flatMap((each) => stringsAt(table, each.split('.')));
  const setup = setups.join('\n');
  const paths = read(keys.paths).map((each) => each.split('/').filter(Boolean));
  const name =
    read(keys.name)[0] ?? /\bname\s*=\s*['"]([\w.-]+)['"]|^name *= *([\w.-]+)\s*$/m.exec(setup)?.findLast(Boolean);
  const modules = [
    ...read(keys.modules),
    ...paths.flatMap((parts) => parts.slice(-1)),
    ...captures(setup, moduleList).flatMap((list) => list.match(/[\w.]+/g) ?? []),
  ];
  return {
    folder,
    name: name && normalName(name),
    roots: [...read(keys.roots), ...paths.map((parts) => parts.slice(0, -1).join('/')), ...captures(setup, packageDir)],
    modules: modules.flatMap((each) => /^\w+/.exec(each) ?? []),
    members: read(keys.members),
    excludedMembers: read(keys.excludedMembers),
    text: `${pyproject ?? ''}\n${setup}`,
    problem: table ? undefined : `${path} is not valid TOML.`,
  };
});
