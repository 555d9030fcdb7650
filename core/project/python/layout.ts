import { basename, dirname, join, parse } from 'node:path';
import type { Document, Project } from '../../model/index.js';
import { sourceText } from '../sources.js';
import { listing, untilChange } from './folders.js';
import { installedPackages } from './installed.js';
import { moduleNameOf, type ModuleName } from './module-name.js';
import { locate, submodule, type Layout, type Module } from './modules.js';
import { projectFolders, workspaceAt, type OwnPackage } from './packages.js';
import { sourceOf } from './source.js';

/** The Python around a file that has examples. */
export interface Surroundings {
  readonly layout: Layout;
  /** The module that the file is, if it is one. */
  readonly holder: Module | undefined;
}

function makeLayout(folders: readonly string[], more: readonly OwnPackage[], unsaved?: Document): Layout {
  const workspaces = folders.map(workspaceAt);
  const manifests = workspaces.flatMap((each) => each.manifests);
  const problems = manifests.flatMap(({ problem }) => problem ?? []);
  const isSound = (folder: string): boolean => !manifests.some((each) => each.folder === folder && each.problem);
  const declared = workspaces.flatMap((each, index) => (isSound(folders[index]!) ? each.packages : []));
  const packages = [...more, ...declared];
  const tops = new Map<string, Module | undefined>();
  const layout: Layout = {
    names: new Set(packages.map(({ name }) => name)),
    top(name) {
      if (!tops.has(name) && layout.names.has(name)) {
        const roots = new Set(packages.flatMap((each) => (each.name === name ? each.root : [])));
        tops.set(name, locate([...roots], name, layout));
      }
      return tops.get(name);
    },
    read(path) {
      const text = path === unsaved?.path ? unsaved.text : sourceText(path);
      return text === undefined ? undefined : sourceOf(path, text);
    },
    manifests: manifests.map(({ text }) => text).join('\n'),
    problems,
  };
  return layout;
}

/** Files that have the same packages around them share what has been looked up in those. */
const sharedLayout = untilChange((key) => makeLayout(...(JSON.parse(key) as [string[], OwnPackage[]])));

const packageName = untilChange((folder) => {
  const path = join(folder, '__init__.py');
  return moduleNameOf(path, sourceText(path) ?? '');
});

/** As `moduleNameOf`, which need not be asked again for each file of a package. */
function nameOf({ path, text }: Document): ModuleName {
  const { dir, name: stem } = parse(path);
  if (!listing(dir).has('__init__.py')) return moduleNameOf(path, text);
  const { name, importRoot } = packageName(dir);
  return { name: stem === '__init__' ? name : `${name}.${stem}`, importRoot };
}

/** The module of a file. One that no import of the layout leads to, such as a script, stands alone. */
export function moduleAt(layout: Layout, document: Document): Module {
  const { path } = document;
  const { name } = nameOf(document);
  const [top = '', ...rest] = name.split('.');
  let parent: Module | undefined;
  let module = layout.top(top);
  for (const part of rest) [parent, module] = [module, module && submodule(module, part)];
  const isCompiled = /\.pyx$/i.test(path);
  if (module && (module.code === path || module.stub === path || (isCompiled && module.isCompiled))) return module;
  const isStub = /\.pyi$/i.test(path);
  const folders = basename(path).startsWith('__init__.') ? [dirname(path)] : [];
  const [code, stub] = [isStub || isCompiled ? undefined : path, isStub ? path : undefined];
  return { name, parent, layout, code, stub, folders, isCompiled, children: new Map() };
}

/** @param isModule whether the document is Python, and not a page */
export function surroundingsOf(document: Document, project: Project, isModule: boolean): Surroundings {
  const folder = dirname(document.path);
  const folders = projectFolders(folder, project.root);
  const isDeclared = (name: string, root?: string): boolean =>
    folders.some((each) =>
      workspaceAt(each).packages.some((own) => own.name === name && own.root === (root ?? own.root)),
    );
  const more = project.settings.packages.flatMap((entry) =>
    installedPackages(entry, project, folder).filter(({ name }) => !isDeclared(name)),
  );
  if (isModule) {
    const { name, importRoot } = nameOf(document);
    const top = name.split('.')[0]!;
    if (!isDeclared(top, importRoot)) more.unshift({ name: top, root: importRoot });
  }
  const isUnsaved = isModule && sourceText(document.path) !== document.text;
  const layout = isUnsaved ? makeLayout(folders, more, document) : sharedLayout(JSON.stringify([folders, more]));
  return { layout, holder: isModule ? moduleAt(layout, document) : undefined };
}
