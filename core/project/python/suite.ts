// The names that the body of a module, a class or a function binds. A line is parsed only if it may bind the name
// that is asked for.
import {
  boundBy,
  importsOf,
  storesOf,
  wordsIn,
  type Import,
  type Parameter,
  type Store,
} from '../../languages/python/tree-bindings.js';
import { definedName, outline, treeOf, type Line } from '../../languages/python/tree-outline.js';
import type { Span } from '../../text/span.js';

/** A line that runs as part of a body, and not of a function or class in it. */
export interface Entry {
  readonly line: Line;
  readonly decorators: readonly Line[];
  /** Whether it is inside an `if`, a `try`, a loop or the like. */
  readonly isConditional: boolean;
  /** Whether it is under `if __name__ == "__main__"`, so that an import never runs it. */
  readonly isScriptOnly: boolean;
}

/** A `def` or a `class`, as the line's keyword says, or one of the three fields. With none, its line does not parse. */
export interface Binding extends Entry {
  readonly name: string;
  /** The offset of the name in the file. */
  readonly start: number;
  readonly import?: Import;
  readonly store?: Store;
  readonly parameter?: Parameter;
}

export interface Suite {
  readonly entries: readonly Entry[];
  /** The lines that may bind each name, and `*`. It takes no parser to tell. */
  readonly candidates: ReadonlyMap<string, readonly Entry[]>;
  /** In file order. */
  bindings(name: string): readonly Binding[];
}

export const isDefinition = ({ keyword }: Line): boolean => keyword === 'def' || keyword === 'class';
export const isImport = ({ code }: Line): boolean => /^(?:lazy +)?(?:import|from)\b/.test(code);
export const isString = ({ code }: Line): boolean => /^[a-zA-Z]{0,2}['"]/.test(code);

const mainGuard = /^if\W*(?:__name__\s*==\s*['"]__main__['"]|__main__['"]\s*==\s*__name__)\W*$/;

function flatten(text: string, span: Span, isConditional: boolean, isScriptOnly: boolean, entries: Entry[]): Entry[] {
  let decorators: Line[] = [];
  for (const line of outline(text, span)) {
    if (line.keyword === '@') decorators.push(line);
    else {
      entries.push({ line, decorators, isConditional, isScriptOnly });
      decorators = [];
      if (line.body && !isDefinition(line))
        flatten(text, line.body, true, isScriptOnly || mainGuard.test(line.code), entries);
    }
  }
  return entries;
}

/** All that a line binds is among these. */
function candidatesOf(line: Line): string[] {
  const { code, keyword } = line;
  if (isDefinition(line)) return [definedName(line)];
  if (isString(line)) return [];
  if (isImport(line)) return [...wordsIn(code.replace(/^from\s+\S+/, '')), ...(/import\s*\*/.test(code) ? ['*'] : [])];
  if (keyword !== '' || /^[^'"]*;/.test(code)) return wordsIn(code);
  return wordsIn(/^[^=]*=(?:[^='"(]+=(?!=))*|^[^\s(:]+\s*:/.exec(code)?.[0] ?? '');
}

function bindingsAt(entry: Entry, name: string): Binding[] {
  const { line } = entry;
  const base = { ...entry, name, start: line.start };
  if (isDefinition(line)) return [{ ...base, start: line.start + /^(?:async\s+)?\w+\s*/.exec(line.code)![0].length }];
  const { statements, damaged } = treeOf(line);
  if (damaged) return name === '*' ? [] : [base];
  const imports = statements.flatMap(importsOf).filter((each) => boundBy(each).text === name);
  const stores = isImport(line) && statements.length === 1 ? [] : statements.flatMap(storesOf);
  return [
    ...imports.map((each) => ({ ...base, start: line.start + boundBy(each).start, import: each })),
    ...stores.flatMap((store) =>
      store.target.text === name ? { ...base, start: line.start + store.target.start, store } : [],
    ),
  ];
}

export function suiteOf(text: string, span: Span): Suite {
  const entries = flatten(text, span, false, false, []);
  const candidates = new Map<string, Entry[]>();
  for (const entry of entries) {
    for (const name of candidatesOf(entry.line)) {
      const known = candidates.get(name);
      if (!known) candidates.set(name, [entry]);
      else if (known.at(-1) !== entry) known.push(entry);
    }
  }
  const found = new Map<string, readonly Binding[]>();
  return {
    entries,
    candidates,
    bindings(name) {
      const lines = candidates.get(name);
      if (!lines) return [];
      if (!found.has(name))
        found.set(
          name,
          lines.flatMap((entry) => bindingsAt(entry, name)),
        );
      return found.get(name)!;
    },
  };
}

export const namesIn = (suite: Suite): string[] =>
  [...suite.candidates.keys()].filter((name) => name !== '*' && suite.bindings(name).length > 0);
