import type { Analysis, Example, Passage } from '../model/index.js';
import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';
import { isBlank, splitLines } from '../text/split.js';
import { lexemesOf, type LexemeKind } from './lexemes.js';

export interface Highlight {
  readonly kind: 'prompt' | 'output' | LexemeKind;
  readonly span: Span;
}

/**
 * The parts of examples that an editor would show as one flat comment, string or paragraph. They come in file order, do
 * not overlap, and each lies on one line. The code in a page's code block is left to the host's colours.
 * @param within only the examples that reach into it
 */
export function highlights({ text, passages }: Analysis, within?: Span): Highlight[] {
  const isWanted = ({ span }: Example): boolean => !within || (span.start <= within.end && within.start <= span.end);
  const parts = passages.flatMap((passage) =>
    passage.examples.filter(isWanted).flatMap((example) => partsOf(passage, example)),
  );
  parts.sort((a, b) => a.span.start - b.span.start);
  return parts.flatMap(({ kind, span: { start, end } }, index) => {
    // An escaped line end makes one line of doc text out of two of the file, and a claim's result is inside a comment.
    const lineEnd = start + text.slice(start, end).search(/[\r\n]|$/);
    const cut = Math.min(lineEnd, parts[index + 1]?.span.start ?? end);
    return start < cut ? [{ kind, span: { start, end: cut } }] : [];
  });
}

function partsOf(passage: Passage, example: Example): Highlight[] {
  const isOnPage = passage.kind === 'code-block' || passage.kind === 'text';
  if (example.kind === 'block') {
    if (isOnPage) return [];
    return [...codeOf(example), ...example.claims().flatMap(({ want }) => linesOf('output', want))];
  }
  const { prompts, want, directive } = example;
  if (isOnPage && prompts.length === 0) return [];
  const hostColoursCode = passage.kind === 'code-block' || (isOnPage && directive !== undefined);
  return [
    ...prompts.map((span): Highlight => ({ kind: 'prompt', span })),
    ...(hostColoursCode ? [] : codeOf(example)),
    ...linesOf('output', want),
  ];
}

const codeOf = ({ source, language }: Example): Highlight[] =>
  lexemesOf(source.text, language).flatMap(({ kind, start, end }) => linesOf(kind, source, start, end));

const linesOf = (kind: Highlight['kind'], text: MappedText, from = 0, to = text.text.length): Highlight[] =>
  splitLines(text.text.slice(from, to))
    .filter((line) => !isBlank(line))
    .map((line) => ({ kind, span: text.spanOf(from + line.start + line.indent, from + line.end) }));
