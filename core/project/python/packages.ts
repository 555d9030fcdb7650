// Which top-level names are the project's own, and which folders hold them.
import { basename, join, relative, resolve, sep } from 'node:path';
import { lazy } from '../../installation.js';
import { foldersIn, foldersUp, hasInit, isIdentifier, isRepository, listing, untilChange } from './folders.js';
import { manifestIn, normalName, type Manifest } from './manifest.js';

const picomatch = lazy<typeof import('picomatch')>('picomatch');

export interface OwnPackage {
  readonly name: string;
  /** The folder that holds it. */
  readonly root: string;
}

/**
 * What stands beside a project's code and is no part of it, as setuptools' discovery has it too. In an example, such a
 * name means the reader's own module.
 */
const besideTheCode =
  /^(?:[._].*|tests?|testing|docs?(?:_src)?|examples?|samples?|demos?|bench(?:marks?)?|scripts?|tools|utils?|build|dist|ci|bin|venv|env|node_modules|setup|conftest|noxfile|tasks|fabfile|manage|conf)$/;

const holdsPython = (folder: string, depth = 3): boolean =>
  [...listing(folder)].some(([name, kind]) =>
    kind === 'file'
      ? /\.pyi?$/.test(name)
      : depth > 0 && isIdentifier(name) && holdsPython(join(folder, name), depth - 1),
  );

/** The packages of one folder. A module or a namespace counts if the manifest names it, or if nothing else is there. */
function packagesIn(root: string, manifest: Manifest | undefined, isForCode: boolean): OwnPackage[] {
  const isNamed = (name: string): boolean =>
    manifest !== undefined && (manifest.modules.includes(name) || manifest.name === normalName(name));
  const isPrefix = (name: string): boolean => manifest?.name?.startsWith(`${normalName(name)}_`) ?? false;
  const isCode = (name: string): boolean => manifest?.name === normalName(name) || !besideTheCode.test(name);
  const folders = foldersIn(root).filter((name) => isIdentifier(name) && name !== 'src' && isCode(name));
  const packages = folders.filter((name) => {
    const folder = join(root, name);
    return hasInit(folder) || ((isForCode || isNamed(name) || isPrefix(name)) && holdsPython(folder));
  });
  const files = [...listing(root).keys()].flatMap((file) => /^(\p{ID_Continue}+)\.pyi?$/u.exec(file)?.[1] ?? []);
  const modules = files.filter(packages.length > 0 || files.some(isNamed) ? isNamed : isCode);
  return [...packages, ...modules].map((name) => ({ name, root }));
}

/** The packages of the distribution in a folder: flat, under `src`, or where its manifest says. */
const distributionIn = untilChange((folder): OwnPackage[] => {
  const manifest = manifestIn(folder);
  const declared = manifest?.roots.map((root) => resolve(folder, root)) ?? [];
  const usual = ['src', 'lib', 'python'].map((name) => join(folder, name));
  const inner = [...new Set([...declared, ...usual])]
    .filter((root) => root !== folder && !manifestIn(root) && (declared.includes(root) || !hasInit(root)))
    .flatMap((root) => packagesIn(root, manifest, declared.includes(root) || basename(root) === 'src'));
  const flat = hasInit(folder) ? [] : packagesIn(folder, manifest, false);
  if (inner.length === 0) return flat;
  return [...inner, ...flat.filter(({ name }) => hasInit(join(folder, name)) || manifest?.modules.includes(name))];
});

function expand(folder: string, [part, ...rest]: readonly string[], depth = 0): string[] {
  if (part === undefined) return [folder];
  if (!/[*?[{]/.test(part)) return expand(resolve(folder, part), rest, depth);
  const inside = foldersIn(folder).filter((name) => name !== 'node_modules' && picomatch().isMatch(name, part));
  if (part !== '**') return inside.flatMap((name) => expand(join(folder, name), rest, depth));
  const deeper = depth < 4 ? inside.flatMap((name) => expand(join(folder, name), [part, ...rest], depth + 1)) : [];
  return [...expand(folder, rest, depth), ...deeper];
}

function membersOf({ folder, members, excludedMembers }: Manifest): string[] {
  const isExcluded = (member: string): boolean =>
    excludedMembers.some((pattern) => picomatch().isMatch(relative(folder, member).replaceAll(sep, '/'), pattern));
  return members
    .flatMap((pattern) => expand(folder, pattern.split('/')))
    .filter((member) => manifestIn(member) && !isExcluded(member));
}

/** The distributions of a repository that declares no workspace. */
function distributionsBelow(folder: string, depth: number): string[] {
  return foldersIn(folder).flatMap((name) => {
    const inner = join(folder, name);
    if (besideTheCode.test(name) || hasInit(inner) || listing(inner).has('.git')) return [];
    if (listing(inner).has('pyproject.toml') || listing(inner).has('setup.py')) return inner;
    return depth > 1 ? distributionsBelow(inner, depth - 1) : [];
  });
}

/** The folders whose distributions a file in `folder` belongs to, nearest first. */
export function projectFolders(folder: string, workingRoot: string): string[] {
  const above = foldersUp(folder);
  const marked = above.filter((each) => manifestIn(each) || isRepository(each));
  if (marked.length > 0) return marked;
  return above.slice(0, Math.max(0, above.indexOf(workingRoot)) + 1).filter((each) => !hasInit(each));
}

/** The distribution in a folder, and the other members of its workspace or repository. */
export const workspaceAt = untilChange((folder): { packages: OwnPackage[]; manifests: Manifest[] } => {
  const manifest = manifestIn(folder);
  const declared = manifest ? membersOf(manifest) : [];
  const hasWorkspace = manifest?.members.some((pattern) => pattern.includes('*'));
  const found = isRepository(folder) && !hasWorkspace ? distributionsBelow(folder, 3) : [];
  // Nothing says that these belong together, so only a package that bears its distribution's name counts.
  const namesakes = found.flatMap((member) => {
    const { name: own = '', modules = [] } = manifestIn(member) ?? {};
    const isOwn = (name: string): boolean => `${own}_`.startsWith(`${normalName(name)}_`) || modules.includes(name);
    return distributionIn(member).filter(({ name }) => isOwn(name));
  });
  return {
    packages: [...[folder, ...declared].flatMap(distributionIn), ...namesakes],
    manifests: [folder, ...declared, ...found].flatMap((each) => manifestIn(each) ?? []),
  };
});
