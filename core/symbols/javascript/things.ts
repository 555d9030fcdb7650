// What a term stands for. The compiler knows modules, members and signatures, and this takes the steps between them.
// No type argument is inferred: that is most of the cost of checking, and what depends on one is open anyway.
import type { Checker, Signature, Symbol, Type } from 'typescript7/sync';
import { once } from '../../once.js';
import { typescript } from '../compiler/process.js';
import type { Call } from './terms.js';

export interface Thing {
  /** What declares it, past any alias. */
  readonly symbol?: Symbol | undefined;
  /** The types that it may have, with unions taken apart. */
  readonly types: () => readonly Type[];
  /** Whether it is a module itself, which `symbol` then stands for. */
  readonly isModule?: boolean | undefined;
  /** How it came about, where that says more than its type: by `new`, as a callback's parameter, or exposed. */
  readonly origin?: 'new' | 'given' | 'exposed' | undefined;
  /** For an instance of a constructor function, which the compiler gives no type. */
  readonly constructedBy?: Symbol | undefined;
}

const memories = new WeakMap<Checker, Map<string, unknown>>();

/** Every question is a round trip to the compiler, and the files of a package ask the same ones. */
export function remember<Value>(checker: Checker, question: string, ask: () => Value): Value {
  if (!memories.has(checker)) memories.set(checker, new Map());
  const memory = memories.get(checker)!;
  if (!memory.has(question)) memory.set(question, ask());
  return memory.get(question) as Value;
}

export function alternativesOf(types: readonly Type[]): Type[] {
  const { Null, Undefined, Void, Never } = typescript().TypeFlags;
  const all = types.flatMap((type) => (type.isUnionType() ? type.getTypes() : [type]));
  return [...new Set(all)].filter(({ flags }) => !(flags & (Null | Undefined | Void | Never)));
}

export const anyType = (checker: Checker): Type => remember(checker, 'any', () => checker.getAnyType());

export const valueOf = (types: () => readonly Type[], origin?: Thing['origin']): Thing => ({
  types: once(() => alternativesOf(types())),
  origin,
});

export function thingOf(checker: Checker, found: Symbol): Thing | undefined {
  return remember(checker, `thing ${found.id}`, () => {
    const { Alias, ValueModule } = typescript().SymbolFlags;
    const symbol = found.flags & Alias ? checker.getAliasedSymbol(found) : found;
    if (checker.isUnknownSymbol(symbol)) return undefined;
    if (symbol.flags & ValueModule && symbol.name.startsWith('"')) return moduleOf(checker, symbol);
    return { symbol, ...valueOf(() => [checker.getTypeOfSymbol(symbol)]) };
  });
}

/** What `export =` or `module.exports =` gives. */
export function replacementOf(checker: Checker, module: Symbol): Symbol | undefined {
  return remember(checker, `replacement ${module.id}`, () =>
    [...module.getExports().values()].find(({ name }) => name === 'export='),
  );
}

export function moduleOf(checker: Checker, symbol: Symbol): Thing {
  return {
    symbol,
    isModule: true,
    ...valueOf(() => [checker.getTypeOfSymbol(replacementOf(checker, symbol) ?? symbol)]),
  };
}

/** All the members of an owner by name, once it has been asked about a few times: one long answer then costs less. */
function listing(checker: Checker, owner: string, list: () => readonly Symbol[]): Map<string, Symbol> | undefined {
  const asked = remember(checker, `asked ${owner}`, () => ({ times: 0 }));
  if (++asked.times < 3) return undefined;
  return remember(checker, `listing ${owner}`, () => new Map(list().map((member) => [member.name, member])));
}

export function exportOf(checker: Checker, module: Symbol, name: string): Symbol | undefined {
  return remember(checker, `export ${module.id} ${name}`, () => {
    const listed =
      name === 'default'
        ? undefined
        : listing(checker, `module ${module.id}`, () => checker.getExportsOfModule(module));
    const found = listed?.get(name) ?? checker.getMemberInModuleExports(module, name);
    const replacement = found ? undefined : replacementOf(checker, module);
    const target = replacement && thingOf(checker, replacement)?.symbol;
    const isNamespace = target && target !== module && target.flags & typescript().SymbolFlags.Namespace;
    return found ?? (isNamespace ? checker.getMemberInModuleExports(target, name) : undefined);
  });
}

export function propertyOf(checker: Checker, type: Type, name: string): Symbol | undefined {
  return remember(checker, `property ${type.id} ${name}`, () => {
    const { Any, Unknown } = typescript().TypeFlags;
    if (type.flags & (Any | Unknown)) return undefined;
    const isObject = type.isObjectType() || type.isIntersectionType();
    const holder = isObject ? type : type.getApparentType();
    // The list leaves out what every object or function has.
    const isListable = isObject && !(name in Function.prototype);
    const listed = isListable ? listing(checker, `type ${type.id}`, () => holder.getProperties()) : undefined;
    return listed ? listed.get(name) : checker.getPropertyOfType(holder, name);
  });
}

