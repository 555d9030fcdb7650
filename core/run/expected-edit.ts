import { openBrackets } from '../examples/claims/notation.js';
import { writeBack } from '../hosts/write-back.js';
import type { Analysis, Claim, Passage, Prompt } from '../model/index.js';
import type { Edit } from '../text/edits.js';
import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';
import type { Counted } from './results.js';

/** The edit that makes `text` what an example expects. Undefined if there is no place for it, or the host cannot hold it. */
export function expectedEdit(analysis: Analysis, { passage, example, claim }: Counted, text: string): Edit | undefined {
  const place = analysis.passages[passage]!;
  if (claim) return claimEdit(analysis, place, claim, text);
  return example.kind === 'prompt' ? promptEdit(analysis, place, example, text) : undefined;
}

function claimEdit(analysis: Analysis, place: Passage, { want, margin }: Claim, text: string): Edit | undefined {
  if (text === '') return undefined;
  const { span, lines } = changedLines(want, text);
  const lead = (openBrackets(lines[0]!) > 0 ? margin.leadInBrackets : undefined) ?? margin.lead;
  // A result that is filled in is set off from its marker, and from what follows.
  const before = want.text === '' && /\S/.test(analysis.text[span.start - 1]!) ? ' ' : '';
  const after = want.text === '' && /\S/.test(analysis.text[span.end] ?? '') ? ' ' : '';
  return writeBack(analysis, place, span, before + withLead(lines, lead) + after, margin.alignWith);
}

function promptEdit(analysis: Analysis, place: Passage, prompt: Prompt, text: string): Edit | undefined {
  const { want, source, prompts, style } = prompt;
  const column = prompts[0]?.start;
  if (column === undefined) {
    // The output of a Sphinx `testcode` is a directive of its own, which is neither added nor removed.
    if (want.text === '' || text === '') return undefined;
    const { span, lines } = changedLines(want, text);
    return writeBack(analysis, place, span, lines.join('\n'), want.toFile(0));
  }
  if (text === '') {
    const lineEnd = place.content.text.lastIndexOf('\n', place.content.fromFile(want.toFile(0)) - 1);
    const start = Math.max(source.spanOf().end, place.content.toFileEnd(lineEnd));
    return want.text === '' ? undefined : { start, end: want.spanOf().end, text: '' };
  }
  // Among `//` comments, only a mark tells a further line of output from prose.
  const usedMark = /[\r\n][^\r\n\w]*? (\.{3}|\.) /.exec(analysis.text.slice(want.toFile(0), want.spanOf().end))?.[1];
  const mark = style === 'repl' ? (usedMark ?? (place.kind === 'line-comments' ? '.' : undefined)) : undefined;
  const lead = mark ? `${mark} ` : '';
  if (want.text === '')
    return writeBack(analysis, place, want.spanOf(), `\n${withLead(text.split('\n'), lead)}`, column);
  const { span, lines } = changedLines(want, text);
  return writeBack(analysis, place, span, withLead(lines, lead), column);
}

const withLead = (lines: readonly string[], lead: string): string =>
  lines.map((line, index) => (index === 0 ? line : line === '' ? lead.trimEnd() : lead + line)).join('\n');

/** The lines of `text` that differ from `want`, and the span that they replace. Each side keeps at least one line. */
function changedLines(want: MappedText, text: string): { span: Span; lines: string[] } {
  const [before, after] = [want.text.split('\n'), text.split('\n')];
  const spare = Math.min(before.length, after.length) - 1;
  let head = 0;
  while (head < spare && before[head] === after[head] && before[head + 1] !== '') head++;
  let tail = 0;
  while (head + tail < spare && before.at(-1 - tail) === after.at(-1 - tail) && before.at(-2 - tail) !== '') tail++;
  const length = (lines: readonly string[]): number => lines.reduce((sum, line) => sum + line.length + 1, 0);
  return {
    span: want.spanOf(length(before.slice(0, head)), length(before.slice(0, before.length - tail)) - 1),
    lines: after.slice(head, after.length - tail),
  };
}
