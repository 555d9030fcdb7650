import type { Analysis } from '../model/index.js';
import type { Span } from '../text/span.js';

const blankLine = /(?:\r\n|\r(?!\n)|\n)[ \t]*(?=[\r\n]|$)/g;

/**
 * The stretches of a file whose results stand or fall together, in order: its passages. A text file is one passage, so
 * there they are the paragraphs that hold examples.
 */
export function sectionsOf({ text, host, passages }: Analysis): Span[] {
  if (host !== 'text') return passages.map(({ span }) => span);
  const breaks = [...text.matchAll(blankLine)];
  const sections: Span[] = [];
  let next = 0;
  for (const { span } of passages.flatMap(({ examples }) => examples)) {
    while (next < breaks.length && breaks[next]!.index < span.start) next++;
    const above = breaks[next - 1];
    const paragraph = above ? above.index + above[0].length : 0;
    const start = paragraph + text.slice(paragraph, span.start).search(/\S|$/);
    while (next < breaks.length && breaks[next]!.index < span.end) next++;
    const joined = sections.length > 0 && start < sections.at(-1)!.end ? sections.pop()!.start : start;
    sections.push({ start: joined, end: breaks[next]?.index ?? text.length });
  }
  return sections;
}
