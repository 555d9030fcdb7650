// What an editor asks about a place in a Python example.
import { endOfString, logicalLines } from '../../languages/python/lexical.js';
import type { Analysis, Candidate, Example, Referent } from '../../model/index.js';
import { submodule, submoduleNames, type Module } from '../../project/python/modules.js';
import { MappedText } from '../../text/mapped-text.js';
import { scopesOf } from '../scopes.js';
import { namesOfClass } from './classes.js';
import { contextOf, type Context } from './context.js';
import { describeDefinitions, describeMember, describeModule, describeValue, type Description } from './describe.js';
import { memberOf } from './evaluate.js';
import { findByStar, findInFile, namesOfModule } from './exports.js';
import { follow, type Followed } from './follow.js';
import { signatureOfCall } from './signatures.js';
import { spanOf, type Code, type Slot, type Use } from './uses.js';
import { qualifiedName, type Member, type Value } from './values.js';

/** The code of a scope up to the example at an offset, which comes last. */
function codesUpTo(analysis: Analysis, offset: number): { context: Context; codes: Code[] } | undefined {
  const holds = ({ source }: Example): boolean => source.spanOf().start <= offset && offset <= endOf(source);
  // Spaces at the end of a line are no part of an example.
  const endOf = (source: MappedText): number => {
    let { end } = source.spanOf();
    while (analysis.text[end] === ' ') end++;
    return end;
  };
  const examples = scopesOf(analysis, 'python').find((scope) => scope.some(holds));
  if (!examples) return undefined;
  const context = contextOf(analysis);
  const codes = context.codesOf(examples);
  return { context, codes: codes.slice(0, codes.findIndex(({ example }) => example && holds(example)) + 1) };
}

function describeSlot(analysis: Analysis, name: string, slot: Slot | undefined): Description | undefined {
  if (slot?.member) return describeMember(slot.member);
  const value = slot?.value?.();
  if (value?.kind !== 'instance') return describeValue(value);
  const type = describeValue(value.of)!;
  const { path, text } = analysis;
  const definitions = slot?.binder?.code.example ? [{ path, text, span: spanOf(slot.binder) }] : type.definitions;
  return { ...type, kind: 'variable', definitions, signature: `${name}: ${qualifiedName(value.of.definition)}` };
}

function describeUse(analysis: Analysis, { layout }: Context, use: Use): Description | undefined {
  switch (use.kind) {
    case 'name':
      return describeSlot(analysis, use.name, use.slot);
    case 'member':
      return describeMember(memberOf(use.owner, use.name));
    case 'module': {
      const module = use.parent ? submodule(use.parent, use.name) : layout.top(use.name);
      return module && describeModule(module);
    }
    case 'attribute':
      return undefined;
    case 'keyword': {
      const keyword = signatureOfCall(use.callee)?.keywords.findLast(({ name }) => name === use.name);
      return keyword && describeDefinitions([keyword.definition]);
    }
  }
}

export function referentAt(analysis: Analysis, offset: number): Referent | undefined {
  const { context, codes = [] } = codesUpTo(analysis, offset) ?? {};
  if (!context) return undefined;
  const own = codes.at(-1);
  const { uses, names } = follow(context, codes, (code) => code === own);
  const isAt = (word: Slot['binder']): boolean =>
    word !== undefined && word.code === own && spanOf(word).start <= offset && offset <= spanOf(word).end;
  const use = uses.find(isAt);
  const bound = [...names].find(([, slot]) => isAt(slot.binder));
  const found = use ? describeUse(analysis, context, use) : bound && describeSlot(analysis, ...bound);
  if (!found) return undefined;
  const { definitions, signature, summary } = found;
  return { span: spanOf(use ?? bound![1].binder!), definitions, signature, summary };
}

/** The name that stands for the one being typed. */
const cursor = '__cursor__';
const closers: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** Code that was cut off at a name, made to parse. Undefined inside a string or a comment. */
function finished(head: string): string | undefined {
  const open: string[] = [];
  for (let at = 0; at < head.length; at++) {
    const character = head[at]!;
    if (character === '#') at = head.indexOf('\n', at);
    else if (character === '"' || character === "'") {
      const { end, closed } = endOfString(head, at);
      at = closed || end < head.length ? end - 1 : -1;
    } else if (character in closers) open.unshift(closers[character]!);
    else if (character === open[0]) open.shift();
    if (at < 0) return undefined;
  }
  const code = `${head.replace(/\p{ID_Continue}*$/u, '')}${cursor}${open.join('')}`;
  const { start, colon } = logicalLines(code).at(-1)!;
  const last = code.slice(start);
  if (/^from\b/.test(last) && !/\bimport\b/.test(last)) return `${code} import _`;
  return colon < 0 && /^(?:async +)?(?:if|elif|while|for|with|except|def|class)\b/.test(last) ? `${code}:` : code;
}

