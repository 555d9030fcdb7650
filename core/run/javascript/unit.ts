import type { Node, Program } from 'oxc-parser';
import { parseJavaScript, problemOf } from '../../languages/javascript/parse.js';
import { nodesOf } from '../../languages/javascript/tree.js';
import { findBindings, namesOfDeclaration, namesOfPattern } from '../../symbols/javascript/bindings.js';
import { wordsOf } from '../../symbols/scopes.js';
import type { Example, Language } from '../../model/index.js';

/** A piece of code, parsed, with the names that it defines and needs. */
export interface Code {
  /** As it was parsed. An object at a prompt has gained parentheses, and `shift` tells so. */
  readonly text: string;
  readonly shift: 0 | 1;
  readonly language: Language;
  /** Undefined if it does not parse. */
  readonly program: Program | undefined;
  /** The values that its own statements declare. */
  readonly declared: ReadonlySet<string>;
  /** Those, and the names that it assigns without declaring them. */
  readonly defined: ReadonlySet<string>;
  readonly free: ReadonlySet<string>;
  /** The free names that it uses inside functions. */
  readonly deferred: ReadonlySet<string>;
  readonly hasJsx: boolean;
}

/** An example of a JavaScript scope. */
export interface Unit extends Code {
  readonly example: Example;
  readonly passage: number;
  /** Whether it runs for its own sake. */
  readonly isTarget: boolean;
  /** Whether it loads the library from a place that is not here, and so is no source of names. */
  readonly loadsElsewhere: boolean;
}

export function readCode(source: string, language: Language, example?: Example): Code {
  const known = example?.kind === 'block' && example.parsed;
  const { text, program } = known
    ? { text: source, program: known.program }
    : parse(source, language, example?.kind === 'prompt');
  const base = { text, shift: text === source ? 0 : 1, language, program } as const;
  if (!program) {
    const none = new Set<string>();
    return { ...base, declared: none, defined: none, free: new Set(wordsOf(text)), deferred: none, hasJsx: false };
  }
  const { scopes, free, hasJsx } = findBindings(program);
  const declared = new Set(program.body.flatMap(valuesDeclared));
  const assigned = [...nodesOf(program)].flatMap(namesAssigned).filter((name) => scopes[0].names.has(name));
  return {
    ...base,
    declared,
    defined: new Set([...declared, ...assigned]),
    free: new Set([...free.map(({ name }) => name), ...assigned.filter((name) => !declared.has(name))]),
    deferred: new Set(free.filter(({ deferred }) => deferred).map(({ name }) => name)),
    hasJsx,
  };
}

/** At a prompt, braces at the start are an object if they can be, and a function needs no name. */
function parse(source: string, language: Language, atPrompt: boolean): Pick<Code, 'text' | 'program'> {
  const wrapped = `(${source.replace(/;(\s*)$/, ' $1')}\n)`;
  const texts = !atPrompt ? [source] : /^\s*\{/.test(source) ? [wrapped, source] : [source, wrapped];
  for (const text of texts) {
    const parsed = parseJavaScript(text, language);
    if (!problemOf(parsed)) return { text, program: parsed.program };
  }
  return { text: source, program: undefined };
}

/** A statement without the `export` before it. */
export const unexported = (node: Node): Node =>
  (node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration') && node.declaration
    ? node.declaration
    : node;

export const isAmbient = (node: Node): boolean => 'declare' in node && node.declare === true;

/** The names that a statement gives a value when it runs. */
export function valuesDeclared(statement: Node): string[] {
  const node = unexported(statement);
  if (isAmbient(node) || /^TS(?:Interface|TypeAlias|DeclareFunction)/.test(node.type)) return [];
  if (node.type !== 'ImportDeclaration') return namesOfDeclaration(node);
  if (node.importKind === 'type') return [];
  return node.specifiers
    .filter((each) => !('importKind' in each && each.importKind === 'type'))
    .map(({ local }) => local.name);
}

function namesAssigned(node: Node): string[] {
  if (node.type === 'AssignmentExpression') return node.operator === '=' ? namesOfPattern(node.left) : [];
  return node.type === 'ForOfStatement' || node.type === 'ForInStatement' ? namesOfPattern(node.left) : [];
}
