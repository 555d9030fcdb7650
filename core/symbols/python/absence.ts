// A name that was not found may still exist. Each function here is true only if the text rules that out, and adds to
// `notes` what kept it from looking.
import { wordsIn } from '../../languages/python/tree-bindings.js';
import { definedName } from '../../languages/python/tree-outline.js';
import { cythonMentions, submoduleNames, type Module } from '../../project/python/modules.js';
import { definitionsAround, holds, type Source } from '../../project/python/source.js';
import { handsOver, writesOf } from '../../project/python/writes.js';
import { findInClass, inherits, ownLineage } from './classes.js';
import { attributeOf } from './evaluate.js';
import { isExported, listedIn, mainScope, starsOf } from './exports.js';
import { mayAnswer } from './module-getattr.js';
import { isAssignedIn, isExtendedIn, isImportedIn, isSelf, subclassesOf } from './package-search.js';
import { functionOf, signatureOfCall, type Signature } from './signatures.js';
import { isDunder } from './standard.js';
import { bodyOf, definitionsIn, fileScope, type ClassValue, type Instance, type Scope, type Value } from './values.js';

export type Notes = Set<string>;

/** Leaves a note on each file that is not valid. */
function allParse(sources: Iterable<Source>, notes: Notes): boolean {
  const problems = [...new Set(sources)].flatMap((source) => source.problem() ?? []);
  for (const problem of problems) notes.add(problem);
  return problems.length === 0;
}

