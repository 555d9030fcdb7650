import type { PartGrammar, Slot, SyntaxProblem } from '../../languages/grammar.js';
import { standIn } from '../../model/example.js';
import { editMapped, fileSpanOf } from '../../text/edit-mapped.js';
import { applyEdits, type Edit } from '../../text/edits.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import { syntaxFault } from '../prompts/prompt.js';
import { problemIn, type Fit } from '../sketches/fragments.js';
import { gap } from '../sketches/placeholders.js';
import { newAllowance, type Allowance } from './allowance.js';
import { bracketChanges, isExcerpt } from './brackets.js';
import type { Change, Scene } from './change.js';
import { curlyQuotes, quoteChanges } from './quotes.js';
import { tokenChanges } from './tokens.js';

export const maxEdits = 3;
const maxSteps = 12;
const maxTriesInStep = 200;

/** What each repair adds to the allowance: enough for the likeliest changes, however many came before it. */
const triesForEach = 4;

/** A change that was made. Its offsets count in the file, and its text is not yet escaped for the host. */
export interface Step extends Change {
  readonly cost: number;
  /** Where the parser had stopped. */
  readonly span: Span;
}

function* changesFor(scene: Scene): Generator<Change, void> {
  const { lexemes, at } = scene;
  yield* curlyQuotes(scene);
  const line = lexemes.findIndex(({ leads }, index) => leads && index > at);
  const string = lexemes.slice(0, line < 0 ? undefined : line).find(({ kind }) => kind === 'unclosed');
  if (string && string.text[0] !== '/') return yield* quoteChanges(scene, string);
  yield* bracketChanges(scene, true);
  yield* tokenChanges(scene);
  yield* bracketChanges(scene, false);
}

/** Whether an edit only joins code to what was left out beside it. That is no typo, and costs nothing. */
function touchesPlaceholder({ code, lexemes }: Scene, { start, end }: Edit): boolean {
  const before = lexemes.findLast((lexeme) => lexeme.end <= start);
  const after = lexemes.find((lexeme) => lexeme.start >= end);
  return before?.text === standIn || after?.text === standIn || code.slice(before?.end, after?.start).includes(gap);
}

const holds = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

interface Outcome {
  readonly change: Change & Pick<Step, 'cost'>;
  readonly problem: SyntaxProblem | undefined;
}

/**
 * The first change that makes the code parse, or else the one that takes the parser furthest. A typo is an isolated
 * thing, so that has to be past the end of the line: what needs two changes in one line is some other notation.
 */
function bestChange(
  { code, slot, problem }: Fit,
  grammar: PartGrammar,
  edits: number,
  allowance: Allowance,
): Outcome | undefined {
  const lexemes = grammar.lexemes(code).filter(({ kind }) => kind !== 'comment');
  if (lexemes.length === 0) return undefined;
  const indexAt = (offset: number): number => lexemes.findLastIndex(({ end }) => end <= offset) + 1;
  const scene: Scene = { code, grammar, lexemes, at: indexAt(problem!.start), beyond: indexAt(problem!.end) };
  const stop = lexemes[scene.at]?.start ?? code.length;
  const lineEnd = code.includes('\n', stop) ? code.indexOf('\n', stop) : code.length;
  const affordable = isExcerpt(scene) ? 0 : edits;
  let best: (Outcome & { reach: number }) | undefined;
  let tries = 0;
  for (const guess of changesFor(scene)) {
    if (tries++ >= maxTriesInStep || allowance.tries <= 0) break;
    const isFree = guess.edits.some((edit) => touchesPlaceholder(scene, edit));
    const change = { ...guess, cost: isFree ? 0 : (guess.cost ?? 1) };
    // In a signature or a type, authors take liberties within a line.
    const isLiberty = slot.describes && !isFree && !/^[,;]?$/.test(change.edits[0]!.text);
    if (change.cost > affordable || isLiberty) continue;
    allowance.tries -= 1 + Math.floor(code.length / 500);
    const changed = applyEdits(code, change.edits);
    const next = problemIn(changed, slot, grammar);
    if (!next) return { change, problem: next };
    const reach = next.start - (changed.length - code.length);
    if (reach > (best?.reach ?? (isFree || guess.isSure ? stop : lineEnd))) best = { change, problem: next, reach };
  }
  return best;
}

/** Looks for up to `edits` changes that make a unit parse, in the slot that suits it best or as it stands. */
export function repair(
  unit: MappedText,
  fits: readonly Fit[],
  grammar: PartGrammar,
  edits: number,
  allowance = newAllowance(),
): { steps: Step[]; slot: Slot; read: MappedText } | undefined {
  allowance.tries = Math.max(0, allowance.tries) + triesForEach;
  for (const fit of fits.filter(({ problem }) => problem!.start === fits[0]!.problem!.start).slice(0, 3)) {
    const steps: Step[] = [];
    let read = unit.slice(0, fit.code.length).withText(fit.code);
    let { problem } = fit;
    for (let left = edits; problem && steps.length < maxSteps;) {
      const outcome = bestChange({ ...fit, code: read.text, problem }, grammar, left, allowance);
      if (!outcome) break;
      const { change } = outcome;
      const inFile = change.edits.map((edit) => ({ ...fileSpanOf(read, edit), text: edit.text }));
      // A change to what an earlier one put in shows that one to be wrong.
      const replaced = inFile.filter((_, index) => change.edits[index]!.start < change.edits[index]!.end);
      if (steps.some((step) => step.edits.some((made) => replaced.some((each) => holds(made, each))))) break;
      steps.push({ ...change, edits: inFile, span: syntaxFault(read, problem).span });
      [read, problem, left] = [editMapped(read, change.edits), outcome.problem, left - change.cost];
    }
    if (!problem) return { steps, slot: fit.slot, read };
  }
  return undefined;
}
