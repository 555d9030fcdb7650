// The places where code gives a module or an object a name without a statement that binds it.
import { argumentsOf, literalOf, parametersOf, storesOf, wordsIn } from '../../languages/python/tree-bindings.js';
import { treeOf, type Line } from '../../languages/python/tree-outline.js';
import { descendants, field, type Node } from '../../languages/python/tree.js';
import type { Source } from './source.js';

export interface Write {
  /** Of its line. */
  readonly start: number;
  /** The code of the object that gets the name, or `globals()` or `locals()`. */
  readonly owner: string;
  /** Undefined if it is computed, and so could be any. */
  readonly name: string | undefined;
  /** Whether the owner's dictionary is only handed to other code, which may or may not write to it. */
  readonly isHanded?: boolean;
}

/** Found in every line that has a write. */
export const mayWrite =
  /setattr|__dict__|\b(?:globals|locals|vars|exec) *\(|\bglobal\s|global_enum|_convert_|__class__ *=/g;

/** Whose names a node is the dictionary of. */
function namespaceOf(node: Node): string | undefined {
  if (node.type === 'attribute' && field(node, 'attribute')?.text === '__dict__') return field(node, 'object')?.text;
  const callee = node.type === 'call' ? field(node, 'function')?.text : undefined;
  if (callee === 'vars') return argumentsOf(node)[0]?.text ?? 'locals()';
  return callee === 'globals' || callee === 'locals' ? `${callee}()` : undefined;
}

const readingMethod = /^(?:get|items|keys|values|copy|pop|clear)$/;
const readingCall = /(?:^|\.)(?:dict|list|set|tuple|sorted|len|iter|eval|update|format_map|copy|deepcopy)$/;
const readingParent =
  /^(?:comparison_operator|binary_operator|dictionary_splat|list_splat|for_in_clause|for_statement|interpolation|subscript)$/;

/** Whether what stands around a namespace only looks into it. Whoever is handed one may write to it. */
function onlyReads(parent: Node, outer: Node | undefined): boolean {
  if (parent.type === 'attribute') return readingMethod.test(field(parent, 'attribute')?.text ?? '');
  if (parent.type === 'argument_list') return readingCall.test(field(outer, 'function')?.text ?? '');
  return readingParent.test(parent.type);
}

function writeByCall(call: Node): Omit<Write, 'start'> | undefined {
  const callee = field(call, 'function')?.text ?? '';
  const given = argumentsOf(call);
  if (/^exec$|\._convert_$/.test(callee)) return { owner: 'globals()', name: undefined };
  if (!/^(?:builtins\.)?setattr$|\.__setattr__$/.test(callee)) return undefined;
  return given.length === 2 && callee !== 'setattr'
    ? { owner: 'self', name: literalOf(given[0]) }
    : { owner: given[0]?.text ?? '', name: literalOf(given[1]) };
}

/** Whether a call hands a namespace to a function of the same file that never looks at it. */
function isIgnored(argument: Node, call: Node | undefined, source: Source): boolean {
  const [callee, ...others] = source.suite().bindings(field(call, 'function')?.text ?? '');
  if (!call || callee?.line.keyword !== 'def' || others.length > 0) return false;
  const [header] = treeOf(callee.line).statements;
  const parameter = header && parametersOf(header)[argumentsOf(call).indexOf(argument)];
  const { start, end } = callee.line.body!;
  return parameter !== undefined && !wordsIn(source.text.slice(start, end)).includes(parameter.name.text);
}

/** @param source the file of the line, unless it is an example's */
export function writesAt(line: Line, source?: Source): Write[] {
  const writes: Omit<Write, 'start'>[] = [];
  const visit = (node: Node, parent: Node, outer?: Node): void => {
    const owner = namespaceOf(node);
    if (owner !== undefined && !onlyReads(parent, outer) && !(source && isIgnored(node, outer, source)))
      writes.push({ owner, name: undefined, isHanded: parent.type === 'argument_list' });
    const byCall = node.type === 'call' && writeByCall(node);
    if (byCall) writes.push(byCall);
    for (const child of node.children) visit(child, node, parent);
  };
  if (line.keyword === '@' && /\bglobal_enum$/.test(line.code)) writes.push({ owner: 'globals()', name: undefined });
  for (const statement of treeOf(line).statements) {
    for (const child of statement.children) visit(child, statement);
    if (statement.type === 'global_statement')
      writes.push(...statement.children.map(({ text }) => ({ owner: 'globals()', name: text })));
    for (const { target } of storesOf(statement)) {
      const owner = target.type === 'subscript' ? namespaceOf(target.children[0]!) : undefined;
      if (owner !== undefined) writes.push({ owner, name: literalOf(field(target, 'subscript')) });
      if (field(target, 'attribute')?.text === '__class__')
        writes.push({ owner: field(target, 'object')!.text, name: undefined });
    }
  }
  return writes.map((write) => ({ ...write, start: line.start }));
}

const writesBySource = new WeakMap<Source, readonly Write[]>();

/** The writes of a file that may make `name`. */
export function writesOf(source: Source, name: string): Write[] {
  if (!writesBySource.has(source))
    writesBySource.set(
      source,
      source.linesWith(mayWrite).flatMap((line) => writesAt(line, source)),
    );
  return writesBySource.get(source)!.filter((write) => (write.name ?? name) === name);
}

/** The code of each object in a file whose attribute `name` is assigned. */
export function ownersOfAttribute(source: Source, name: string): string[] {
  if (!source.text.includes(`.${name}`)) return [];
  const stored = new RegExp(String.raw`\.${name}\b(?= *(?:,[\w., ]*\)? *)?(?:=(?!=)|:| in\b))`, 'g');
  return source
    .linesWith(stored)
    .flatMap((line) => treeOf(line).statements.flatMap(storesOf))
    .flatMap(({ target }) => (field(target, 'attribute')?.text === name ? field(target, 'object')!.text : []));
}

/** Whether a line is a call, made for its effect, that is handed the name `argument`. */
export function handsOver(line: Line, argument: string): boolean {
  if (line.keyword !== '' || !/^[\w.]+\(/.test(line.code) || !line.code.includes(argument)) return false;
  return treeOf(line)
    .statements.flatMap((statement) => descendants(statement))
    .some(
      (node) =>
        node.type === 'call' && argumentsOf(node).some((each) => (field(each, 'value') ?? each).text === argument),
    );
}
