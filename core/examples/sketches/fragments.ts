import type { PartGrammar, Slot, SyntaxProblem } from '../../languages/grammar.js';
import type { Lexeme } from '../../languages/lexemes.js';
import type { Span } from '../../text/span.js';

const alone: Slot = { shape: /^/, before: '', after: '' };

/** Cuts code into whole lines that each hold one statement or fragment, going by brackets and indentation. */
export function unitsOf(code: string, grammar: PartGrammar): Span[] {
  const starts = [0];
  let head: Lexeme | undefined;
  let last: Lexeme | undefined;
  for (const next of grammar.lexemes(code)) {
    if (next.kind === 'comment') continue;
    if (!head || (next.leads && next.depth === 0 && next.indent <= head.indent)) {
      if (head && head.text !== '@' && !grammar.continues(last!, next)) starts.push(next.start - next.indent);
      head = next;
    }
    last = next;
  }
  return starts.map((start, index) => ({ start, end: (starts[index + 1] ?? code.length + 1) - 1 }));
}

/** A unit as it stands in a slot, at the same length, without what the slot leaves out. */
export function fitted(code: string, { without }: Slot, { start, end }: Span): string {
  if (!without) return code;
  return (
    code.slice(0, start) + code.slice(start, end).replace(without, ({ length }) => ' '.repeat(length)) + code.slice(end)
  );
}

/** The first error of code in a slot. Its offsets count in the code. */
export function problemIn(code: string, { before, after }: Slot, grammar: PartGrammar): SyntaxProblem | undefined {
  const problem = grammar.problem(before + code + after);
  const place = (offset: number): number => Math.max(0, Math.min(code.length, offset - before.length));
  if (!problem) return undefined;
  // Some errors are put behind the last good token, and some on the first bad one.
  const start = place(problem.start) + Math.max(0, code.slice(place(problem.start)).search(/\S/));
  return { message: problem.message, start, end: Math.max(start, place(problem.end)) };
}

export interface Fit {
  readonly slot: Slot;
  readonly code: string;
  readonly problem: SyntaxProblem | undefined;
}

/** The slot that a unit fits, or else all that it was tried in, from the one in which the parser got furthest. */
export function fitsOf(unit: string, grammar: PartGrammar): Fit[] {
  const fits: Fit[] = [{ slot: alone, code: unit, problem: problemIn(unit, alone, grammar) }];
  if (!fits[0]!.problem) return fits;
  const lexemes = grammar.lexemes(unit).filter(({ kind }) => kind !== 'comment');
  const span = { start: lexemes[0]?.start ?? 0, end: lexemes.at(-1)?.end ?? 0 };
  for (const slot of grammar.slots) {
    if (!slot.shape.test(unit.slice(span.start, span.end))) continue;
    // Python's colon cannot follow a comment.
    const code = fitted(slot.describes ? unit.slice(0, span.end) : unit, slot, span);
    const problem = problemIn(code, slot, grammar);
    if (!problem) return [{ slot, code, problem }];
    fits.push({ slot, code, problem });
  }
  // Braces get far as a block with labels, which they hardly ever are.
  if (unit[span.start] === '{' && fits.length > 1) fits.shift();
  return fits.sort((a, b) => b.problem!.start - a.problem!.start);
}
