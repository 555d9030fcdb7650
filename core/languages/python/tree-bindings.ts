// What Python's statements bind, read from their trees.
import { descendants, field, fields, type Node } from './tree.js';

/** One name of an import statement. */
export interface Import {
  /** The dots before the module. */
  readonly level: number;
  readonly module: readonly Node[];
  /** What `from` takes: an identifier, or `*`. */
  readonly member: Node | undefined;
  readonly alias: Node | undefined;
}

export function importsOf(statement: Node): Import[] {
  const isFrom = statement.type === 'import_from_statement';
  if (!isFrom && statement.type !== 'import_statement' && statement.type !== 'future_import_statement') return [];
  const source = field(statement, 'module_name');
  const dots = source?.children.find(({ type }) => type === 'import_prefix');
  const level = dots?.text.replace(/\s/g, '').length ?? 0;
  const from = (dots ? source?.children[1] : source)?.children ?? [];
  const star = statement.children.find(({ type }) => type === 'wildcard_import');
  if (star) return [{ level, module: from, member: star, alias: undefined }];
  return fields(statement, 'name').flatMap((item) => {
    const parts = (field(item, 'name') ?? item).children;
    const alias = field(item, 'alias');
    if (parts.length === 0) return [];
    return isFrom
      ? { level, module: from, member: parts[0], alias }
      : { level, module: parts, member: undefined, alias };
  });
}

/** The identifier that an import binds, or `*`. */
export const boundBy = ({ module, member, alias }: Import): Node => alias ?? member ?? module[0]!;

export interface Parameter {
  readonly name: Node;
  readonly kind: 'positional' | 'either' | 'keyword' | '*' | '**';
  readonly annotation: Node | undefined;
  readonly initial: Node | undefined;
  /** With its annotation and default. */
  readonly text: string;
}

/** The parameters of a `def` or a `lambda`. */
export function parametersOf(definition: Node): Parameter[] {
  const items = field(definition, 'parameters')?.children ?? [];
  const slash = items.findIndex(({ type }) => type === 'positional_separator');
  let isAfterStar = false;
  return items.flatMap((item, index): Parameter[] => {
    const stars = /^\*{0,2}/.exec(item.text)![0] as '' | '*' | '**';
    const kind = stars || (index < slash ? 'positional' : isAfterStar ? 'keyword' : 'either');
    isAfterStar ||= stars !== '';
    const name = descendants(item).find(({ type }) => type === 'identifier');
    return name
      ? [{ name, kind, annotation: field(item, 'type'), initial: field(item, 'value'), text: item.text }]
      : [];
  });
}

const group =
  /^(?:(?:tuple|list|list_splat)(?:_pattern)?|(?:pattern|expression)_list|parenthesized_expression|as_pattern_target)$/;

/** The identifiers, attributes and subscripts that the left of an assignment stores into. */
export const targetsIn = (node: Node | undefined): Node[] =>
  !node ? [] : group.test(node.type) ? node.children.flatMap(targetsIn) : [node];

/** One place that a statement stores into. */
export interface Store {
  readonly target: Node;
  /** Present if the target gets the whole of a plain assignment's value. */
  readonly value?: Node | undefined;
  readonly annotation?: Node | undefined;
}

/** Where a statement stores, by `=`, `+=`, `:=`, `for`, `as` or `type`. */
export function storesOf(statement: Node): Store[] {
  return descendants(statement).flatMap((node): Store[] => {
    if (node.type === 'as_pattern_target') return targetsIn(node).map((target) => ({ target }));
    if (node.type === 'named_expression') return targetsIn(field(node, 'name')).map((target) => ({ target }));
    if (node.type === 'type_alias_statement') {
      // The grammar reads `type(a).b = c` as an alias too.
      const left = field(node, 'left')?.children[0];
      const target = left?.type === 'generic_type' ? left.children[0] : left;
      return target ? [{ target }] : [];
    }
    if (!/^(?:(?:augmented_)?assignment|for_statement)$/.test(node.type)) return [];
    const left = field(node, 'left');
    if (!left || node.type !== 'assignment' || group.test(left.type))
      return targetsIn(left).map((target) => ({ target }));
    let value = field(node, 'right');
    while (value?.type === 'assignment') value = field(value, 'right');
    return [{ target: left, value, annotation: field(node, 'type') }];
  });
}

/** The value of a string literal that has no fields. Escapes stay as they are written. */
export function literalOf(node: Node | undefined): string | undefined {
  if (node?.type !== 'string' || node.children.some(({ type }) => type !== 'string_content')) return undefined;
  return node.children.map(({ text }) => text).join('');
}

/** The strings of a list, tuple or set that holds only literals, or the keys of such a dictionary. */
export function literalsOf(node: Node | undefined): string[] | undefined {
  if (!node || !/^(?:list|tuple|set|dictionary|expression_list)$/.test(node.type)) return undefined;
  const values = node.children.map((item) => literalOf(item.type === 'pair' ? field(item, 'key') : item));
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** The arguments of a call, or the bases of a class, keywords included. */
export function argumentsOf(node: Node): readonly Node[] {
  const list = field(node, 'arguments') ?? field(node, 'superclasses');
  return !list ? [] : list.type === 'argument_list' ? list.children : [list];
}

export const keywordValue = (node: Node, name: string): Node | undefined =>
  field(
    argumentsOf(node).find((each) => each.type === 'keyword_argument' && field(each, 'name')?.text === name),
    'value',
  );

const word = /[\p{ID_Start}_]\p{ID_Continue}*/gu;

/** Everything in some code that could be a name. */
export const wordsIn = (code: string): string[] => code.match(word) ?? [];
