// Questions that take all the modules of a package to answer. They are asked only before a finding is made.
import { importsOf } from '../../languages/python/tree-bindings.js';
import { definedName, treeOf } from '../../languages/python/tree-outline.js';
import { modulesUnder, resolveImport, topOf, type Module } from '../../project/python/modules.js';
import { definitionsAround, type Source } from '../../project/python/source.js';
import { isImport } from '../../project/python/suite.js';
import { ownersOfAttribute, writesOf, type Write } from '../../project/python/writes.js';
import { ownLineage } from './classes.js';
import { valueOfDefinition } from './evaluate.js';
import { definitionsIn, fileScope, type ClassValue } from './values.js';

interface File {
  readonly module: Module;
  readonly source: Source;
}

const filesByPackage = new WeakMap<Module, readonly File[]>();

/** The files of a module's top-level package that have `word` somewhere in their text. */
function filesWith(word: string, member: Module): File[] {
  const top = topOf(member);
  if (!filesByPackage.has(top)) {
    const files = modulesUnder(top).flatMap((module) =>
      [module.code, module.stub].flatMap((path) => {
        const source = path === undefined ? undefined : module.layout.read(path);
        return source ? { module, source } : [];
      }),
    );
    filesByPackage.set(top, files);
  }
  return filesByPackage.get(top)!.filter(({ source }) => source.text.includes(word));
}

export const isSelf = (owner: string): boolean => /^(?:self|cls|type\(self\)|self\.__class__)$/.test(owner);

/** Whether the package gives some object an attribute of this name from outside. */
export const isAssignedIn = (
  module: Module,
  name: string,
  mayBeOwner?: (owner: string, source: Source) => boolean,
): boolean =>
  filesWith(name, module).some(({ source }) => {
    const isQuoted = source.text.includes(`"${name}"`) || source.text.includes(`'${name}'`);
    const written = isQuoted ? writesOf(source, name).flatMap((write) => (write.name ? write.owner : [])) : [];
    return [...ownersOfAttribute(source, name), ...written].some(
      (owner) => !isSelf(owner) && !owner.endsWith('s()') && (mayBeOwner?.(owner, source) ?? true),
    );
  });

/** Whether the package gives computed names to what it calls `owner`: directly, or as a class that a function is handed. */
export function isExtendedIn(module: Module, owner: string, name: string, isClass: boolean): boolean {
  const handed = new RegExp(
    String.raw`(?<!\bisinstance|\bissubclass|\bcast)\((?:[\w.]+, *)*(?:\w+\.)*${owner}[,)]`,
    'g',
  );
  return filesWith(owner, module).some(({ source }) => {
    if (!['setattr(', 'vars(', '__dict__'].some((word) => source.text.includes(word))) return false;
    if (!isClass && ![`${owner},`, `${owner})`, `${owner}.__dict__`].some((word) => source.text.includes(word)))
      return false;
    const writes = writesOf(source, name).filter(({ isHanded }) => !isHanded);
    if (writes.some((each) => each.owner.split('.').at(-1) === owner)) return true;
    const isInFunction = ({ start }: Write): boolean => definitionsAround(source, start)[0]?.keyword === 'def';
    return (
      isClass &&
      writes.some((each) => !/^self$|\(\)$/.test(each.owner) && isInFunction(each)) &&
      source.linesWith(handed).some(({ keyword }) => keyword !== 'class')
    );
  });
}

/** Whether the package's own code imports a submodule that is not on disk, which a build must then make. */
export function isImportedIn(parent: Module, name: string): boolean {
  const pattern = new RegExp(String.raw`\b${name}\b`, 'g');
  return filesWith(name, parent).some(({ module, source }) =>
    source
      .linesWith(pattern)
      .flatMap((line) => (isImport(line) ? treeOf(line).statements.flatMap(importsOf) : []))
      .some(({ level, module: parts, member }) => {
        const path = [...parts, ...(member ? [member] : [])].map(({ text }) => text);
        const index = path.lastIndexOf(name);
        return index >= 0 && resolveImport(module, level, path.slice(0, index)) === parent;
      }),
  );
}

/** The modules of the package that have a function, class or variable of this name at their top level. */
export function modulesDefining(member: Module, name: string): Module[] {
  const pattern = new RegExp(String.raw`${name}\b(?:(?<=(?:def|class|as) \w+)|(?<=^[ \t]*\w+) *[:=])`, 'm');
  const files = filesWith(name, member).filter(
    ({ source }) =>
      pattern.test(source.text) &&
      source
        .suite()
        .bindings(name)
        .some((binding) => !binding.import || binding.import.alias),
  );
  return [...new Set(files.map(({ module }) => module))];
}

/** Whether anything in the package could make a callable of this name: a definition, an assignment or a string. */
export function isSpeltOut(member: Module, name: string): boolean {
  const forms = [`def ${name}(`, `class ${name}`, `${name} = `, `"${name}"`, `'${name}'`];
  return filesWith(name, member).some(({ source }) => forms.some((form) => source.text.includes(form)));
}

const subclassesByClass = new WeakMap<ClassValue, ClassValue[] | undefined>();

function findSubclasses(base: ClassValue): ClassValue[] | undefined {
  const found = new Set([base]);
  for (const { definition } of found) {
    const { name } = definition.binding;
    const header = new RegExp(String.raw`\bclass +\w+[[(][^:]*\b${name}\b|\b${name} +as\b`, 'g');
    for (const { module, source } of filesWith(name, definition.scope.module)) {
      const lines = source.linesWith(header);
      const scope = lines.length > 0 ? fileScope(module, source.path) : undefined;
      // Under an alias, it may be the base of any class of the file.
      const headers = lines.some(isImport) ? scope!.suite.entries.map(({ line }) => line) : lines;
      for (const line of headers.filter(({ keyword }) => keyword === 'class')) {
        const own = definitionsIn(scope!, definedName(line)).find(({ binding }) => binding.line.start === line.start);
        const value = own && valueOfDefinition(own);
        if (value?.kind !== 'class') return undefined;
        if (ownLineage(value).includes(base)) found.add(value);
      }
    }
  }
  return [...found].slice(1);
}

/** The subclasses in the class's package, or undefined if one is made where it cannot be followed. */
export function subclassesOf(base: ClassValue): ClassValue[] | undefined {
  if (!subclassesByClass.has(base)) subclassesByClass.set(base, findSubclasses(base));
  return subclassesByClass.get(base);
}
