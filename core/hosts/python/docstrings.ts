import { endOfString, logicalLines, type LogicalLine } from '../../languages/python/lexical.js';
import type { Docstring } from '../../model/index.js';
import { contentStart } from '../../text/lines.js';
import { skipGap, stringAt, type Literal } from './strings.js';

export interface FoundString extends Pick<Docstring, 'owner' | 'nested' | 'ownerStart'> {
  readonly name: string;
  readonly literals: readonly Literal[];
  /** Whether it is assigned to a `__doc__`, and does not open a body. */
  readonly assigned?: boolean;
}

type Owner = Omit<FoundString, 'literals'>;

const definition = /(?:async[ \t]+)?(def|class)[ \t]+([^\s(:[]+)/y;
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
  return literals && { owner: 'function', name, nested: false, ownerStart: line.start, literals, assigned: true };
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

/** The docstrings of a module and the strings in its `__test__`, in file order. The module need not parse. */
export function findDocstrings(text: string): FoundString[] {
  const found: FoundString[] = [];
  const scopes: { indent: number; name: string; hidesInner: boolean }[] = [];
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

  for (const line of logicalLines(text, contentStart(text))) {
    while (scopes.length > 0 && scopes.at(-1)!.indent >= line.indent) {
      scopes.pop();
      awaited = undefined;
    }
    const literals = awaited && wholeString(text, line.start, line);
    if (awaited && literals) found.push({ ...awaited, literals });
    awaited = undefined;
    const assigned = hasAssigned && assignedDocstring(text, line);
    if (assigned) found.push(assigned);

    const first = text[line.start];
    const match = first === 'd' || first === 'c' || first === 'a' ? matchAt(definition, text, line.start) : null;
    if (match) {
      const outer = scopes.at(-1);
      const name = outer ? `${outer.name}.${match[2]}` : match[2]!;
      const nested = outer?.hidesInner ?? false;
      const isFunction = match[1] === 'def';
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
  return hasTests ? found.sort((a, b) => a.literals[0]!.start - b.literals[0]!.start) : found;
}