/** Beyond so many, names come without signatures, which would take a read of every module that they are from. */
const maxDescribed = 150;

/** What kind a name is, as far as its own line shows. */
function plainCandidate({ name, definitions, submodule: child }: Member): Candidate {
  const last = definitions.at(-1);
  const keyword = last?.binding.line.keyword;
  if (keyword === 'def') return { name, kind: last!.scope.owner ? 'method' : 'function' };
  return { name, kind: keyword === 'class' ? 'class' : child ? 'module' : 'variable' };
}

function candidatesFor(members: readonly (Member | undefined)[]): Candidate[] {
  return members.flatMap((member) => {
    if (!member) return [];
    const { scope, binding } = member.definitions.at(-1) ?? {};
    const source = binding?.import?.level === 0 ? binding.import.module[0]?.text : undefined;
    if (binding?.import && (source ? !scope!.module.layout.names.has(source) : binding.import.level === 0)) return [];
    const found = members.length <= maxDescribed ? describeMember(member) : undefined;
    return found ? { name: member.name, kind: found.kind, signature: found.signature } : plainCandidate(member);
  });
}

function namesOf(owner: Value): readonly string[] {
  if (owner.kind === 'module') return namesOfModule(owner.module);
  if (owner.kind === 'class') return namesOfClass(owner);
  return owner.kind === 'instance' ? namesOfClass(owner.of) : [];
}

function namesInScope(
  analysis: Analysis,
  context: Context,
  followed: Followed,
  isShown: (name: string) => boolean,
): Candidate[] {
  const { globals, namespace } = context;
  const own = [...followed.names, ...namespace].flatMap(([name, slot]) => {
    const found = name === cursor ? undefined : describeSlot(analysis, name, slot);
    return found ? { name, kind: found.kind, signature: found.signature } : [];
  });
  const shown = (module: Module): string[] => namesOfModule(module).filter(isShown);
  const starred = followed.stars.flatMap((star) => (star ? shown(star).map((name) => findByStar(star, name)) : []));
  const global = globals ? shown(globals.module).map((name) => findInFile(globals, name)) : [];
  return [...own, ...candidatesFor([...starred, ...global])];
}

export function candidatesAt(analysis: Analysis, offset: number): Candidate[] {
  const { context, codes = [] } = codesUpTo(analysis, offset) ?? {};
  const example = codes.at(-1)?.example;
  if (!context || !example) return [];
  const { source } = example;
  const head = source.text.slice(0, source.fromFile(offset)) + ' '.repeat(Math.max(0, offset - source.spanOf().end));
  const text = finished(head);
  if (text === undefined) return [];
  const own = { example, source: MappedText.verbatim(text, 0), isExcused: true };
  const followed = follow(context, [...codes.slice(0, -1), own], (code) => code === own);
  const use = followed.uses.find(({ name }) => name === cursor);
  const wantsPrivate = /(?<!\p{ID_Continue})_\p{ID_Continue}*$/u.test(head);
  const isShown = (name: string): boolean => wantsPrivate || !name.startsWith('_');
  if (use?.kind === 'module') {
    const names = use.parent ? submoduleNames(use.parent) : context.layout.names;
    return [...names].filter(isShown).map((name) => ({ name, kind: 'module' }));
  }
  if (use?.kind === 'member')
    return candidatesFor(
      namesOf(use.owner)
        .filter(isShown)
        .map((name) => memberOf(use.owner, name)),
    );
  if (use?.kind !== 'name') return [];
  const keywords = (signatureOfCall(use.argumentOf?.())?.keywords ?? [])
    .filter(({ name }) => name !== 'self' && name !== 'cls')
    .map(({ name, definition }): Candidate => ({
      name,
      kind: 'keyword',
      signature: describeDefinitions([definition]).signature,
    }));
  const all = [...keywords, ...namesInScope(analysis, context, followed, isShown)];
  return [
    ...new Map(all.toReversed().map((each) => [`${each.name} ${each.kind === 'keyword'}`, each])).values(),
  ].reverse();
}
