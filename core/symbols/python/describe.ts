// How a definition of the project is shown in an editor.
import { decodeString, stringAt } from '../../hosts/python/strings.js';
import { field } from '../../languages/python/tree.js';
import type { Candidate, Referent } from '../../model/index.js';
import { resolveImport, type Module } from '../../project/python/modules.js';
import { isString, type Entry } from '../../project/python/suite.js';
import { findInClass } from './classes.js';
import { effectsOf, valueOf } from './evaluate.js';
import { findInModule, mainScope } from './exports.js';
import { signatureOfCall } from './signatures.js';
import {
  bodyOf,
  headerOf,
  isDef,
  signatureOf,
  type Definition,
  type Member,
  type Scope,
  type Value,
} from './values.js';

export interface Description extends Omit<Referent, 'span'> {
  readonly kind: Candidate['kind'];
}

const maxWidth = 100;
const oneLine = (code: string): string => code.replace(/\s*\n\s*/g, ' ');

/** The first paragraph of the docstring that a line may be. */
function summaryAt({ source }: Scope, entry: Entry | undefined): string | undefined {
  const line = entry && isString(entry.line) ? entry.line : undefined;
  const literals = line && stringAt(source.text, line.start, line.start + line.code.length)?.literals;
  const [paragraph = ''] = literals
    ? decodeString(source.text, literals)
        .text.trim()
        .split(/\n\s*\n|(?:^|\n)\s*>>>/)
    : [];
  return oneLine(paragraph.replace(/^\s*([=*~#-])\1{2,}\s*$/gm, '')).trim() || undefined;
}

function withParameters(head: string, parameters: readonly string[], tail = ''): string {
  const short = `${head}(${parameters.join(', ')})${tail}`;
  return short.length <= maxWidth ? short : `${head}(\n${parameters.map((each) => `    ${each},\n`).join('')})${tail}`;
}

const parameterList = (definition: Definition): string[] =>
  field(headerOf(definition), 'parameters')?.children.map(({ text }) => oneLine(text)) ?? [];

function headerText(definition: Definition): string {
  const { line, name } = definition.binding;
  const result = field(headerOf(definition), 'return_type');
  const head = `${line.code.startsWith('async') ? 'async ' : ''}def ${name}`;
  return withParameters(head, parameterList(definition), result ? ` -> ${oneLine(result.text)}` : '');
}

function variableText({ binding: { name, store, parameter } }: Definition): string {
  if (parameter) return oneLine(parameter.text);
  const typed = store?.annotation ? `${name}: ${oneLine(store.annotation.text)}` : name;
  const whole = store?.value ? `${typed} = ${oneLine(store.value.text)}` : typed;
  return whole.length <= maxWidth ? whole : `${typed} = ...`;
}

const placeOf = ({ scope: { source }, binding: { start, name } }: Definition): Referent['definitions'][number] => ({
  path: source.path,
  text: source.original,
  span: { start, end: start + name.length },
});

export function describeModule(module: Module): Description {
  const scope = mainScope(module);
  const definitions = scope
    ? [{ path: scope.source.path, text: scope.source.original, span: { start: 0, end: 0 } }]
    : [];
  const summary = scope && summaryAt(scope, scope.suite.entries[0]);
  return { kind: 'module', definitions, signature: `import ${module.name}`, summary };
}

const summaryOf = (definition: Definition): string | undefined =>
  summaryAt(definition.scope, bodyOf(definition).suite.entries[0]);

export function describeValue(value: Value | undefined): Description | undefined {
  if (value?.kind === 'module') return describeModule(value.module);
  if (value?.kind === 'function') return describeDefinitions(value.definitions);
  if (value?.kind !== 'class') return undefined;
  const { definition } = value;
  const constructor = findInClass(value, '__init__')?.definitions.findLast(isDef);
  const parameters =
    constructor && !value.shape().record
      ? parameterList(constructor).slice(signatureOf(constructor)?.[0]?.kind === '*' ? 0 : 1)
      : (signatureOfCall(value)?.keywords.map((each) => variableText(each.definition)) ?? []);
  const head = `class ${definition.binding.name}`;
  const signature = parameters.length > 0 ? withParameters(head, parameters) : head;
  return { kind: 'class', definitions: [placeOf(definition)], signature, summary: summaryOf(definition) };
}

export function describeDefinitions(definitions: readonly Definition[]): Description {
  const [first] = definitions as [Definition];
  const { scope, binding } = first;
  if (!definitions.every(isDef)) {
    const { entries } = scope.suite;
    const index = binding.store ? entries.findIndex(({ line }) => line.start === binding.line.start) : -1;
    const summary = index < 0 ? undefined : summaryAt(scope, entries[index + 1]);
    const kind = scope.owner && !binding.parameter ? 'property' : 'variable';
    return { kind, definitions: definitions.map(placeOf), signature: variableText(first), summary };
  }
  const isProperty = effectsOf(first).includes('property');
  const overloads = definitions.filter((each) => each.binding.decorators.some(({ code }) => /\boverload$/.test(code)));
  const main = isProperty ? first : definitions.at(-1)!;
  return {
    kind: isProperty ? 'property' : scope.owner ? 'method' : 'function',
    definitions: [placeOf(main)],
    signature: (overloads.length > 0 ? overloads : [main]).map(headerText).join('\n'),
    summary: summaryOf(main),
  };
}

/** Follows imports to where a name is first defined. */
function originOf(member: Member, steps = 20): Member {
  const { scope, binding } = member.definitions.at(-1) ?? {};
  if (!scope || !binding?.import?.member || steps === 0) return member;
  const { level, module, member: name } = binding.import;
  const path = module.map(({ text }) => text);
  const from = resolveImport(scope.module, level, path);
  const next = from && findInModule(from, name.text);
  return next ? originOf(next, steps - 1) : member;
}

/** Undefined if the name only leads out of the project. */
export function describeMember(member: Member | undefined): Description | undefined {
  if (!member) return undefined;
  const value = valueOf(member);
  if (value?.kind === 'foreign') return undefined;
  const { definitions } = originOf(member);
  return describeValue(value) ?? (definitions.length > 0 ? describeDefinitions(definitions) : undefined);
}
