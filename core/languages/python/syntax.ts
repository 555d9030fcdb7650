import { maxNesting } from '../../model/limits.js';
import type { Syntax, SyntaxProblem } from '../grammar.js';
import { logicalLines, type LogicalLine } from './lexical.js';
import { isPlainPython } from './plain-grammar.js';
import { ruffProblem } from './ruff.js';

const clause = /^(?:elif|else|except|finally)\b/;

function check(code: string): SyntaxProblem | undefined {
  if (isPlainPython(code)) return undefined;
  const nul = code.indexOf('\0');
  if (nul >= 0) return { message: 'Python source cannot hold a null character', start: nul, end: nul + 1 };
  const lines = logicalLines(code);
  const deep = lines.find((line) => line.nesting > maxNesting);
  if (deep)
    return { message: `More than ${maxNesting} brackets are open at once`, start: deep.start, end: deep.start + 1 };
  const problem = ruffProblem(`${code}\n`);
  return problem && clarify(problem, code, lines);
}

/** Points at the cause where the parser points at the place where it noticed. */
function clarify(problem: SyntaxProblem, code: string, lines: readonly LogicalLine[]): SyntaxProblem {
  const line = lines.findLast(({ start }) => start <= problem.start);
  if (!line) return problem;
  const { open, start } = line;
  if (open >= 0 && problem.start >= line.end && '([{'.includes(code[open]!)) {
    return { message: `\`${code[open]}\` is never closed`, start: open, end: open + 1 };
  }
  if (/^print +[\w"']/.test(code.slice(start, line.end)) && /^print +$/.test(code.slice(start, problem.start))) {
    return { message: '`print` needs parentheses in Python 3', start, end: start + 5 };
  }
  return problem;
}

/** The logical lines on which a top-level statement starts. */
function statementStarts(code: string, lines: readonly LogicalLine[]): LogicalLine[] {
  let decorated = false;
  return lines.filter((line, index) => {
    if (index > 0 && line.indent > 0) return false;
    const starts = index === 0 || (!decorated && !clause.test(code.slice(line.start, line.start + 8)));
    decorated = code[line.start] === '@';
    return starts;
  });
}

/** The 0-based line of each of the ascending `offsets`. */
function linesAt(code: string, offsets: readonly number[]): number[] {
  let line = 0;
  let position = 0;
  return offsets.map((offset) => {
    for (; position < offset; position++) if (code[position] === '\n') line++;
    return line;
  });
}

const opensBlock = (code: string, line: LogicalLine): boolean =>
  code[line.start] === '@' ||
  (line.colon >= 0 && /^(?:if|for|while|with|try|def|class|async|match)\b/.test(code.slice(line.start, line.end)));

export const pythonSyntax: Syntax = {
  comment: '#',
  check,

  extraStatements(code) {
    if (!code.includes('\n')) return [];
    const starts = statementStarts(code, logicalLines(code)).map((line) => line.start);
    return linesAt(code, starts.slice(1));
  },

  firstStatementLines(code) {
    const lines = logicalLines(code);
    if (!lines[0]) return undefined;
    const second = opensBlock(code, lines[0]) ? statementStarts(code, lines)[1] : lines[1];
    const last = second ? lines[lines.indexOf(second) - 1]! : lines.at(-1)!;
    return last.open >= 0 ? undefined : linesAt(code, [last.end])[0]! + 1;
  },

  continues(code, line) {
    if (!/^\s+[^\s#]/.test(line) && !clause.test(line)) return false;
    const first = logicalLines(code)[0];
    return first !== undefined && opensBlock(code, first);
  },
};
