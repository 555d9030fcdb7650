import { applyEdits, type Fix, type Span } from '../../core/index.js';
import { inert } from '../terminal/escape.js';
import type { Paint, Style } from '../terminal/output.js';
import { widthOf } from '../terminal/width.js';
import type { FileReport } from './file-report.js';

/** One line of a frame: what stands left of the text, and the text, already inert and painted. */
export interface Row {
  readonly line?: number;
  readonly edge: '|' | '-' | '+' | '...';
  readonly text: string;
}

export interface Canvas {
  readonly paint: Paint;
  /** How much of a line to show, in UTF-16 units. */
  readonly room: number;
}

const linesBefore = 2;
const linesAfter = 1;
const maxMarkedLines = 6;
const maxPreviewLines = 12;

const visible = (text: string): string => inert(text).replaceAll('\t', '    ');

/** The lines around a span, with carets under it. The work is bounded, however long the span or its lines are. */
export function frameRows({ text, lines }: FileReport, span: Span, style: Style, { paint, room }: Canvas): Row[] {
  const { line: first, column } = lines().positionAt(span.start);
  const last = lines().positionAt(Math.max(span.start, span.end - 1)).line;
  const isBlank = (line: number): boolean => excerpt(text, lines().lineSpan(line), 0, room).trim() === '';
  let from = Math.max(1, first - linesBefore);
  let to = Math.min(lines().count, last + linesAfter);
  while (from < first && isBlank(from)) from++;
  while (to > last && isBlank(to)) to--;

  const rows: Row[] = [];
  for (let line = from; line <= to; line++) {
    if (line === first + maxMarkedLines - 2 && last - first >= maxMarkedLines) {
      rows.push({ edge: '...', text: '' });
      line = last;
    }
    const whole = lines().lineSpan(line);
    const scroll = line === first ? scrollFor(whole, span.start, room) : 0;
    const isMarked = first <= line && line <= last;
    const shown = visible(excerpt(text, whole, scroll, room));
    rows.push({ line, edge: '|', text: isMarked ? shown : paint(shown, 'dim') });
    if (!isMarked) continue;
    // On a further line the span takes in the margin, which is not worth a caret.
    const margin =
      line === first
        ? 0
        : /^[\s*>/]*/.exec(text.slice(whole.start, Math.min(whole.end, whole.start + column - 1)))![0].length;
    const widthTo = (offset: number): number =>
      widthOf(visible(excerpt(text, { start: whole.start, end: Math.min(offset, whole.end) }, scroll, room)));
    const left = widthTo(Math.max(span.start, whole.start + margin));
    const carets = Math.max(widthTo(span.end) - left, line === first ? 1 : 0);
    if (carets > 0) rows.push({ edge: '|', text: ' '.repeat(left) + paint('^'.repeat(carets), 'bold', style) });
  }
  return rows;
}

/** The lines that a fix changes, before and after. Empty if they are too many to take in at a glance. */
export function previewRows({ text, lines }: FileReport, { edits }: Fix, { paint, room }: Canvas): Row[] {
  if (edits.length === 0 || edits.length > maxPreviewLines) return [];
  const first = lines().positionAt(Math.min(...edits.map(({ start }) => start))).line;
  const last = lines().positionAt(Math.max(...edits.map(({ end }) => end))).line;
  const { start } = lines().lineSpan(first);
  const { end } = lines().lineSpan(last);
  if (end - start > maxPreviewLines * room) return [];

  const old = text.slice(start, end);
  const shifted = edits.map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text }));
  const [before, after] = [old, applyEdits(old, shifted)].map((each) => each.split(/\r\n?|\n/)) as [string[], string[]];
  let top = first;
  for (; before.length > 0 && before[0] === after[0]; top++) [before, after].forEach((side) => side.shift());
  while (before.length > 0 && before.at(-1) === after.at(-1)) [before, after].forEach((side) => side.pop());
  const all = [...before, ...after];
  if (all.length > maxPreviewLines || all.some((line) => line.length > 2 * room)) return [];

  const side = (changed: string[], edge: '-' | '+', style: Style): Row[] =>
    changed.map((line, index) => ({ line: top + index, edge, text: paint(visible(line), style) }));
  return [...side(before, '-', 'red'), ...side(after, '+', 'green')];
}

export function formatRow({ line, edge, text }: Row, gutter: number, paint: Paint): string {
  if (edge === '...') return paint(edge, 'bold', 'blue');
  const number = String(line ?? '').padStart(gutter);
  const margin =
    edge === '|'
      ? paint(`${number} |`, 'bold', 'blue')
      : `${paint(number, 'bold', 'blue')} ${paint(edge, edge === '-' ? 'red' : 'green')}`;
  return text === '' ? margin : `${margin} ${text}`;
}

/** How many units to cut from the start of a line, so that the file offset `focus` is well in view. */
function scrollFor({ start, end }: Span, focus: number, room: number): number {
  if (focus - start < room * 0.8) return 0;
  return Math.max(0, Math.min(focus - Math.floor(room / 2), end - room) - start);
}

/** What is in view of a line, with an ellipsis for each cut. */
function excerpt(text: string, line: Span, scroll: number, room: number): string {
  const wholeCharacter = (offset: number): number =>
    /[\uDC00-\uDFFF]/.test(text.charAt(offset)) ? offset - 1 : offset;
  const start = scroll === 0 ? line.start : Math.min(line.end, wholeCharacter(line.start + scroll));
  const end = Math.min(line.end, wholeCharacter(start + room));
  return (start > line.start ? '…' : '') + text.slice(start, end) + (end < line.end ? '…' : '');
}
