import { existsSync } from 'node:fs';
import { basename, dirname, join, parse, relative, sep } from 'node:path';
import { readSource } from '../runners/folder.js';

export interface ModuleName {
  /** Dotted. */
  readonly name: string;
  /** The folder that has to be on `sys.path` for that name to mean the file. */
  readonly importRoot: string;
}

export const isPackage = (folder: string): boolean => existsSync(join(folder, '__init__.py'));
const isImportable = (folder: string): boolean => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(basename(folder));
const isProjectRoot = (folder: string): boolean =>
  ['pyproject.toml', 'setup.py', 'setup.cfg', '.git'].some((name) => existsSync(join(folder, name)));

/** Whether the project in a folder is published under a name such as `acme.tools` or `acme-tools`. */
function isDistribution(folder: string, parts: readonly string[]): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '.');
  return ['pyproject.toml', 'setup.cfg', 'setup.py'].some((manifest) => {
    const names = readSource(join(folder, manifest))?.text.matchAll(/\bname *= *["']?([\w.-]+)/g) ?? [];
    return [...names].some(([, name]) => plain(name!) === plain(parts.join('.')));
  });
}

/** The first folder, from `folder` up, that is no regular package. */
function abovePackages(folder: string): string {
  while (isPackage(folder) && dirname(folder) !== folder && !basename(folder).includes('.')) folder = dirname(folder);
  return folder;
}

/** The folder that the relative imports of a file in `folder` need as their root. */
function rootForRelativeImports(folder: string, text: string): string {
  let levels = 0;
  for (const [, dots] of text.matchAll(/^[ \t]*(?:>>> )?from[ \t]+(\.+)[\w. \t]*\bimport\b/gm)) {
    levels = Math.max(levels, dots!.length);
  }
  for (; levels > 0; levels--) folder = dirname(folder);
  return folder;
}

/**
 * Nothing marks a namespace package, so this looks for what shows that `root` is one, or is inside one: a regular
 * package or a `src` above it, the name of the distribution, or an import of the file's own package or one beside it
 * by its full name.
 */
function aboveNamespaces(root: string, top: string, text: string): string {
  const parts = [top];
  // In `tool/tool/`, the name `tool` means the inner folder.
  const holds = (name: string): boolean => existsSync(join(root, name)) || existsSync(join(root, `${name}.py`));
  const isSibling = (name: string): boolean => holds(name) && !holds(parts[0]!);
  for (let folder = root; isImportable(folder) && basename(folder) !== 'src' && !isProjectRoot(folder);) {
    parts.unshift(basename(folder));
    folder = dirname(folder);
    if (isPackage(folder)) return aboveNamespaces(abovePackages(folder), basename(folder), '');
    if (basename(folder) === 'src' && isProjectRoot(dirname(folder))) return folder;
    if (isDistribution(folder, parts)) return folder;
    const isOwnName = new RegExp(
      String.raw`\b(?:from|import)[ \t]+${parts.slice(0, -1).join('\\.')}(?:\.| +import +)(\w+)`,
      'g',
    );
    const imported = Array.from(text.matchAll(isOwnName), ([, name]) => name!);
    if (imported.some((name) => name === top || isSibling(name))) return folder;
  }
  return root;
}

/** The name under which a Python file is imported. */
export function moduleNameOf(path: string, text: string): ModuleName {
  const { dir: folder, name: stem } = parse(path);
  const regular = abovePackages(folder);
  const top = regular === folder ? stem : relative(regular, folder).split(sep)[0]!;
  const topText = regular === folder ? '' : (readSource(join(regular, top, '__init__.py'))?.text ?? '');
  const importRoot = [
    aboveNamespaces(regular, top, `${text}\n${topText}`),
    abovePackages(rootForRelativeImports(folder, text)),
    abovePackages(rootForRelativeImports(regular === folder ? folder : join(regular, top), topText)),
  ].reduce((highest, each) => (each.length < highest.length ? each : highest));
  const packages = relative(importRoot, folder).split(sep).filter(Boolean);
  // Under the name `__main__`, a script would start its program.
  const own = stem === '__main__' && packages.length === 0 ? '_main_' : stem;
  const parts = stem === '__init__' && packages.length > 0 ? packages : [...packages, own];
  return { name: parts.map((part) => part.replaceAll('.', '_')).join('.'), importRoot };
}
