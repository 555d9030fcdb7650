import type { Symbol, Type } from 'typescript7/sync';
import type { Span } from '../../text/span.js';
import { typescript } from '../compiler/process.js';
import { fileOf, isLibrary } from './evidence.js';
import { factsOf } from './facts.js';
import type { Meanings } from './meanings.js';
import { remember, type Thing } from './things.js';

/** A type parameter has the members of its constraint. */
export const apparent = (type: Type): Type => (type.isObjectType() ? type : type.getApparentType());

/** The members that the compiler knows of, as far as the project declares them. */
export function membersOf({ checker }: Meanings, { symbol, types }: Thing): Map<string, Symbol> {
  const isNamespace = symbol && symbol.flags & typescript().SymbolFlags.Namespace;
  const exported = isNamespace
    ? remember(checker(), `exports ${symbol.id}`, () => checker().getExportsOfModule(symbol))
    : [];
  const all = [...types().flatMap((type) => apparent(type).getProperties()), ...exported];
  const isOwn = ({ name, declarations }: Symbol): boolean =>
    !/^(?:#|__@|__esModule$|export=$|prototype$)/.test(name) && !(declarations[0] && isLibrary(declarations[0]));
  return new Map(all.filter(isOwn).map((member) => [member.name, member]));
}

export interface Assigned {
  readonly path: string;
  readonly span: Span;
}

/** The members that only the text shows: those that a module assigns to a function, an object or a prototype. */
export function assignedMembersOf({ symbol, constructedBy, isModule, types }: Thing): Map<string, Assigned> {
  const members = new Map<string, Assigned>();
  const holders = constructedBy ? [constructedBy] : [symbol, ...types().map((type) => type.getSymbol())];
  for (const holder of new Set(holders)) {
    const declaration = holder?.valueDeclaration;
    const node = declaration && /\.[mc]?jsx?$/i.test(declaration.path) ? declaration.resolve() : undefined;
    if (!node) continue;
    const path = fileOf(node);
    const name =
      (node as { name?: { text: string } }).name?.text ??
      (node.parent as { name?: { text: string } } | undefined)?.name?.text;
    const isClass = holder!.flags & typescript().SymbolFlags.Class && holder !== symbol && !isModule;
    const owners = constructedBy ? [`${name}.prototype`, 'this'] : isClass ? [`${name}.prototype`] : [name ?? '?'];
    for (const owner of isModule ? ['exports', ...owners] : owners) {
      for (const [member, span] of factsOf(path)?.assigned.get(owner) ?? []) {
        if (member !== 'prototype') members.set(member, { path, span: { start: span.start, end: span.end } });
      }
    }
  }
  return members;
}
