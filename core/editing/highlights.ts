import type { Analysis, Passage, Prompt } from '../model/index.js';
import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';
import { isBlank, splitLines } from '../text/split.js';

export interface Highlight {
  readonly kind: 'prompt' | 'code' | 'output';
  readonly span: Span;
}

/**
 * The parts of examples that an editor would show as one flat comment, string or paragraph. They come in file order, do
 * not overlap, and each lies on one line. Annotated code and the code in a code block are left to the host's colours.
 */
export function highlights({ text, passages }: Analysis): Highlight[] {
  const parts = passages.flatMap((passage) =>
    passage.examples.flatMap((example) => (example.kind === 'prompt' ? partsOf(passage, example) : [])),
  );
  const result: Highlight[] = [];
  for (const { kind, span } of parts.sort((a, b) => a.span.start - b.span.start)) {
    // An escaped line end makes one line of doc text out of two of the file.
    const end = span.start + text.slice(span.start, span.end).search(/[\r\n]|$/);
    const start = Math.max(span.start, result.at(-1)?.span.end ?? 0);
    if (start < end) result.push({ kind, span: { start, end } });
  }
  return result;
}

function partsOf(passage: Passage, { prompts, source, want, directive }: Prompt): Highlight[] {
  if (prompts.length === 0) return [];
  const hostColoursCode = passage.kind === 'code-block' || directive !== undefined;
  return [
    ...prompts.map((span): Highlight => ({ kind: 'prompt', span })),
    ...(hostColoursCode ? [] : linesOf('code', source)),
    ...linesOf('output', want),
  ];
}

const linesOf = (kind: Highlight['kind'], text: MappedText): Highlight[] =>
  splitLines(text.text)
    .filter((line) => !isBlank(line))
    .map((line) => ({ kind, span: text.spanOf(line.start + line.indent, line.end) }));