/** Whether the code of a file may give its own module a name that no statement binds. */
export function makesNames({ source, suite }: Scope, name: string): boolean {
  const isTopLevel = (start: number): boolean => definitionsAround(source, start).length === 0;
  const runsOnImport = (start: number): boolean =>
    !suite.entries.some(({ line, isScriptOnly }) => isScriptOnly && line.start === start);
  const reachesModules =
    /\b(?:modules\[|modules\.get\(|import_module\(|__import__\()(?:__|['"]|\w+\.__module__)|\bf_globals\b/.test(
      source.text,
    );
  const mayHitModule = (owner: string, start: number): boolean =>
    owner === 'globals()' || isTopLevel(start) || (reachesModules && !isSelf(owner) && owner !== 'locals()');
  return (
    writesOf(source, name).some(({ owner, start }) => runsOnImport(start) && mayHitModule(owner, start)) ||
    source.linesWith(/\bmodules\[__name__\]/g).some(({ start }) => runsOnImport(start)) ||
    suite.entries.some(({ line, isScriptOnly }) => !isScriptOnly && handsOver(line, '__name__'))
  );
}

/** Whether the top level of a module has the name as a key, as the tables of lazy imports and of former names do. */
const isInTable = ({ source }: Scope, name: string): boolean =>
  source
    .linesWith(new RegExp(String.raw`['"]${name}['"] *: *['"][\w.]*\.[\w.]*['"]`, 'g'))
    .some(({ start }) => definitionsAround(source, start).length === 0);

interface Search {
  readonly name: string;
  readonly notes: Notes;
  /** The files that the answer rests on. */
  readonly read: Set<Source>;
  /** The modules whose star imports led here. */
  readonly trail: readonly Module[];
}

function starsLack(scope: Scope, search: Search): boolean {
  const { module } = scope;
  const trail = [...search.trail, module];
  return starsOf(scope).every(({ from }) => {
    // A stub says what a star import of a compiled module brings.
    if (!from || (from.isCompiled && !from.stub)) return module.stub !== undefined && scope.source.path !== module.stub;
    if (trail.includes(from)) {
      search.notes.add(`The star imports of \`${module.name}\` and \`${from.name}\` form a cycle.`);
      return false;
    }
    const target = mainScope(from);
    if (target && search.read.has(target.source)) return true;
    return !isExported(target, search.name) || filesLack(from, { ...search, trail });
  });
}

function filesLack(module: Module, search: Search): boolean {
  const { name, notes, read } = search;
  const paths = [module.code, module.stub].filter((path) => path !== undefined);
  if ((module.isCompiled && !module.stub) || cythonMentions(module, name)) return false;
  return paths.every((path) => {
    const scope = fileScope(module, path);
    if (!scope) notes.add(`${path} cannot be read.`);
    if (!scope || listedIn(scope)?.names.has(name) || makesNames(scope, name) || isInTable(scope, name)) return false;
    if (definitionsIn(scope, '__getattr__').some((hook) => mayAnswer(hook, name))) return false;
    if (!starsLack(scope, search)) return false;
    read.add(scope.source);
    return true;
  });
}

/** Whether a name is certainly not among the globals of a module, nor brought by a star import of it. */
export function globalsLack(scope: Scope, name: string, notes: Notes): boolean {
  const search = { name, notes, read: new Set([scope.source]), trail: [] };
  return !makesNames(scope, name) && starsLack(scope, search) && allParse(search.read, notes);
}

/** Whether a submodule that is not on disk could come from a build or from another distribution. */
function mayAppear(parent: Module, name: string): boolean {
  if (parent.folders.length === 0) return false;
  const isBare = (module: Module | undefined): boolean =>
    !module || (!module.code && !module.stub && isBare(module.parent));
  if (isBare(parent) || (!parent.code && submoduleNames(parent).size === 0) || name.startsWith('_')) return true;
  const path = new RegExp(String.raw`\b${parent.name.replaceAll('.', '[./]')}[./]${name}\b(?![.:]\w|:)|/${name}\.py\b`);
  const extendsPath =
    (mainScope(parent)?.source.linesWith(/\b__path__\b(?= *[+=.])|declare_namespace/g).length ?? 0) > 0;
  return extendsPath || path.test(parent.layout.manifests) || isImportedIn(parent, name);
}

export function lacksSubmodule(parent: Module, name: string, notes: Notes): boolean {
  if (parent.isCompiled || (parent.stub && !parent.code && parent.folders.length === 0)) return false;
  const sources: Source[] = [];
  for (let each: Module | undefined = parent; each; each = each.parent)
    sources.push(...(mainScope(each) ? [mainScope(each)!.source] : []));
  const hooksImports = (source: Source): boolean =>
    source.linesWith(/\bmodules(?:\[[^\n]*\] *=(?!=)|\.(?:update|setdefault)\()|\bmeta_path\b/g).length > 0;
  return !sources.some(hooksImports) && !mayAppear(parent, name) && allParse(sources.slice(0, 1), notes);
}

export function moduleLacks(module: Module, name: string, notes: Notes): boolean {
  const search = { name, notes, read: new Set<Source>(), trail: [] };
  if (isDunder(name) || !filesLack(module, search) || mayAppear(module, name)) return false;
  const short = module.name.split('.').at(-1)!;
  const mayBeModule = (owner: string, { text }: Source): boolean =>
    /\W/.test(owner.replaceAll('.', '')) || owner.split('.').at(-1) === short || text.includes(`${short} as ${owner}`);
  const isExtended = isAssignedIn(module, name, mayBeModule) || isExtendedIn(module, short, name, false);
  return !isExtended && allParse(search.read, notes);
}

/** Methods that set only what the instance, or the one that it copies, was given elsewhere. */
const passesOn = /^(?:__setattr__|__setstate__|__getstate__|__reduce__|__reduce_ex__|__copy__|__deepcopy__|copy)$/;

/** Whether the file of a class may give it, or its instances, a name that the class does not spell out. */
function makesAttributes({ definition }: ClassValue, name: string): boolean {
  const { scope, binding } = definition;
  const { source, module } = scope;
  const mayHitClass = (owner: string, start: number): boolean => {
    const around = definitionsAround(source, start);
    if (around.some((line) => passesOn.test(definedName(line)))) return false;
    if (owner === 'globals()' || owner === 'locals()') return around.at(-1)?.start === binding.line.start;
    return !isSelf(owner) || holds(binding.line.body, start) || around[0]?.keyword !== 'class';
  };
  const stub = source.path === module.code ? fileScope(module, module.stub) : undefined;
  const declared = stub
    ? definitionsIn(stub, binding.name).filter((each) => each.binding.line.keyword === 'class')
    : [];
  const slots = bodyOf(definition).suite.bindings('__slots__');
  return (
    writesOf(source, name).some(({ owner, start }) => mayHitClass(owner, start)) ||
    scope.suite.entries.some(({ line, isScriptOnly }) => !isScriptOnly && handsOver(line, binding.name)) ||
    cythonMentions(module, name) ||
    slots.some(({ line }) => wordsIn(line.code).includes(name)) ||
    declared.some((each) => bodyOf(each).suite.candidates.has(name)) ||
    isExtendedIn(module, binding.name, name, true)
  );
}

/** The classes that a value may be or belong to, or undefined if there may be others. */
function classesOf(value: ClassValue | Instance): ClassValue[] | undefined {
  if (value.kind === 'class') return [value];
  if (value.isExact) return [value.of];
  // An abstract class is there for others to extend.
  const subclasses = inherits(value.of, /^abc\.ABC$/) ? undefined : subclassesOf(value.of);
  return subclasses && [value.of, ...subclasses];
}

export function classLacks(value: ClassValue | Instance, name: string, notes: Notes): boolean {
  // The last are the names that Python mangles, and those of `type` and `ABCMeta`.
  if (/^_\w+_$|^_\w+__/.test(name) || (value.kind === 'class' && /^(?:mro|register)$/.test(name))) return false;
  const hooks = value.kind === 'instance' ? ['__getattr__', '__getattribute__'] : [];
  const isClosed = (each: ClassValue): boolean =>
    !each.shape().isAltered &&
    !each.shape().lineage.includes(undefined) &&
    ![...hooks, name].some((member) => findInClass(each, member));
  const own = value.kind === 'class' ? value : value.of;
  const classes = isClosed(own) ? classesOf(value) : undefined;
  if (!classes?.every(isClosed)) return false;
  const involved = [...new Set(classes.flatMap(ownLineage))];
  if (involved.some((each) => makesAttributes(each, name)) || isAssignedIn(own.definition.scope.module, name))
    return false;
  return allParse(
    ownLineage(own).map(({ definition }) => definition.scope.source),
    notes,
  );
}

export function callLacks(callee: Value, name: string, notes: Notes): boolean {
  const refuses = (signature: Signature | undefined): signature is Signature =>
    signature !== undefined && !signature.isOpen && !signature.keywords.some((keyword) => keyword.name === name);
  const signature = signatureOfCall(callee);
  if (!refuses(signature)) return false;
  const { receiver, definitions } = functionOf(callee) ?? {};
  const method = definitions?.[0]!.binding.name ?? '__init__';
  const owner = receiver ?? (callee.kind === 'class' ? callee : undefined);
  if (owner) {
    const classes = classesOf(owner);
    const overrides = classes?.slice(1).map((of) => attributeOf({ kind: 'instance', of, isExact: true }, method));
    if (!overrides?.every((each) => refuses(signatureOfCall(each)))) return false;
  }
  const { module } = signature.evidence[0]!.scope;
  if (cythonMentions(module, name) || (method !== '__init__' && isAssignedIn(module, method))) return false;
  return allParse(
    signature.evidence.map(({ scope }) => scope.source),
    notes,
  );
}
