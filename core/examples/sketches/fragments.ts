import { excessiveDepth } from '../../languages/javascript/depth.js';
import { parseShallow, problemOf, type Dialect } from '../../languages/javascript/parse.js';
import { balancedLineEnds } from '../../languages/javascript/tokens.js';
import type { SyntaxProblem } from '../../languages/grammar.js';
import type { Language } from '../../model/index.js';
import type { Span } from '../../text/span.js';
import { isCutShort, isNotation, isOtherLanguage, lacksCode, startsHalfway } from './notation.js';
import { fillPlaceholders } from './placeholders.js';
import { isForeignAt } from './prose.js';
import { withoutRemarks } from './remarks.js';

/** How many odd places are set aside in one block. It keeps the work on a broken one linear. */
export const maxRepairs = 40;

/** Where a reader would put a fragment: what it has to look like, and the code around it. */
const settings: readonly (readonly [RegExp, string, string])[] = [
  [/^(?:const|let|var|import|export|function|class|async|type|interface)\b/, '', '\n'],
  [/^(?:\{|\[|function\b|async\b|class\b|\()/, '[', '\n]'],
  [/^(?:[\w$'"[*]|\.\.\.)/, '({', '\n})'],
  [/,\s*(?:\/\/.*\s*)*$/, '[', '\n]'],
  [/^[\w$#@*[]/, 'abstract class _ extends _ {', '\n}'],
  [/^[\w$'"[(<.#]/, 'interface _ {', '\n}'],
  [/^(?:[{([<|]|new\b)/, 'type _ =', '\n'],
  [/^(?:case|default)\b/, 'switch (_) {', '\n}'],
  [/^\??\.[\w$]/, '_', '\n'],
  [/^</, '<>', '\n</>'],
  [/\b(?:yield|super|break|continue)\b/, 'class _ extends _ { async *_() { for (;;) {', '\n}}}'],
  [/^(?:const|let)\s+[\w$]+\s*:/, 'declare ', '\n'],
  [/^export\s+(?:const|let)\s+(?:[\w$]+|\{[^}]*\})\s*:/, 'declare namespace _ {', '\n}'],
  [/^(?:else|catch|finally)\b/, 'if (_) try {} ', '\n'],
  [/^else\b/, 'if (_) {} ', '\n'],
  [/^@/, '', '\nclass _ {}'],
];

function parseProblem(code: string, dialects: readonly Dialect[]): SyntaxProblem | undefined {
  let furthest: SyntaxProblem | undefined;
  for (const dialect of dialects) {
    const problem = problemOf(parseShallow(code, dialect, 'module'));
    if (!problem) return undefined;
    // Without JSX a tag passes for a type assertion, and the error that follows from that is not the real one.
    const isMisled = dialect === 'ts' && dialects.includes('tsx') && /<\/[A-Za-z]|^\s*<[a-z].*>$/m.test(code);
    if (!isMisled && (!furthest || problem.start > furthest.start)) furthest = problem;
  }
  return furthest;
}

/** Tries a piece of code in every setting that fits it. Returns nothing if one does, else the furthest error. */
function misfit(piece: string, dialects: readonly Dialect[]): SyntaxProblem | undefined {
  const start = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(piece)![0].length;
  const code = piece.slice(start).trimEnd();
  if (lacksCode(code) || isNotation(code, (part) => !parseProblem(part, dialects))) return undefined;
  // A declaration that has lost its name would pass for a class field.
  const fitting = /^(?:const|let|var)\s*=/.test(code) ? [] : settings;
  // The owner in `list.add(item: T): void`, and the `;` after a value, are left out at the same length.
  const bare = code
    .replace(/^(?:new |(?:async )?function )?(?:[\w$]*[.#])*(?=[\w$]+\??[(<:])/, (owner) => ' '.repeat(owner.length))
    .replace(/;(?=\s*(?:\/\/.*)?$)/, ' ');
  let furthest: SyntaxProblem = { message: '', start: -1, end: -1 };
  for (const [shape, before, after] of fitting) {
    if (!shape.test(code)) continue;
    const problem = parseProblem(
      before + (before.includes('interface') ? bare : code.replace(/;(?=\s*(?:\/\/.*)?$)/, ' ')) + after,
      dialects,
    );
    if (!problem) return undefined;
    const shift = start - before.length;
    const isInside = problem.start - before.length < code.length;
    if (isInside && problem.start + shift > furthest.start) {
      furthest = { message: problem.message, start: problem.start + shift, end: problem.end + shift };
    }
  }
  return furthest;
}

/** The run of whole lines around `offset` that starts and ends outside all brackets. */
function unitAround(code: string, offset: number): Span {
  let start = 0;
  for (const end of balancedLineEnds(code)) {
    const joinsNext =
      /^\s*(?:\{\s*\n|\??\.[\w$]|[|&=] )/.test(code.slice(end, end + 80)) &&
      /[\w)>]\s*$/.test(
        code
          .slice(Math.max(start, end - 80), end)
          .split('\n')
          .at(-1)!
          .replace(/\/\/.*/, ''),
      );
    const awaitsBody = /=>\s*$/.test(code.slice(Math.max(start, end - 9), end));
    if (joinsNext || awaitsBody || /^\s*@[\w$.]+(?:\([^]*\))?\s*$/.test(code.slice(start, end))) continue;
    if (end >= offset) return { start, end };
    start = end + 1;
  }
  return { start: Math.min(start, code.length), end: code.length };
}

export const blankOut = (code: string, { start, end }: Span): string =>
  code.slice(0, start) + code.slice(start, end).replace(/[^\n]/g, ' ') + code.slice(end);

export function lineAround(code: string, offset: number): Span {
  const at = Math.min(offset, code.trimEnd().length);
  const end = code.indexOf('\n', at);
  return { start: at === 0 ? 0 : code.lastIndexOf('\n', at - 1) + 1, end: end < 0 ? code.length : end };
}

/** Sets aside one fragment after another, and returns the first error that no reading explains. */
function remainingProblem(filled: string, dialects: readonly Dialect[]): SyntaxProblem | undefined {
  let code = filled;
  for (let repairs = 0; repairs < maxRepairs; repairs++) {
    const problem = parseProblem(code, dialects);
    if (!problem || (repairs === 0 && !misfit(code, dialects))) return undefined;
    const line = lineAround(code, problem.start);
    const unit = unitAround(code, Math.min(problem.start, line.end));
    const inUnit = misfit(code.slice(unit.start, unit.end), dialects);
    const cause =
      inUnit && inUnit.start + unit.start > problem.start
        ? { message: inUnit.message, start: inUnit.start + unit.start, end: inUnit.end + unit.start }
        : problem;
    const causeLine = lineAround(code, cause.start);
    const aside = !inUnit ? unit : isForeignAt(filled, causeLine) ? causeLine : undefined;
    const next = aside ? blankOut(code, aside) : code;
    if (next === code) return cause;
    code = next;
  }
  return undefined;
}

/**
 * The error in code that does not parse as it stands, or undefined if any reader would accept it: it has
 * placeholders, or is a bare object, member, signature or some such part of a program.
 *
 * @example
 * fragmentProblem('{ width: 1, height: ... }', 'javascript') // => undefined
 * fragmentProblem('{ width: 1 height: 2 }', 'javascript').start // => 11
 */
export function fragmentProblem(code: string, language: Language): SyntaxProblem | undefined {
  const depth = excessiveDepth(code);
  if (depth) return depth;
  const withJsx = code.includes('<');
  const dialects: Dialect[] = language === 'typescript' ? ['ts'] : ['jsx', 'ts'];
  if (withJsx) dialects.push('tsx');
  if (isOtherLanguage(code) || startsHalfway(code)) return undefined;
  const shown = withoutRemarks(code);
  const inBlock = fillPlaceholders(shown, ' ');
  const first = remainingProblem(inBlock, dialects);
  if (first && first.start >= inBlock.trimEnd().length && isCutShort(shown)) return undefined;
  const inList = first && inBlock !== shown ? fillPlaceholders(shown, ',') : inBlock;
  if (!first || inList === inBlock) return first;
  const second = remainingProblem(inList, dialects);
  return second && (second.start > first.start ? second : first);
}
