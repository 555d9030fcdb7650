// Python's blocks follow from its indentation, so each logical line can be parsed alone, when something asks about it.
// Function bodies and docstrings then cost nothing, and a line that does not parse spoils no other.
import type { Span } from '../../text/span.js';
import { logicalLines, type LogicalLine } from './lexical.js';
import { parsePython, type Tree } from './tree.js';

/** A line of simple statements, a decorator, or the header of a clause. The offsets of its tree count from `start`. */
export interface Line {
  readonly start: number;
  /** Up to the colon, for a header. A decorator's is without its `@`. */
  readonly code: string;
  /** What opens a header, without `async`; `@` for a decorator; else empty. */
  readonly keyword: string;
  /** What a header governs. */
  readonly body: Span | undefined;
}

const header = /^(?:async\s+)?(if|elif|else|for|while|try|except|finally|with|def|class|match|case)\b/;

function lineOf(text: string, { start, end, colon }: LogicalLine, base: number, bodyEnd: number): Line {
  const code = text.slice(start, end);
  if (code[0] === '@') return { start: base + start + 1, code: code.slice(1), keyword: '@', body: undefined };
  const keyword = colon < 0 ? undefined : header.exec(code)?.[1];
  const headerEnd = code.endsWith(':') ? end : colon + 1;
  // `match` is a name too, as in `match: Match = …`.
  if (!keyword || (headerEnd < end && (keyword === 'match' || /^case\s*[:=.]/.test(code))))
    return { start: base + start, code, keyword: '', body: undefined };
  const body = { start: base + headerEnd, end: base + bodyEnd };
  return { start: base + start, code: text.slice(start, headerEnd), keyword, body };
}

/** The outermost lines of a stretch of Python, which may be indented and need not parse. */
export function outline(text: string, { start, end }: Span = { start: 0, end: text.length }): Line[] {
  const part = text.slice(start, end);
  const logical = logicalLines(part);
  const lines: Line[] = [];
  for (let index = 0; index < logical.length; index++) {
    const first = logical[index]!;
    let last = index;
    if (part[first.end - 1] === ':') while ((logical[last + 1]?.indent ?? -1) > first.indent) last++;
    const line = lineOf(part, first, start, logical[last]!.end);
    if (line.body) index = last;
    lines.push(line);
  }
  return lines;
}

/** Every line of a stretch, at any depth, in order. Bodies are not told. */
export function everyLine(text: string, { start, end }: Span = { start: 0, end: text.length }): Line[] {
  const part = text.slice(start, end);
  return logicalLines(part).flatMap((logical) => {
    const line = lineOf(part, logical, start, logical.end);
    return line.body && line.body.end > line.body.start ? [line, ...everyLine(text, line.body)] : line;
  });
}

const nothing: Tree = { statements: [], damaged: false };

/**
 * The tree of a line. A clause that cannot stand alone is read as one that can, with the same offsets: `elif` and
 * `match` as `if`, and `except` as `with`. A `case` has no such twin, and counts as damaged.
 */
export function treeOf({ code, keyword }: Line): Tree {
  if (keyword === '' || keyword === '@') return parsePython(code.replace(/^lazy(?= +(?:import|from) )/, '    '));
  if (keyword === 'case') return { statements: [], damaged: true };
  if (/^\w+\s*:$/.test(code)) return nothing;
  const twin = code.replace(/^(?:elif|match|except\s*\*?)/, (word) =>
    (keyword === 'except' ? 'with' : 'if').padEnd(word.length),
  );
  return parsePython(`${twin}pass`);
}

/** The name that a `def` or `class` line defines, which takes no parser. */
export const definedName = ({ code }: Line): string => /\b(?:def|class)\s+([^\s(:[]*)/.exec(code)?.[1] ?? '';
