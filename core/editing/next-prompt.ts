import { continueLine } from '../hosts/write-back.js';
import { syntaxOf } from '../languages/syntax.js';
import type { Analysis, Example, Passage, Prompt } from '../model/index.js';
import type { Edit } from '../text/edits.js';
import type { Span } from '../text/span.js';

const isTyped = (example: Example): example is Prompt => example.kind === 'prompt' && example.prompts.length > 0;

/**
 * What to write after Enter was pressed at the end of the line `above`, which made the line `fresh`: a continuation
 * prompt inside a statement, else a new prompt. Enter on an empty prompt takes it away, to make room for output.
 */
export function nextPrompt(analysis: Analysis, above: Span, fresh: Span): Edit | undefined {
  const { text } = analysis;
  const passage = analysis.passages.find(({ span }) => span.start <= above.end && above.start < span.end);
  const example = passage?.examples.findLast(({ span }) => span.start <= above.end);
  if (!passage || !example || !isTyped(example)) return undefined;
  // A run of `//` lines can grow by a line. Any other passage has been closed if the new line lies past its end.
  if (passage.kind !== 'line-comments' && passage.span.end < fresh.start) return undefined;
  const margin = continueLine(analysis, passage, example.span.start);
  // Anything but the margin that the editor has continued means that a line was split.
  if (!withoutSpaces(margin).startsWith(withoutSpaces(text.slice(fresh.start, fresh.end)))) return undefined;

  const first = example.style === 'repl' ? '>' : '>>>';
  const last = example.prompts.at(-1)!;
  if (last.start < above.start) {
    const isEmptyPrompt = text.slice(above.start, above.end).trimEnd() === margin + first;
    return isEmptyPrompt ? { start: above.start + margin.length, end: fresh.end, text: '' } : undefined;
  }

  const code = example.source.text;
  const lastLine = code.slice(code.lastIndexOf('\n') + 1);
  const syntax = syntaxOf(example.language);
  const isOpen = syntax.firstStatementLines(code) === undefined;
  if (lastLine.trim() === '' && !isOpen) return { start: last.start, end: fresh.end, text: `${first} ` };

  const below = lineBelow(passage, fresh).trim();
  const more = example.prompts.length > 1 ? text.slice(last.start, last.end) : '...';
  if (isOpen || syntax.continues(code, '    more') || `${below} `.startsWith(`${more} `)) {
    const step = example.language === 'python' ? '    ' : '  ';
    const indent = /^ */.exec(lastLine)![0] + (/[:([{]\s*$/.test(lastLine) ? step : '');
    return { ...fresh, text: `${margin}${more} ${indent}` };
  }
  // A prompt here would take the example's output for its own.
  if (below !== '' && !below.startsWith(first) && !/^(?:```|~~~)/.test(below)) return undefined;
  return { ...fresh, text: `${margin}${first} ` };
}

const withoutSpaces = (text: string): string => text.replace(/\s/g, '');

/** The doc text of the line after `line`. */
function lineBelow({ content }: Passage, line: Span): string {
  const lineEnd = content.text.indexOf('\n', content.fromFile(line.end));
  return lineEnd < 0 ? '' : /.*/.exec(content.text.slice(lineEnd + 1))![0];
}
