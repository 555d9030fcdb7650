import { lineStartAt } from '../hosts/write-back.js';
import { missingClosers } from '../languages/javascript/tokens.js';
import type { Analysis, Candidate, Example, Referent } from '../model/index.js';
import { candidatesAt, referentAt } from '../symbols/index.js';
import { applyEdits } from '../text/edits.js';
import type { Span } from '../text/span.js';
import { lexemesOf } from './lexemes.js';
import type { Reader } from './reader.js';

// Outside the code of an example the language's own server answers, and these never do.

const holds = ({ start, end }: Span, offset: number): boolean => start <= offset && offset <= end;

export function exampleAt({ passages }: Analysis, offset: number): Example | undefined {
  const passage = passages.find(({ span }) => holds(span, offset));
  return passage?.examples.find(({ source }) => holds(source.spanOf(), offset));
}

function isInCode(analysis: Analysis, offset: number): boolean {
  const example = exampleAt(analysis, offset);
  if (!example) return false;
  const at = example.source.fromFile(offset);
  const lexemes = lexemesOf(example.source.text, example.language);
  return !lexemes.some(({ kind, start, end }) => kind === 'comment' && start < at && at <= end);
}

/** What the name at a place in the code of an example refers to. */
export const nameAt = (analysis: Analysis, offset: number): Referent | undefined =>
  isInCode(analysis, offset) ? referentAt(analysis, offset) : undefined;

/** The project's names that could be written at a place in an example. */
export function namesFor(reader: Reader, analysis: Analysis, offset: number): readonly Candidate[] {
  if (exampleAt(analysis, offset)) return isInCode(analysis, offset) ? candidatesAt(analysis, offset) : [];
  if (!reader.isInDocText(offset)) return [];
  // An empty prompt or line is no example yet, and neither is `shape.` alone. With a name there, it may be one.
  const { path, text, project } = analysis;
  const closers = missingClosers(text.slice(lineStartAt(text, offset), offset)) ?? '';
  for (const ending of new Set(['_', `_${closers}`])) {
    const trial = reader.draft(
      { path, text: applyEdits(text, [{ start: offset, end: offset, text: ending }]) },
      project,
    );
    if (isInCode(trial, offset)) return candidatesAt(trial, offset);
  }
  return [];
}
