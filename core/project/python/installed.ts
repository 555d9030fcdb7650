// Finds an installed package without asking a Python: by the folders that environments have.
import { delimiter, dirname, join, resolve } from 'node:path';
import type { Project } from '../../model/index.js';
import { sourceKind, sourceText } from '../sources.js';
import { foldersIn, foldersUp, isIdentifier, listing } from './folders.js';
import { normalName } from './manifest.js';
import type { OwnPackage } from './packages.js';

const pathsIn = (list = ''): string[] => list.split(delimiter).filter(Boolean);

/** The environments that a run would try, in its order. */
function prefixesFor({ settings, root }: Project, folder: string): string[] {
  const { interpreter } = settings.python;
  const named = interpreter === undefined ? undefined : resolve(root, interpreter);
  const own = foldersUp(folder)
    .flatMap((each) => ['.venv', 'venv', 'env', '.env'].map((name) => join(each, name)))
    .filter((each) => sourceKind(join(each, 'pyvenv.cfg')));
  const onPath = pathsIn(process.env.PATH)
    .filter((each) => ['python3', 'python.exe'].some((name) => sourceKind(join(each, name))))
    .flatMap((each) => [join(dirname(each), 'local'), dirname(each), each]);
  return [
    ...(named ? [named, dirname(named), dirname(dirname(named))] : []),
    ...pathsIn(process.env.VIRTUAL_ENV),
    ...own,
    ...pathsIn(process.env.CONDA_PREFIX),
    ...onPath,
  ];
}

function sitesOf(prefix: string): string[] {
  const lib = join(prefix, 'lib');
  const versions = foldersIn(lib).filter((name) => /^(?:python|pypy)3/.test(name));
  return [join(prefix, 'Lib'), ...versions.map((name) => join(lib, name))]
    .flatMap((each) => [join(each, 'site-packages'), join(each, 'dist-packages')])
    .filter((site) => sourceKind(site) === 'folder');
}

const linesOf = (path: string): string[] => sourceText(path)?.split(/\r?\n/).filter(Boolean) ?? [];

/** Where the `.pth` files of editable installs point. */
const linkedFrom = (site: string): string[] =>
  [...listing(site).keys()]
    .filter((name) => name.endsWith('.pth'))
    .flatMap((name) => linesOf(join(site, name)))
    .flatMap((line) => (/^(?:#|import\s)/.test(line) ? [] : resolve(site, line)));

/** The top-level names that a distribution put into a site, which may differ from its own. */
function namesInstalledBy(distribution: string, site: string): string[] {
  const info = foldersIn(site).find(
    (name) => name.endsWith('.dist-info') && normalName(name.split('-')[0]!) === normalName(distribution),
  );
  const files = info ? linesOf(join(site, info, 'RECORD')) : [];
  return files.flatMap((line) => /^(\w+)(?:\/[^,]*)?\.pyi?,/.exec(line)?.[1] ?? []);
}

/** The installed packages that an entry of the setting `packages` names, by its import or its distribution. */
export function installedPackages(entry: string, project: Project, folder: string): OwnPackage[] {
  const sites = prefixesFor(project, folder).flatMap(sitesOf);
  for (const root of [...pathsIn(process.env.PYTHONPATH), ...sites.flatMap((site) => [site, ...linkedFrom(site)])]) {
    const names = [...new Set([entry, normalName(entry), ...namesInstalledBy(entry, root)])].filter(
      (name) => isIdentifier(name) && ['', '.py', '.pyi'].some((end) => listing(root).has(name + end)),
    );
    if (names.length > 0) return names.map((name) => ({ name, root }));
  }
  return [];
}
