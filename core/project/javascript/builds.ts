// The way from the files that a package publishes back to those that they are built from.
import { dirname, join, posix } from 'node:path';
import { attempt } from '../../attempt.js';
import { lazy } from '../../installation.js';
import { foldersUp, memoize, stringsOf, type Files } from './files.js';
import { findIndex, withExtension, type Preference } from './find-file.js';
import { isDeclaration, isInstalled, isScript, isWithin, pathFrom, stemOf } from './paths.js';
import type { Package } from './resolution.js';
import type { Tsconfigs } from './tsconfig.js';

const ignore = lazy<typeof import('ignore')>('ignore');

export interface Builds {
  /** The file that `target` is compiled from, going by the `tsconfig` files or by its place below the output folder. */
  sourceOf(target: string, owner: Package, preference: Preference): string | undefined;
  /** The entry of a bundle, going by the names in `target` and `subpath`. Weaker evidence, for want of a build. */
  entryOf(target: string, subpath: string, owner: Package, preference: Preference): string | undefined;
  /** The folders whose layout the output folder `folder` repeats. */
  sourceFolders(folder: string, owner: Package): string[];
  /** Whether a build writes this path: it is in an output folder, or Git ignores it. */
  isOutput(path: string, owner: Package | undefined): boolean;
  inOutputFolder(path: string, owner: Package | undefined): boolean;
  isIgnored(path: string): boolean;
}

/** The conventional names of output folders, and of those for one module format. */
const outputName = /^[._]?(?:dist(?:ribution|-\w+)?|build|out(?:put)?|lib|esm?\d*|esnext|[cm]js|commonjs|umd|types)$/;
const sourceNames = ['src', 'source', 'lib', 'src/lib'];

export function readBuilds(files: Files, tsconfigs: Tsconfigs): Builds {
  /** Output folders, each with the folders that may be compiled into it. */
  const declared = memoize(({ folder }: Package) =>
    tsconfigs.at(folder).flatMap(({ options, included }) => {
      const roots = [...stringsOf(options.rootDir), ...included.filter(files.isFolder), folder];
      const outputs = [options.outDir, options.declarationDir].flatMap(stringsOf);
      return outputs.filter((output) => output !== folder).map((output) => ({ output, roots }));
    }),
  );
  const conventional = memoize(({ folder }: Package) =>
    sourceNames.map((name) => join(folder, name)).filter(files.isFolder),
  );
  const ignoresAt = memoize((folder: string) => {
    const rules = files.text(join(folder, '.gitignore'));
    return rules === undefined ? undefined : ignore()().add(rules);
  });

  function isIgnored(path: string): boolean {
    if (isInstalled(path)) return false;
    for (const folder of foldersUp(dirname(path))) {
      const verdict = attempt(() => ignoresAt(folder)?.test(pathFrom(folder, path)));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      if (files.isFolder(join(folder, '.git')) || files.isFile(join(folder, '.git'))) break;
    }
    return false;
  }

  function inOutputFolder(path: string, owner: Package | undefined): boolean {
    if (!owner || isInstalled(path)) return false;
    if (declared(owner).some(({ output }) => isWithin(output, path))) return true;
    const [first = ''] = pathFrom(owner.folder, path).split('/');
    // Either name is as often that of files written by hand.
    const isAmbiguous = first === 'lib' || first === 'types';
    return outputName.test(first) && !(isAmbiguous && files.isFolder(join(owner.folder, first)));
  }

  function sourceFolders(folder: string, owner: Package): string[] {
    const byConfig = declared(owner)
      .filter(({ output }) => isWithin(output, folder))
      .sort((a, b) => b.output.length - a.output.length)
      .flatMap(({ output, roots }) => roots.map((root) => join(root, pathFrom(output, folder))));
    const segments = pathFrom(owner.folder, folder).split('/');
    const depth = segments.findIndex((name) => !outputName.test(name));
    const rests = Array.from({ length: (depth < 0 ? segments.length : depth) + 1 }, (_, n) => segments.slice(n));
    const ordered = [...rests.slice(1), rests[0]!];
    const roots = [...conventional(owner), owner.folder];
    const byName = roots.flatMap((root) => ordered.map((rest) => join(root, ...rest)));
    return [...new Set([...byConfig, ...byName])].filter((each) => each !== folder);
  }

  const moduleAt = (stem: string, preference: Preference): string | undefined =>
    withExtension(stem, preference, files) ?? findIndex(stem, preference, files);

  function firstModule(stems: readonly string[], preference: Preference): string | undefined {
    for (const stem of stems) {
      const found = moduleAt(stem, preference);
      if (found !== undefined && isScript(found) && !isIgnoredOutput(found)) return found;
    }
    return undefined;
  }

  /** Another output is no source, as `lib` beside `dist` may be. TypeScript that is generated still is one. */
  const isIgnoredOutput = (path: string): boolean => (isDeclaration(path) || /js$/.test(path)) && isIgnored(path);

  return {
    isIgnored,
    inOutputFolder,
    isOutput: (path, owner) => inOutputFolder(path, owner) || isIgnored(path),
    sourceFolders,
    sourceOf(target, owner, preference) {
      const name = pathFrom(dirname(target), target);
      const folders = sourceFolders(dirname(target), owner);
      const copy = isScript(name) ? undefined : folders.map((folder) => join(folder, name)).find(files.isFile);
      const stems = folders.map((folder) => join(folder, stemOf(name)));
      return copy ?? firstModule(stems, preference);
    },
    entryOf(target, subpath, owner, preference) {
      const roots = [...conventional(owner), owner.folder];
      // `dist/modern/react.production.min.js` gives `modern/react` and `react`.
      const segments = pathFrom(owner.folder, target)
        .replace(/(?<=[^/])\.[^/]*$/, '')
        .split('/');
      const tails = segments.map((_, index) => segments.slice(index).join('/'));
      const own = stemOf(posix.basename(subpath));
      const ownName = posix.basename(owner.name ?? 'index');
      const names =
        subpath === '.'
          ? ['index', ...tails, 'main', ownName, ownName.replace(/^./, (first) => first.toUpperCase())]
          : [...tails.filter((tail) => tail.split('/').includes(own)), stemOf(subpath)];
      return firstModule(
        roots.flatMap((root) => names.map((name) => join(root, name))),
        preference,
      );
    },
  };
}
