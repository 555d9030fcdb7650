// Whether a member, an export or an option is certainly not there.
import { isBuiltin } from 'node:module';
import type { Type } from 'typescript7/sync';
import { isDeclaration, isRelative, isTypeScript, splitSpecifier } from '../../project/javascript/index.js';
import { typescript } from '../compiler/process.js';
import {
  isAddedByOwnPackage,
  isAssignedIn,
  isExportedBehind,
  isExportedByCode,
  isInCodeBehind,
  mayBeAdded,
  mayBeOfSubtype,
} from './additions.js';
import { evidenceOf, type Evidence, type Part } from './evidence.js';
import type { Givens } from './excuses.js';
import { outlineOf } from './facts.js';
import type { Meanings } from './meanings.js';
import { apparent, assignedMembersOf, membersOf } from './members.js';
import { otherEntryWith, resolveModule } from './modules.js';
import { isGlobalName } from './names.js';
import { isRenameOf, nearestName } from '../nearest-name.js';
import { rootOf, type ModuleTerm, type Term, type Use } from './terms.js';
import { alternativesOf, findMember, propertyOf, withoutPrimitives, type Thing } from './things.js';

export interface Inquiry {
  readonly meanings: Meanings;
  readonly givens: Givens;
  readonly uses: readonly Use[];
  /** Takes the reasons why something could not be looked up. */
  readonly open: Set<string>;
}

export interface Absence {
  /** What lacks the name. Its first part tells it from others. */
  readonly parts: readonly Part[];
  readonly meant: string | undefined;
}

type Named = Extract<Term, { name: string; of: Term }>;

/** The parts of all, if each is closed. */
function closedParts({ open }: Inquiry, all: readonly Evidence[]): Part[] | undefined {
  for (const { reasons } of all) for (const reason of reasons) open.add(reason);
  return all.some(({ isOpen }) => isOpen) ? undefined : all.flatMap(({ parts }) => parts);
}

/**
 * Where others may have added a name, only a rename is reported: a real name that is much like it, and that the docs
 * have not heard of.
 */
function conclude(
  { meanings }: Inquiry,
  owner: Thing,
  name: string,
  parts: Part[],
  isSure: boolean,
  isCalled = false,
): Absence | undefined {
  const members = membersOf(meanings, owner);
  const known = [...members.keys(), ...assignedMembersOf(owner).keys()];
  const isValue = (other: string): boolean =>
    !members.has(other) || owner.types().some((type) => propertyOf(meanings.checker(), type, other));
  if (isSure) return { parts, meant: nearestName(name, isCalled ? known.filter(isValue) : known) };
  const examples = meanings.analysis.passages.flatMap((passage) => passage.examples);
  const isNews = (other: string): boolean => !examples.some(({ source }) => source.text.includes(other));
  const meant = nearestName(
    name,
    known.filter((other) => isRenameOf(name, other) && isNews(other)),
  );
  return meant === undefined ? undefined : { parts, meant };
}

export function moduleBehind(term: Term): ModuleTerm | undefined {
  if (term.kind === 'awaited' || term.kind === 'exposed') return moduleBehind(term.of);
  if (term.kind === 'export') return term.name === 'default' ? term.of : undefined;
  return term.kind === 'module' ? term : undefined;
}

const isNamed = (term: Term): boolean =>
  !('of' in term) || (['export', 'member', 'exposed'].includes(term.kind) && isNamed(term.of));

const othersImported = ({ uses, meanings }: Inquiry): string[] =>
  uses.flatMap(({ term }) =>
    term.kind === 'module' && !isBuiltin(term.specifier) && !meanings.isOwn(term) ? [term.specifier] : [],
  );

/** Whether one package is named after another, as `chai-http` and `@fastify/cors` are. */
function isPluginOf(specifier: string, own: ModuleTerm): boolean {
  const [name = '', host = ''] = [specifier, own.specifier].map((each) => splitSpecifier(each)?.name);
  const wordsIn = (text: string): string => `-${text.replace(/[@/.]+/g, '-')}-`.replace(/-+/g, '-');
  return !isRelative(own.specifier) && name !== host && wordsIn(name).includes(wordsIn(host));
}

function evidenceForMember({ meanings }: Inquiry, owner: Thing): Evidence[] {
  const { symbol, constructedBy } = owner;
  if (constructedBy) return assignedMembersOf(owner).size > 0 ? [evidenceOf(meanings, constructedBy)] : [];
  const { Namespace, Value } = typescript().SymbolFlags;
  const ofSymbol = symbol && symbol.flags & Namespace ? [evidenceOf(meanings, symbol)] : [];
  const types = symbol && !(symbol.flags & Value) ? [] : owner.types();
  return [...ofSymbol, ...types.map((type) => evidenceOf(meanings, type))];
}

const isImportedEarlier = ({ uses }: Inquiry, root: Term, { example }: Use): boolean =>
  uses.find(({ term }) => term === root)?.example !== example;

/** A page may show several flavours of a package in tabs, under one name that it imports only once. */
const isOfOtherFlavour = (inquiry: Inquiry, root: ModuleTerm, use: Use, name: string): boolean =>
  isImportedEarlier(inquiry, root, use) && otherEntryWith(inquiry.meanings.analysis, root, name) !== undefined;

