import type { PartGrammar } from '../../languages/grammar.js';
import { editMapped } from '../../text/edit-mapped.js';
import { TextBuilder, type MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import { dedent, lineAround } from '../../text/split.js';
import { syntaxFault } from '../prompts/prompt.js';
import type { Allowance } from '../repair/allowance.js';
import { maxEdits, repair, type Step } from '../repair/search.js';
import { withoutConventions } from './conventions.js';
import { fitsOf, unitsOf } from './fragments.js';
import { fillPlaceholders } from './placeholders.js';
import { isForeignLine } from './prose.js';

/** How many lines of prose are set aside in one block. It keeps the work on a broken one linear. */
export const maxForeignLines = 40;

export type Sketch =
  | { readonly kind: 'sketch'; readonly program: MappedText }
  | { readonly kind: 'typo'; readonly steps: readonly Step[] }
  | { readonly kind: 'not-understood'; readonly message: string; readonly span: Span };

/** Reads a block that is no whole program: past its conventions and placeholders, one fragment after another. */
export function readSketch(written: MappedText, grammar: PartGrammar, allowance?: Allowance): Sketch {
  let source = fillPlaceholders(withoutConventions(written), grammar);
  const program = new TextBuilder();
  const steps: Step[] = [];
  let units = unitsOf(source.text, grammar);
  for (let index = 0, foreignLines = 0; index < units.length; index++) {
    const { start, end } = units[index]!;
    const unit = grammar.language === 'python' ? dedent(source.slice(start, end)) : source.slice(start, end);
    const fits = fitsOf(unit.text, grammar);
    let { slot } = fits[0]!;
    const { code, problem } = fits[0]!;
    let read = unit.slice(0, code.length).withText(code);
    if (problem) {
      const line = lineAround(source.text, source.fromFile(unit.toFile(problem.start)));
      const text = source.text.slice(line.start, line.end);
      if ((isForeignLine(text) || grammar.isCommand?.(text)) && foreignLines++ < maxForeignLines) {
        source = editMapped(source, [{ ...line, text: '' }]).slice(Math.min(start, line.start));
        [units, index] = [unitsOf(source.text, grammar), -1];
        continue;
      }
      const spent = steps.reduce((sum, { cost }) => sum + cost, 0);
      const repaired = repair(unit, fits, grammar, maxEdits - spent, allowance);
      if (!repaired) return { kind: 'not-understood', message: problem.message, span: syntaxFault(unit, problem).span };
      steps.push(...repaired.steps);
      ({ slot, read } = repaired);
    }
    if (slot.describes) continue;
    const [from, to] = [unit.toFile(0), unit.spanOf().end];
    program
      .add(slot.before, from, from)
      .copy(read)
      .add(slot.after + grammar.separator, to, to);
  }
  const paid = steps.filter(({ cost }) => cost > 0);
  return paid.length > 0
    ? { kind: 'typo', steps: paid }
    : { kind: 'sketch', program: program.build(written.toFile(0)) };
}
