import { basename, dirname, join, resolve } from 'node:path';
import { fieldsOf, memoize, namesIn, readFields, stringsOf, type Fields, type Files } from './files.js';
import type { Manifests } from './manifests.js';
import { bySubpath, everyTarget, match } from './maps.js';
import { isRelative, splitSpecifier } from './paths.js';

export interface Tsconfig {
  readonly path: string;
  /** With those of the files that it extends, as far as they are there. Folders are absolute. */
  readonly options: Fields;
  /** The folders at which the patterns of `include` start. */
  readonly included: readonly string[];
  /** The paths that `paths` and `baseUrl` give for a specifier. */
  pathsOf(specifier: string): string[];
}

export interface Tsconfigs {
  /** The one that governs a folder. */
  nearest(this: void, folder: string): Tsconfig | undefined;
  /** All in this very folder: that of a build often has a name of its own. */
  at(this: void, folder: string): readonly Tsconfig[];
}

interface Layer {
  readonly options: Fields;
  readonly included?: readonly string[] | undefined;
  /** The folder of the file that set `paths`. */
  readonly pathsFolder?: string | undefined;
}

const folderOptions = ['baseUrl', 'outDir', 'declarationDir', 'rootDir'];

/** A file that extends a package which is not installed keeps its own options: a fresh checkout is the usual case. */
export function readTsconfigs(files: Files, manifests: Manifests): Tsconfigs {
  function findBase(specifier: string, folder: string): string | undefined {
    const { name = '', subpath = '.' } = splitSpecifier(specifier) ?? {};
    const owner = isRelative(specifier)
      ? undefined
      : (manifests.installed(name, folder) ?? manifests.members(folder).find((member) => member.name === name));
    const exported = match(bySubpath(owner?.fields.exports) ?? {}, subpath);
    const places = owner
      ? [...everyTarget(exported?.value).map((each) => exported!.fill(each)), subpath].map((each) =>
          join(owner.folder, each),
        )
      : [resolve(folder, specifier)];
    return places
      .flatMap((place) => [place, `${place}.json`, join(place, 'tsconfig.json')])
      .find((path) => path.endsWith('.json') && files.isFile(path));
  }

  /** @param chain the files that extend this one, starting with the one in use */
  function layersOf(path: string, chain: readonly string[]): Layer[] {
    if (chain.includes(path)) return [];
    const [fields, folder] = [readFields(path, files) ?? {}, dirname(path)];
    const absolute = (place: string): string => resolve(folder, inFolder(place, chain[0] ?? path));
    const options = { ...fieldsOf(fields.compilerOptions) };
    for (const key of folderOptions) if (typeof options[key] === 'string') options[key] = absolute(options[key]);
    const included = stringsOf(fields.include).map((pattern) => absolute(pattern.replace(/[^/]*[*?].*/, '')));
    const bases = stringsOf(fields.extends).flatMap((specifier) => findBase(specifier, folder) ?? []);
    return [
      ...bases.flatMap((base) => layersOf(base, [...chain, path])),
      { options, included: fields.include ? included : undefined, pathsFolder: options.paths ? folder : undefined },
    ];
  }

  const read = memoize((path: string): Tsconfig => {
    const layers = layersOf(path, []);
    const options = Object.assign({}, ...layers.map((layer) => layer.options)) as Fields;
    const [baseUrl] = stringsOf(options.baseUrl);
    const base = baseUrl ?? layers.findLast((layer) => layer.pathsFolder)?.pathsFolder ?? dirname(path);
    return {
      path,
      options,
      included: layers.findLast((layer) => layer.included)?.included ?? [],
      pathsOf(specifier) {
        const found = match(fieldsOf(options.paths), specifier);
        if (!found) return baseUrl === undefined ? [] : [resolve(baseUrl, specifier)];
        return stringsOf(found.value).map((target) => resolve(base, inFolder(found.fill(target), path)));
      },
    };
  });

  /** A file that only lists `references` leaves the options to the first of them that lies beside it. */
  function governing(path: string): Tsconfig {
    const { files: listed, references, compilerOptions } = readFields(path, files) ?? {};
    if (!Array.isArray(listed) || listed.length > 0 || compilerOptions) return read(path);
    const places = [references].flat().flatMap((reference) => stringsOf(fieldsOf(reference).path));
    const paths = places.map((place) => resolve(dirname(path), place));
    return read(paths.find((each) => dirname(each) === dirname(path) && files.isFile(each)) ?? path);
  }

  const nearest = memoize((folder: string): Tsconfig | undefined => {
    if (basename(folder) === 'node_modules') return undefined;
    const path = ['tsconfig.json', 'jsconfig.json'].map((name) => join(folder, name)).find(files.isFile);
    if (path !== undefined) return governing(path);
    return dirname(folder) === folder ? undefined : nearest(dirname(folder));
  });
  const at = memoize((folder: string) =>
    namesIn(folder, files)
      .filter((name) => /^tsconfig\b.*\.json$/.test(name))
      .map((name) => read(join(folder, name))),
  );
  return { nearest, at };
}

const inFolder = (place: string, config: string): string => place.replace('${configDir}', () => dirname(config));
