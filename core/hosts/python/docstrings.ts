import { endOfString, logicalLines, type LogicalLine } from '../../languages/python/lexical.js';
import type { Docstring } from '../../model/index.js';
import { contentStart } from '../../text/lines.js';
import { skipGap, stringAt, type Literal } from './strings.js';

export interface FoundString extends Pick<Docstring, 'owner' | 'nested' | 'ownerStart'> {
  readonly name: string;
  readonly literals: readonly Literal[];
}

type Owner = Omit<FoundString, 'literals'>;

const definition = /(?:async[ \t]+)?(def|class)[ \t]+([^\s(:[]+)/y;
/** Cython's `cdef class Box` and `cpdef double[:] area(Box box)`. */
const cythonDefinition = /cp?def[ \t]+(?:(?:\w+[ \t]+)*(class)[ \t]+|[^=(\r\n]*?(?=\w+[ \t]*\())(\w+)/y;
const attribute = /(?:self\.)?(\w+)[ \t]*(?::|=(?!=))/y;
const assignment = /([^\s=:([]+)(?:\[\s*(?:"([^"]*)"|'([^']*)')\s*\])?\s*(?::[^=\n]*)?=(?!=)/y;
const assignedDoc = /((?:\w+\.)*)__doc__[ \t]*=(?!=)/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The string that is all of the statement at `start`. */
function wholeString(text: string, start: number, line: LogicalLine): Literal[] | undefined {
  const string = stringAt(text, start, line.end);
  return string && (string.end === line.end || text[skipGap(text, string.end)] === ';') ? string.literals : undefined;
}

function assignedDocstring(text: string, line: LogicalLine): FoundString | undefined {
  const owner = matchAt(assignedDoc, text, line.start)?.[1];
  const literals = owner === undefined ? undefined : wholeString(text, skipGap(text, assignedDoc.lastIndex), line);
  const name = owner?.slice(0, -1) ?? '';
  return literals && { owner: 'variable', name, nested: false, ownerStart: line.start, literals };
}

/** The entries of a `__test__` dictionary whose values are strings, or names that were given one. */
function* testEntries(
  text: string,
  line: LogicalLine,
  named: ReadonlyMap<string, Literal[]>,
): Generator<[string, Literal[]]> {
  const entry = /(?:"([^"\n]*)"\s*:|'([^'\n]*)'\s*:|\b(\w+)\s*=(?!=))|(#.*)|(["'])/g;
  entry.lastIndex = line.start;
  for (let match; (match = entry.exec(text)) && match.index < line.end;) {
    if (match[5]) entry.lastIndex = endOfString(text, match.index).end;
    const key = match[1] ?? match[2] ?? match[3];
    if (key === undefined) continue;
    const at = skipGap(text, entry.lastIndex);
    const string = stringAt(text, at, line.end);
    const name = matchAt(/\w*/y, text, at)![0];
    const literals = string?.literals ?? named.get(name);
    const end = string?.end ?? at + name.length;
    if (literals && /^[,})]/.test(text[skipGap(text, end)] ?? '')) yield [key, literals];
    entry.lastIndex = end;
  }
}

/** A docstring that opens no body: one that is kept in a variable, or handed to a decorator or a function. */
interface KeptString {
  /** The variable, with its key if it is an entry of a dictionary. Empty for an argument. */
  readonly name: string;
  readonly literals: readonly Literal[];
}

const keeper = /^([\w.]+)(?:\[\s*(?:"([^"]*)"|'([^']*)')\s*\])?\s*(?::[^=\n]*)?\+?=(?!=)/;

/** The strings of a line that hold a prompt, and its code without any string. */
function stringsIn(text: string, line: LogicalLine): { strings: Literal[][]; code: string } {
  const strings: Literal[][] = [];
  let code = '';
  let at = line.start;
  const next = /#.*|(?<!\w)\w{0,2}["']/g;
  next.lastIndex = at;
  for (let match; (match = next.exec(text)) && match.index < line.end; next.lastIndex = at) {
    code += text.slice(at, match.index);
    const string = stringAt(text, match.index, line.end);
    at = string?.end ?? (match[0].startsWith('#') ? next.lastIndex : endOfString(text, next.lastIndex - 1).end);
    if (string && /^[ \t]*>>> \S/m.test(text.slice(match.index, at))) strings.push(string.literals);
  }
  return { strings, code: code + text.slice(at, line.end) };
}

/** Whether code speaks of docstrings, as `__doc__`, `doc=` and `_shared_docs` do, or is a decorator that is no test's. */
const documents = (code: string): boolean => /doc(?!test|ker|ument)/i.test(code) || /^@(?!pytest\.)/.test(code);

/**
 * The strings with prompts in a line that the module shows to be documentation. Any other may be data, such as the
 * input of a test.
 */
function keptStrings(text: string, line: LogicalLine, lines: readonly LogicalLine[]): KeptString[] {
  const { strings, code } = stringsIn(text, line);
  if (strings.length === 0) return [];
  const [, variable, key, otherKey] = keeper.exec(text.slice(line.start, line.end)) ?? [];
  const mention = variable && new RegExp(String.raw`\b${variable}\b`);
  const isUsedAsDoc = (other: LogicalLine): boolean => {
    if (!mention || !mention.test(text.slice(other.start, other.end))) return false;
    const { code: using } = stringsIn(text, other);
    return mention.test(using) && documents(using);
  };
  if (!documents(code) && !lines.some(isUsedAsDoc)) return [];
  const name = [variable?.replace(/\.?__doc__$/, ''), key ?? otherKey].filter(Boolean).join('.');
  return strings.map((literals) => ({ name, literals }));
}

/** Whether a string's examples have slots for `%`, `format` or `Template` to fill, and so are not yet Python. */
export const isTemplate = (content: string): boolean =>
  /^[ \t]*(?:>>>|\.\.\.) .*(?:%\(\w+\)s|(?<!['"].*)%s|\$\{?\w|\{[A-Za-z_]\w*\}|\{\{)|^[ \t]*(?:%\(\w+\)s|\{\w+\})/m.test(
    content,
  );

interface Scope {
  readonly indent: number;
  readonly name: string;
  /** Whether it is a function, or is in one. */
  readonly hidesInner: boolean;
}

/** The attribute that a line assigns, which a string below it documents: of a module, a class, or `self` in `__init__`. */
function attributeAt(text: string, line: LogicalLine, scopes: readonly Scope[]): Owner | undefined {
  const name = text[line.end - 1] === ':' ? undefined : matchAt(attribute, text, line.start)?.[1];
  if (name === undefined) return undefined;
  const isOfInstance = text.startsWith('self.', line.start) && scopes.at(-1)?.name.endsWith('.__init__');
  const outer = scopes.at(isOfInstance ? -2 : -1);
  if (outer?.hidesInner) return undefined;
  return { owner: 'attribute', name: outer ? `${outer.name}.${name}` : name, nested: false, ownerStart: line.start };
}

/** The docstrings of a module and the strings in its `__test__`, in file order. The module need not parse. */
export function findDocstrings(text: string): FoundString[] {
  const found: FoundString[] = [];
  const scopes: Scope[] = [];
  const kept: FoundString[] = [];
  const named = new Map<string, Literal[]>();
  const hasTests = text.includes('__test__');
  const hasAssigned = text.includes('__doc__');
  let awaited: Owner | undefined = { owner: 'module', name: '', nested: false, ownerStart: 0 };
  let decoratorStart: number | undefined;

  const readTests = (line: LogicalLine): void => {
    const add = (key: string, literals: Literal[]): void => {
      if (found.some((other) => other.literals === literals)) return;
      found.push({ owner: '__test__', name: `__test__.${key}`, nested: false, ownerStart: line.start, literals });
    };
    const [, target, key = '', otherKey = ''] = matchAt(assignment, text, line.start) ?? [];
    const value = target ? skipGap(text, assignment.lastIndex) : line.end;
    const literals = wholeString(text, value, line) ?? named.get(text.slice(value, line.end));
    if (target === '__test__' && literals) add(key + otherKey, literals);
    else if (target && literals && !target.endsWith('__doc__')) named.set(target, literals);
    else if (text.startsWith('__test__', line.start)) for (const entry of testEntries(text, line, named)) add(...entry);
  };

  const lines = logicalLines(text, contentStart(text));
  let prompt = text.indexOf('>>>');
  for (const [index, line] of lines.entries()) {
    while (scopes.length > 0 && scopes.at(-1)!.indent >= line.indent) {
      scopes.pop();
      awaited = undefined;
    }
    const above = lines[index - 1];
    if (!awaited && above?.indent === line.indent && /['"]/.test(text[line.end - 1]!))
      awaited = attributeAt(text, above, scopes);
    const literals = awaited && wholeString(text, line.start, line);
    if (awaited && literals) found.push({ ...awaited, literals });
    awaited = undefined;
    const assigned = hasAssigned && assignedDocstring(text, line);
    if (assigned) found.push(assigned);
    if (prompt >= 0 && prompt < line.start) prompt = text.indexOf('>>>', line.start);
    if (prompt >= 0 && prompt < line.end && !literals && !assigned && !scopes.at(-1)?.hidesInner) {
      for (const string of keptStrings(text, line, lines)) {
        const name = [scopes.at(-1)?.name, string.name].filter(Boolean).join('.');
        kept.push({ ...string, owner: 'variable', name, nested: false, ownerStart: line.start });
      }
    }

    const first = text[line.start];
    const mayDefine = first === 'd' || first === 'c' || first === 'a';
    const match = mayDefine && (matchAt(definition, text, line.start) ?? matchAt(cythonDefinition, text, line.start));
    if (match) {
      const outer = scopes.at(-1);
      const name = outer ? `${outer.name}.${match[2]}` : match[2]!;
      const nested = outer?.hidesInner ?? false;
      const isFunction = match[1] !== 'class';
      scopes.push({ indent: line.indent, name, hidesInner: nested || isFunction });
      const owner: Owner = {
        owner: isFunction ? 'function' : 'class',
        name,
        nested,
        ownerStart: decoratorStart ?? line.start,
      };
      if (line.colon < 0 || line.colon === line.end - 1) awaited = owner;
      else {
        const inline = wholeString(text, skipGap(text, line.colon + 1), line);
        if (inline) found.push({ ...owner, literals: inline });
      }
    } else if (hasTests && scopes.length === 0) readTests(line);
    decoratorStart = first === '@' ? (decoratorStart ?? line.start) : undefined;
  }
  const startOf = ({ literals }: FoundString): number => literals[0]!.start;
  const starts = new Set(found.map(startOf));
  return [...found, ...kept.filter((each) => !starts.has(startOf(each)))].sort((a, b) => startOf(a) - startOf(b));
}
