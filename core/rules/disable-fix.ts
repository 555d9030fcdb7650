import { continueLine, lineEndNear, lineStartAt } from '../hosts/write-back.js';
import type { Analysis, Example, Finding, Passage } from '../model/index.js';
import type { Edit, Fix } from '../text/edits.js';

const instruction = 'doctest-lint-disable-next-line';

/** A new line above the one that holds `offset`. */
function lineAbove(text: string, offset: number, line: string): Edit {
  const start = lineStartAt(text, offset);
  return { start, end: start, text: line + lineEndNear(text, offset) };
}

/** A comment of the host above the whole passage, for an example on the line of the passage's opener. */
function abovePassage({ text, host }: Analysis, passage: Passage, words: string): Edit | undefined {
  const before = text.slice(lineStartAt(text, passage.span.start), passage.span.start);
  if (before.trim() !== '') return undefined;
  return lineAbove(text, passage.span.start, `${before}${host === 'python' ? '#' : '//'} ${words}`);
}

function commentEdit(analysis: Analysis, passage: Passage, example: Example, finding: Finding): Edit | undefined {
  const { text, host, path } = analysis;
  const words = `${instruction} ${finding.rule}`;
  const comment = example.language === 'python' ? '#' : '//';
  if (example.kind === 'block' && host === 'markdown') {
    // Above the fence, the comment stays out of the rendered page.
    const before = /^[\s>]*/.exec(text.slice(lineStartAt(text, passage.span.start), example.span.start))![0];
    const opensItem = !/^[\s>]*[`~:]/.test(text.slice(lineStartAt(text, passage.span.start), example.span.start));
    const line = /\.mdx$/i.test(path) ? `{/* ${words} */}` : `<!-- ${words} -->`;
    if (!opensItem) return lineAbove(text, passage.span.start, before + line);
  }
  const hasPrompt = example.kind === 'prompt' && example.prompts.length > 0;
  const claim =
    example.kind === 'block' ? example.claims().findLast(({ span }) => span.start <= finding.span.start) : undefined;
  const target = hasPrompt
    ? example.span.start
    : claim && claim.span.end >= finding.span.start
      ? claim.span.start
      : finding.span.start;
  const lineStart = lineStartAt(text, target);
  if (lineStart <= passage.span.start && (passage.kind === 'block-comment' || passage.kind === 'docstring')) {
    return abovePassage(analysis, passage, words);
  }
  // Between prompts, anything but a prompt would be read as output.
  const prompt = hasPrompt ? (example.style === 'repl' ? '> ' : '>>> ') : '';
  const codeStart = hasPrompt ? target : Math.max(example.source.toFile(example.source.fromFile(lineStart)), lineStart);
  if (codeStart > target) return undefined;
  return lineAbove(text, target, `${continueLine(analysis, passage, codeStart)}${prompt}${comment} ${words}`);
}

/** Inserts a comment that silences one finding and changes no example. Undefined where none can stand. */
export function disableFix(analysis: Analysis, finding: Finding): Fix | undefined {
  const { start } = finding.span;
  const passage = analysis.passages.findLast(({ span }) => span.start <= start);
  const example = passage?.examples.findLast(({ span }) => span.start <= start);
  if (!passage || !example || start > example.span.end) return undefined;
  const edit = commentEdit(analysis, passage, example, finding);
  return edit && { title: `Disable ${finding.rule} here`, edits: [edit] };
}