/** Each declaration of a member: one for each alternative that has it. A namespace's members may be types. */
export function findMember(checker: Checker, { symbol, types }: Thing, name: string): Symbol[] {
  const exported = symbol && symbol.flags & typescript().SymbolFlags.Namespace && exportOf(checker, symbol, name);
  return exported ? [exported] : types().flatMap((type) => propertyOf(checker, type, name) ?? []);
}

export function memberOf(checker: Checker, owner: Thing, name: string): Thing | undefined {
  const things = findMember(checker, owner, name).map((symbol) => thingOf(checker, symbol));
  if (things.length <= 1 || things.includes(undefined)) return things.length === 1 ? things[0] : undefined;
  return { symbol: things[0]!.symbol, ...valueOf(() => things.flatMap((thing) => thing!.types())) };
}

/** The overloads that could take a call: those with room for its arguments, or else all. */
function signaturesFor({ types }: Thing, { isNew, argumentCount = 0 }: Call): Signature[] {
  const all = types().flatMap((type) => {
    const constructors = isNew ? type.getConstructSignatures() : [];
    return constructors.length > 0 ? constructors : type.getCallSignatures();
  });
  const fitting = all.filter((each) => each.hasRestParameter || each.parameters.length >= argumentCount);
  return fitting.length > 0 ? fitting : all;
}

export function resultOf(callee: Thing, call: Call): Thing {
  const { symbol, types } = callee;
  const isPlain = call.isNew && types().every((type) => type.getConstructSignatures().length === 0);
  if (isPlain) return { types: () => [], origin: 'new', constructedBy: types()[0]?.getSymbol() ?? symbol };
  const origin = callee.origin === 'exposed' ? 'exposed' : call.isNew ? 'new' : undefined;
  return valueOf(() => signaturesFor(callee, call).map((signature) => signature.getReturnType()), origin);
}

function parameterType(checker: Checker, signature: Signature, index: number): Type[] {
  if (index >= signature.parameters.length && !signature.hasRestParameter) return [];
  return [remember(checker, `parameter ${signature.id} ${index}`, () => checker.getParameterType(signature, index))];
}

export const argumentOf = (checker: Checker, callee: Thing, call: Call, index: number): Thing =>
  valueOf(() => signaturesFor(callee, call).flatMap((signature) => parameterType(checker, signature, index)));

export function parameterOf(checker: Checker, callback: Thing, index: number): Thing {
  const signatures = (): Signature[] => callback.types().flatMap((type) => type.getCallSignatures());
  return valueOf(() => signatures().flatMap((signature) => parameterType(checker, signature, index)), 'given');
}

/** What an object literal can be. */
export const withoutPrimitives = ({ types }: Thing): Thing => ({
  types: () => types().filter(({ flags }) => !(flags & typescript().TypeFlags.Primitive)),
});

/** What a key of an options object asks for. Where one alternative takes anything, that one stays. */
export function keyOf(checker: Checker, options: Thing, name: string): Thing | undefined {
  const member = memberOf(checker, withoutPrimitives(options), name);
  const { Any, Unknown, NonPrimitive, Instantiable } = typescript().TypeFlags;
  const others = (): Type[] =>
    withoutPrimitives(options)
      .types()
      .flatMap((type) => {
        if (type.flags & (Any | Unknown | NonPrimitive)) return [type];
        if (type.flags & Instantiable) return [propertyOf(checker, type, name) ? type : anyType(checker)];
        return propertyOf(checker, type, name) ? [] : (type.getStringIndexType() ?? []);
      });
  return { symbol: member?.symbol, ...valueOf(() => [...(member?.types() ?? []), ...others()]) };
}

export function awaitedOf(checker: Checker, promised: Thing): Thing {
  if (promised.isModule) return promised;
  const awaited = (type: Type): Type[] =>
    remember(checker, `awaited ${type.id}`, () => [checker.getAwaitedType(type) ?? checker.getAnyType()]);
  return valueOf(() => promised.types().flatMap(awaited), promised.origin === 'exposed' ? 'exposed' : undefined);
}

export function elementOf(checker: Checker, list: Thing): Thing {
  const isOpen = ({ flags }: Type): boolean =>
    !(flags & (typescript().TypeFlags.Object | typescript().TypeFlags.Primitive));
  return valueOf(() =>
    list.types().flatMap((type) => (isOpen(type) ? anyType(checker) : (type.getNumberIndexType() ?? []))),
  );
}

export function instanceOf(checker: Checker, { symbol }: Thing): Thing | undefined {
  if (!symbol || !(symbol.flags & typescript().SymbolFlags.Type)) return undefined;
  return valueOf(() => [remember(checker, `declared ${symbol.id}`, () => checker.getDeclaredTypeOfSymbol(symbol))]);
}
