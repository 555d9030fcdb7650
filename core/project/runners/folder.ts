import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The text that one folder holds about Python's test runners. It is only ever searched, never executed. */
export interface PythonFolder {
  readonly path: string;
  /** The configuration files of pytest, in its order of precedence. */
  readonly pytestFiles: readonly SourceFile[];
  /** Those files, and the scripts and workflows that may hold a runner's command line, without comment lines. */
  readonly options: string;
  readonly conftest: SourceFile | undefined;
  /** A `conf.py` that turns on `sphinx.ext.doctest`: the folder's own, else that of its documentation. */
  readonly sphinxConf: SourceFile | undefined;
  readonly isProjectRoot: boolean;
  readonly isRepository: boolean;
  /** Whether it is the top of a project that has tests. */
  hasTests(): boolean;
  /** The modules in it and in its tests that, by name and text, may drive a runner. They are read on the first call. */
  harnesses(): readonly SourceFile[];
}

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

const pytestNames = [
  'pytest.toml',
  '.pytest.toml',
  'pytest.ini',
  '.pytest.ini',
  'pyproject.toml',
  'tox.ini',
  'setup.cfg',
];
const scriptNames = ['noxfile.py', 'Makefile', 'justfile', 'tox.toml', 'hatch.toml', '.gitlab-ci.yml'];
const docFolders = ['', 'docs', 'doc', 'Doc', 'docs/source', 'doc/source'];
const likelyHarness = /^(?:conftest|__init__|tests|.*(?:doc|testing|readme|example).*)\.py$/;
const testName = /^(?:test_.*|.*_tests?|tests?|conftest)\.py$/;
export const maxFileSize = 2 ** 21;

/** Found in every Python file that drives a runner or registers a flag. */
export const harnessSign =
  /optionflag|\bDoc(?:TestSuite|FileSuite|TestFinder)\b|\b(?:testmod|testfile|run_docstring_examples|Sybil|find_examples)\(|doctest_namespace|mktestdocs/;

/** A file's text without its comment lines. One that cannot be read says nothing. */
export function readSource(path: string): SourceFile | undefined {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status?.isFile() || status.size > maxFileSize) return undefined;
    const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
    return { path, text: text.replace(/\r\n?/g, '\n').replace(/^[ \t]*[#;].*\n?/gm, '') };
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return existsSync(folder) ? readdirSync(folder) : [];
  } catch {
    return [];
  }
}

const readAll = (folder: string, names: readonly string[]): SourceFile[] =>
  names.flatMap((name) => readSource(join(folder, name)) ?? []);

function readFolder(path: string): PythonFolder {
  const names = new Set(namesIn(path));
  const present = (wanted: readonly string[]): string[] => wanted.filter((name) => names.has(name.split('/')[0]!));
  const pytestFiles = readAll(path, present(pytestNames));
  const workflows = present(['.github/workflows']).flatMap((folder) =>
    readAll(join(path, folder), namesIn(join(path, folder))),
  );
  const confs = readAll(path, present(docFolders.map((folder) => (folder ? `${folder}/conf.py` : 'conf.py'))));
  const testFolders = [path, ...present(['tests', 'test', 'testing']).map((name) => join(path, name))];
  const isProjectRoot = !names.has('__init__.py') && (pytestFiles.length > 0 || names.has('setup.py'));
  let harnesses: SourceFile[] | undefined;
  const readLikely = (): SourceFile[] =>
    testFolders.flatMap((folder) =>
      readAll(
        folder,
        namesIn(folder).filter((name) => likelyHarness.test(name)),
      ),
    );
  return {
    path,
    pytestFiles,
    options: [...pytestFiles, ...readAll(path, present(scriptNames)), ...workflows].map(({ text }) => text).join('\n'),
    conftest: readAll(path, present(['conftest.py']))[0],
    sphinxConf: confs.find(({ text }) => /^[^#\n]*sphinx\.ext\.doctest/m.test(text)),
    isProjectRoot,
    isRepository: names.has('.git') || names.has('.hg'),
    hasTests: () => isProjectRoot && testFolders.some((folder) => namesIn(folder).some((name) => testName.test(name))),
    harnesses: () => (harnesses ??= [...confs, ...readLikely()].filter(({ text }) => harnessSign.test(text))),
  };
}

/** A folder and those above it, nearest first, up to the root of its repository. */
export function foldersFrom(path: string, cache: Map<string, readonly PythonFolder[]>): readonly PythonFolder[] {
  let folders = cache.get(path);
  if (!folders) {
    const folder = readFolder(path);
    const isLast = folder.isRepository || dirname(path) === path;
    cache.set(path, (folders = isLast ? [folder] : [folder, ...foldersFrom(dirname(path), cache)]));
  }
  return folders;
}
