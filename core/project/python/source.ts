import { parserProblem } from '../../languages/python/ruff.js';
import { everyLine, type Line } from '../../languages/python/tree-outline.js';
import { once } from '../../once.js';
import { contentStart, indexLines } from '../../text/lines.js';
import { lastAtMost, type Span } from '../../text/span.js';
import { isDefinition, isString, suiteOf, type Suite } from './suite.js';

/** A Python file of the project. Each part is read on first use, and kept for as long as the text stays the same. */
export interface Source {
  readonly path: string;
  /** As it was read. */
  readonly original: string;
  /** With the same offsets, but no byte-order mark and no lone carriage return, which the parser does not know. */
  readonly text: string;
  /** The body of a `def` or `class`, or that of the module. */
  suite(line?: Line): Suite;
  /** The lines of code, at any depth, in which a global pattern matches. Docstrings and comment lines are left out. */
  linesWith(pattern: RegExp): Line[];
  /** Why it is not valid Python, in a sentence. This reads all of it, so it is asked only before a finding is made. */
  problem(): string | undefined;
}

function makeSource(path: string, original: string): Source {
  const start = contentStart(original);
  const text = '\n'.repeat(start) + original.slice(start).replace(/\r(?!\n)/g, '\n');
  const suites = new Map<number, Suite>();
  const lines = once(() => everyLine(text).filter((line) => !isString(line)));
  const starts = once(() => lines().map((line) => line.start));
  return {
    path,
    original,
    text,
    suite(line) {
      const span = line?.body ?? { start: 0, end: text.length };
      if (!suites.has(span.start)) suites.set(span.start, suiteOf(text, span));
      return suites.get(span.start)!;
    },
    linesWith(pattern) {
      const found = new Set<Line>();
      for (const { index } of text.matchAll(pattern)) {
        const line = lines()[lastAtMost(starts(), index)];
        if (line && index < line.start + line.code.length) found.add(line);
      }
      return [...found];
    },
    problem: once(() => {
      const code = text.slice(start).replaceAll('\r\n', '\n');
      const found = parserProblem(`${code.replace(/[^\n -~\t\f]/g, 'x')}\n`);
      return found && `${path} does not parse, at line ${indexLines(code).positionAt(found.start).line}.`;
    }),
  };
}

const sources = new Map<string, Source>();

export function sourceOf(path: string, text: string): Source {
  let source = sources.get(path);
  if (source?.original !== text) sources.set(path, (source = makeSource(path, text)));
  return source;
}

export const holds = (span: Span | undefined, offset: number): boolean =>
  span !== undefined && span.start <= offset && offset < span.end;

/** The `class` and `def` lines around an offset, outermost first. */
export function definitionsAround(source: Source, offset: number, outer?: Line): Line[] {
  const line = source
    .suite(outer)
    .entries.find((each) => isDefinition(each.line) && holds(each.line.body, offset))?.line;
  return line ? [line, ...definitionsAround(source, offset, line)] : [];
}