/** Whether the page imports a plug-in of the package that a term comes from. */
function hasPlugin(inquiry: Inquiry, term: Term): boolean {
  const root = rootOf(term);
  return root.kind === 'module' && othersImported(inquiry).some((other) => isPluginOf(other, root));
}

export function absentMember(inquiry: Inquiry, { kind, of, name }: Named, use: Use): Absence | undefined {
  const { meanings, givens } = inquiry;
  const owner = meanings.thingAt(of);
  if (!owner || findMember(meanings.checker(), owner, name).length > 0) return undefined;
  // Every object has these, though the compiler does not say so of a module or of an instance without a type.
  if (kind === 'member' && name in Object.prototype) return undefined;
  const root = rootOf(of);
  const facts = givens.facts();
  const isGiven =
    givens.augmented().has(name) ||
    (kind === 'member' && root.kind === 'module' && givens.named().has(root.specifier)) ||
    (kind === 'member' && (givens.tested().has(name) || isAssignedIn(facts, name)));
  if (isGiven) return undefined;

  const all = evidenceForMember(inquiry, owner);
  const parts = closedParts(inquiry, all);
  if (!parts || all.length === 0 || all.some((each) => each.parts.length === 0)) return undefined;
  const module = moduleBehind(of);
  const isModule = parts.every((part) => part.kind === 'module');
  // As in `app.decorate('db', db)` or `lib.mixin({ twice })`.
  if (kind === 'member' && !isModule && (facts.defined.has(name) || facts.strings.has(name))) return undefined;
  // A placeholder such as `array` in `array.push(1)` may bear the name of a function of the module.
  if (of.kind === 'free' && !isModule && membersOf(meanings, owner).size === 0) return undefined;

  const code = module && owner.isModule ? resolveModule(meanings.analysis, module, 'code') : undefined;
  if (code?.kind === 'file' && isExportedByCode(code.path, name)) return undefined;
  if (isModule && root.kind === 'module' && isOfOtherFlavour(inquiry, root, use, name)) return undefined;
  const isExact = owner.origin === 'new' || isNamed(of);
  const mayExist = (part: Part): boolean =>
    mayBeAdded(meanings, part, name) ||
    (!isModule && isAddedByOwnPackage(meanings, part, name)) ||
    (part.kind === 'module'
      ? isExportedBehind(part, name)
      : (isDeclaration(part.path) || part.kind === 'interface') && isInCodeBehind(meanings, part, name, false));
  if (parts.some(mayExist) || (!isExact && parts.some((part) => mayBeOfSubtype(meanings, part, name))))
    return undefined;

  // An interface is open to plug-ins, which is how frameworks let them add to what they hand out.
  const isPluggable =
    (!isExact && parts[0]!.kind === 'interface' && othersImported(inquiry).length > 0) || hasPlugin(inquiry, of);
  // Nothing can be added to an ES module from outside.
  const isSealed =
    isModule &&
    parts.every(({ path, name }) => name === 'exports' && !isDeclaration(path) && outlineOf(path)?.isEsModule);
  // A block that does not import `Node` itself may mean the platform's.
  const mayBeGlobal = of.kind === 'export' && isGlobalName(of.name) && isImportedEarlier(inquiry, root, use);
  const isSure = !isPluggable && !mayBeGlobal && owner.origin !== 'given' && owner.origin !== 'exposed';
  const isCalled = inquiry.uses.some((each) => each.term === use.term && each.isCalled);
  return conclude(inquiry, owner, name, parts, isSure || isSealed || kind === 'export', isCalled);
}

/** Whether an object literal could be meant for a type. */
function takesLiteral(type: Type): boolean {
  return (
    !type.isObjectType() ||
    (type.getCallSignatures().length === 0 && !type.getNumberIndexType()) ||
    !!type.getStringIndexType()
  );
}

export function absentKey(inquiry: Inquiry, { of, name }: Named): Absence | undefined {
  const { meanings, givens } = inquiry;
  const expectation = meanings.thingAt(of);
  const options = expectation && withoutPrimitives(expectation);
  if (!options || findMember(meanings.checker(), options, name).length > 0) return undefined;
  // A hook in the examples may be what reads it.
  if (givens.tested().has(name)) return undefined;
  const expected = options.types().filter(takesLiteral);
  // A type parameter takes more than its constraint names, and the function may hand that on.
  const types = alternativesOf(expected.map((type) => (type.isTypeParameter() ? apparent(type) : type)));
  if (findMember(meanings.checker(), { types: () => types }, name).length > 0) return undefined;
  const all = types.map((type) => evidenceOf(meanings, type));
  const parts = closedParts(inquiry, all);
  // What is inferred from a default value is not declared.
  const isDeclared = (part: Part): boolean =>
    part.kind === 'interface' || (part.kind === 'class' && isTypeScript(part.path));
  if (!parts?.length || !parts.every(isDeclared) || givens.augmented().has(name)) return undefined;
  if (parts.some((part) => isInCodeBehind(meanings, part, name, true))) return undefined;
  const isSure =
    !expected.some((type) => type.isTypeParameter()) &&
    !all.some(({ isOfPlatform }) => isOfPlatform) &&
    !hasPlugin(inquiry, of);
  return conclude(inquiry, { types: () => types }, name, parts, isSure);
}
