// The bases of a class, and the names that it and its instances have.
import { argumentsOf, storesOf } from '../../languages/python/tree-bindings.js';
import { everyLine, treeOf } from '../../languages/python/tree-outline.js';
import { field } from '../../languages/python/tree.js';
import { namesIn } from '../../project/python/suite.js';
import { effectsOn } from './decorators.js';
import { attributesOfBase } from './standard.js';
import {
  bodyOf,
  definitionsIn,
  headerOf,
  inEffect,
  isDef,
  type ClassValue,
  type Definition,
  type Evaluate,
  type Member,
  type Shape,
} from './values.js';

function shapeOf(own: ClassValue, evaluate: Evaluate): Shape {
  const { scope } = own.definition;
  const header = headerOf(own.definition);
  const effects = effectsOn(own.definition, evaluate);
  let isAltered = !header || effects.includes(undefined);
  const lineage: Shape['lineage'][number][] = [own];
  for (const node of header ? argumentsOf(header) : []) {
    if (node.type === 'keyword_argument') {
      if (field(node, 'name')?.text !== 'metaclass') continue;
      const metaclass = evaluate(field(node, 'value'), scope);
      isAltered ||= metaclass?.kind !== 'foreign' || metaclass.name !== 'abc.ABCMeta';
      lineage.push({ kind: 'foreign', name: 'abc.ABC' });
      continue;
    }
    const base = evaluate(node.type === 'subscript' ? field(node, 'value') : node, scope);
    if (base?.kind === 'class') {
      lineage.push(...base.shape().lineage);
      isAltered ||= base.shape().isAltered;
    } else lineage.push(base?.kind === 'foreign' && attributesOfBase(base.name) ? base : undefined);
  }
  return {
    // A base that several classes share comes after the last of them.
    lineage: lineage.filter((each, index) => each?.kind !== 'class' || lineage.lastIndexOf(each) === index),
    isAltered,
    record: effects.find((effect) => effect === 'dataclass' || effect === 'attrs'),
  };
}

export function makeClass(definition: Definition, evaluate: Evaluate): ClassValue {
  let shape: Shape | undefined;
  const own: ClassValue = {
    kind: 'class',
    definition,
    shape() {
      if (!shape) {
        // What a class that is among its own bases gets to see.
        shape = { lineage: [undefined], isAltered: true, record: undefined };
        shape = shapeOf(own, evaluate);
      }
      return shape;
    },
  };
  return own;
}

/** The class and those of its bases that are the project's. */
export const ownLineage = (value: ClassValue): ClassValue[] =>
  value.shape().lineage.filter((each) => each?.kind === 'class');

export const inherits = (value: ClassValue, base: RegExp): boolean =>
  value.shape().lineage.some((each) => each?.kind === 'foreign' && base.test(each.name));

export function textOfBody({ scope, binding }: Definition): string {
  const { start, end } = binding.line.body!;
  return scope.source.text.slice(start, end);
}

/** Where the methods of one class assign `self.name`, or any attribute of `self`. */
function assignedIn({ definition }: ClassValue, name?: string): Definition[] {
  const pattern = new RegExp(String.raw`\b(?:self|cls)\.${name ?? '\\w+'}\b *(?:=(?!=)|[:,]|\) *=| in\b)`);
  if (!pattern.test(textOfBody(definition))) return [];
  const body = bodyOf(definition);
  const methods = [...body.suite.candidates.keys()].flatMap((each) => definitionsIn(body, each)).filter(isDef);
  return methods.flatMap((method) => {
    if (!pattern.test(textOfBody(method))) return [];
    const lines = everyLine(body.source.text, method.binding.line.body).filter(({ code }) => pattern.test(code));
    return lines.flatMap((line) =>
      treeOf(line)
        .statements.flatMap(storesOf)
        .flatMap((store) => {
          const attribute = field(store.target, 'attribute');
          const isOwn = /^(?:self|cls)$/.test(field(store.target, 'object')?.text ?? '');
          if (!attribute || !isOwn || attribute.text !== (name ?? attribute.text)) return [];
          const place = { line, decorators: [], isConditional: true, isScriptOnly: false };
          const binding = { ...place, name: attribute.text, start: line.start + attribute.start, store };
          return { scope: bodyOf(method), binding };
        }),
    );
  });
}

function find(value: ClassValue, name: string): Member | undefined {
  const { lineage, isAltered } = value.shape();
  let isDoubtful = isAltered;
  for (const each of lineage) {
    if (!each) isDoubtful = true;
    else if (each.kind === 'class') {
      const definitions = inEffect(definitionsIn(bodyOf(each.definition), name));
      if (definitions.length > 0) return { name, definitions, isDoubtful };
    } else if (attributesOfBase(each.name)?.includes(name)) return { name, definitions: [] };
  }
  const definitions = ownLineage(value).flatMap((each) => assignedIn(each, name));
  return definitions.length > 0 ? { name, definitions, isDoubtful } : undefined;
}

const membersByClass = new WeakMap<ClassValue, Map<string, Member | undefined>>();

/** An attribute of a class or of its instances. */
export function findInClass(value: ClassValue, name: string): Member | undefined {
  if (!membersByClass.has(value)) membersByClass.set(value, new Map());
  const members = membersByClass.get(value)!;
  if (!members.has(name)) members.set(name, find(value, name));
  return members.get(name);
}

export function namesOfClass(value: ClassValue): string[] {
  const names = value.shape().lineage.flatMap((each) => {
    if (each?.kind !== 'class') return (each && attributesOfBase(each.name)) ?? [];
    return [...namesIn(bodyOf(each.definition).suite), ...assignedIn(each).map(({ binding }) => binding.name)];
  });
  return [...new Set(names)];
}
