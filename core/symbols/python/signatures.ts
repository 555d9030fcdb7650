// The keywords that a function, a class or a callable instance takes.
import { keywordValue, literalOf } from '../../languages/python/tree-bindings.js';
import { namesIn } from '../../project/python/suite.js';
import { findInClass, inherits, ownLineage } from './classes.js';
import { attributeOf, effectsOf } from './evaluate.js';
import { isInertBase } from './standard.js';
import {
  bodyOf,
  definitionsIn,
  inEffect,
  isDef,
  isStub,
  qualifiedName,
  signatureOf,
  type ClassValue,
  type Definition,
  type FunctionValue,
  type Value,
} from './values.js';

export interface Keyword {
  readonly name: string;
  /** The parameter, or the field of a dataclass. */
  readonly definition: Definition;
}

export interface Signature {
  /** What is called, for a message. */
  readonly name: string;
  readonly keywords: readonly Keyword[];
  /** The parameters that cannot be given by name. */
  readonly positional: readonly string[];
  /** Whether it may take other keywords too. */
  readonly isOpen: boolean;
  /** The definitions that it was read from. */
  readonly evidence: readonly Definition[];
}

function ofFunctions(name: string, evidence: readonly Definition[], isDoubtful: boolean): Signature {
  const keywords: Keyword[] = [];
  const positional: string[] = [];
  let isOpen = isDoubtful;
  for (const definition of evidence) {
    const parameters = isDef(definition) ? signatureOf(definition) : undefined;
    isOpen ||= !parameters || parameters.some(({ kind }) => kind === '**') || effectsOf(definition).includes(undefined);
    for (const parameter of parameters ?? []) {
      const { text, start } = parameter.name;
      const binding = { ...definition.binding, name: text, start: definition.binding.line.start + start, parameter };
      // A stub may mark a parameter as positional only to discourage its name.
      if (parameter.kind === 'positional' && !isStub(definition.scope)) positional.push(text);
      else if (!parameter.kind.startsWith('*')) keywords.push({ name: text, definition: { ...definition, binding } });
    }
  }
  return { name, keywords, positional, isOpen, evidence };
}

function fieldsOf(value: ClassValue): Keyword[] {
  const body = bodyOf(value.definition);
  const isAttrs = value.shape().record === 'attrs';
  return namesIn(body.suite).flatMap((name) => {
    const definition = definitionsIn(body, name).find(({ binding: { store } }) =>
      store?.annotation
        ? !/\b(?:ClassVar|KW_ONLY)\b/.test(store.annotation.text)
        : isAttrs && store?.value?.type === 'call',
    );
    if (!definition) return [];
    const { value: initial } = definition.binding.store!;
    if (initial && keywordValue(initial, 'init')?.text === 'False') return [];
    const alias = initial && literalOf(keywordValue(initial, 'alias'));
    return { name: isAttrs ? (alias ?? name.replace(/^_+/, '')) : name, definition };
  });
}

function ofClass(value: ClassValue): Signature {
  const { lineage, isAltered } = value.shape();
  const { name } = value.definition.binding;
  const classes = ownLineage(value);
  const isRecord = inherits(value, /^typing\.(?:NamedTuple|TypedDict)$/);
  const constructors = [...(findInClass(value, '__new__')?.definitions ?? [])];
  let fields: Keyword[] = [];
  // Any base that is not known may bring a metaclass, or fields.
  let isOpen = isAltered || lineage.includes(undefined) || inherits(value, /^enum\./);
  isOpen ||= /\bextra_items\b/.test(value.definition.binding.line.code);
  for (const each of lineage) {
    if (each?.kind !== 'class') {
      isOpen ||= !each || !isInertBase(each.name);
      continue;
    }
    const own = inEffect(definitionsIn(bodyOf(each.definition), '__init__'));
    constructors.push(...own);
    const hasFields = isRecord || each.shape().record !== undefined;
    if (hasFields) fields = classes.filter((base) => isRecord || base.shape().record).flatMap(fieldsOf);
    const isGenerated =
      hasFields && !each.definition.binding.decorators.some(({ code }) => /\binit *= *False/.test(code));
    if (own.length > 0 || isGenerated) break;
  }
  // With no constructor at all, something that was not seen must supply one.
  const signature = ofFunctions(name, constructors, isOpen || constructors.length + fields.length === 0);
  const evidence = [...constructors, ...classes.map(({ definition }) => definition)];
  return { ...signature, keywords: [...signature.keywords, ...fields], evidence };
}

/** The function that a call of a value runs, unless that is a constructor. */
export function functionOf(callee: Value | undefined): FunctionValue | undefined {
  const called = callee?.kind === 'instance' ? attributeOf(callee, '__call__') : callee;
  return called?.kind === 'function' ? called : undefined;
}

export function signatureOfCall(callee: Value | undefined): Signature | undefined {
  if (callee?.kind === 'class') return ofClass(callee);
  const called = functionOf(callee);
  return called && ofFunctions(qualifiedName(called.definitions[0]!), called.definitions, called.isDoubtful ?? false);
}
