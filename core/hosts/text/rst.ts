import { languageOfLabel } from '../../languages/labels.js';
import type { Directive, Language } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import { isBlank, splitLines, type Line } from '../../text/split.js';
import { addDirective, isVerbatim, splitOptions } from '../directives.js';
import type { Region } from '../excerpt.js';
import { readInfo } from '../info-string.js';
import { isSkipMark, namesSyntaxError, trackSkipMarks } from '../skip-marks.js';

const directiveLine = /^([ \t]*(?:(?:[-*+]|\d+\.|#\.) +)?)\.\. +([\w:+.-]+?) ?::(?:[ \t]+(.*))?$/;
const commentLine = /^[ \t]*\.\. +(\S.*)/;
const startsWith = (line: Line, text: string): boolean => line.text.startsWith(text, line.indent);

/** The index after the last line, from `from` on, of the block that is indented by more than `indent`. */
function blockEnd(lines: readonly Line[], from: number, indent: number): number {
  let end = from;
  for (let index = from; index < lines.length; index++) {
    if (isBlank(lines[index]!)) continue;
    if (lines[index]!.indent <= indent) break;
    end = index + 1;
  }
  return end;
}

/** The index after the paragraph that the line at `from` is in. Markup ends it too. */
function paragraphEnd(lines: readonly Line[], from: number): number {
  let end = from;
  while (end < lines.length && !isBlank(lines[end]!) && !commentLine.test(lines[end]!.text)) end++;
  return end;
}

/** The text of the paragraph above the line at `index`, as far as it is near. */
function paragraphAbove(lines: readonly Line[], index: number): string {
  const above = lines.slice(Math.max(0, index - 10), Math.max(0, index - 1));
  return above
    .slice(above.findLastIndex(isBlank) + 1)
    .map(({ text }) => text)
    .join(' ');
}

/** The verbatim directive that a line opens. A paragraph that ends in `::` opens a literal block. */
function opening(
  lines: readonly Line[],
  index: number,
): { name: string; argument: string; indent: number } | undefined {
  const { text, indent } = lines[index]!;
  // Sybil's is a comment to Sphinx, so it has one colon.
  const invisible = /^[ \t]*\.\. +(invisible-code-block): *(\w+)\s*$/.exec(text);
  if (invisible) return { name: invisible[1]!, argument: invisible[2]!, indent };
  if (!text.includes('::')) return undefined;
  const match = directiveLine.exec(text);
  if (match) {
    const name = match[2]!.toLowerCase();
    return isVerbatim(name) ? { name, argument: match[3]?.trim() ?? '', indent: match[1]!.length } : undefined;
  }
  const next = lines[index + 1];
  if (!text.trimEnd().endsWith('::') || !next || !isBlank(next)) return undefined;
  return { name: 'literal-block', argument: '', indent: /^\s*(?:[-*+]|\d+\.|#\.) +/.exec(text)?.[0].length ?? indent };
}

/** The index after a Markdown fence with a label of another language that opens at `index`, if one does. */
function foreignFenceEnd(lines: readonly Line[], index: number): number | undefined {
  const [, fence, info] = /^\s*(`{3,})([\w{][^`]*)$/.exec(lines[index]!.text) ?? [];
  if (!fence || readInfo(info!).language !== 'foreign') return undefined;
  let end = index + 1;
  while (end < lines.length && !startsWith(lines[end]!, fence)) end++;
  return end < lines.length ? end + 1 : undefined;
}

/** Cuts reST at its verbatim directives and skip marks. The text between them is prose in `language`. */
export function rstRegions(content: MappedText, language: Language): Region[] {
  const lines = splitLines(content.text);
  const regions: Region[] = [];
  const skipMarks = trackSkipMarks();
  let showsPython = true;
  let proseStart = 0;
  let proseHasPrompt = false;
  const cutProse = (end: number, resume: number): number => {
    if (proseHasPrompt) {
      const text = content.slice(lines[proseStart]!.start, lines[end - 1]!.end);
      regions.push({ ...skipMarks.take(), kind: 'prose', language, text });
    }
    proseHasPrompt = false;
    return (proseStart = resume);
  };

  for (let index = 0; index < lines.length;) {
    const line = lines[index]!;
    if (startsWith(line, '>>>')) {
      // Output may look like markup, and `doctest` reads on to the next blank line.
      proseHasPrompt = true;
      index = paragraphEnd(lines, index);
      if (skipMarks.pending()) cutProse(index, index);
      continue;
    }
    const comment = commentLine.exec(line.text)?.[1];
    const opened = opening(lines, index);
    let end = opened ? blockEnd(lines, index + 1, opened.indent) : index;
    if (opened && end > index + 1) {
      const { options, body: allLines } = splitOptions(lines.slice(index + 1, end));
      const directive: Directive = { name: opened.name, argument: opened.argument, options };
      const lastParagraph = allLines.slice(allLines.findLastIndex(isBlank) + 1);
      const readsOn = !/^test/.test(opened.name) && lastParagraph.some((last) => startsWith(last, '>>>'));
      const body = readsOn ? [...allLines, ...lines.slice(end, (end = paragraphEnd(lines, end)))] : allLines;
      cutProse(index, end);
      const isCode = /^test(code|setup|cleanup)|code/.test(opened.name) || body.some((l) => startsWith(l, '>>>'));
      const showsError = namesSyntaxError(paragraphAbove(lines, index));
      const marks = { ...(isCode ? skipMarks.take() : skipMarks.peek()), showsError };
      addDirective(regions, { directive, source: content, body, marks }, language);
      if (!showsPython && regions.at(-1)?.kind === 'literal' && regions.at(-1)!.directive === directive) regions.pop();
      index = end;
    } else if (comment && isSkipMark(comment)) {
      index = cutProse(index, index + 1);
      skipMarks.read(comment);
    } else {
      const highlight = comment && /^highlight:: *(\S+)/.exec(comment)?.[1];
      if (highlight) showsPython = highlight === 'default' || languageOfLabel(highlight) === 'python';
      const fenceEnd = startsWith(line, '```') ? foreignFenceEnd(lines, index) : undefined;
      index = fenceEnd === undefined ? index + 1 : cutProse(index, fenceEnd);
    }
  }
  cutProse(lines.length, lines.length);
  return regions;
}
