import { differingSpans, invisibleDifference, type Finding, type Span } from '../../core/index.js';
import { inert } from '../terminal/escape.js';
import { widthOf } from '../terminal/width.js';

export interface Section {
  readonly label: 'expected' | 'actual' | 'diff' | 'detail';
  readonly text: string;
}

/** What a finding has to show beyond its message, with nothing said twice. */
export function sectionsOf({ rule, message, expected, actual, detail }: Finding): Section[] {
  if (detail && rule === 'stale-output' && /^[-+!]/m.test(detail)) return [{ label: 'diff', text: detail }];
  const sections: Section[] = [];
  const isSaid = (text: string | undefined): boolean => !text || message.includes(`\`${text}\``);
  if (!isSaid(expected) || !isSaid(actual)) {
    if (expected !== undefined) sections.push({ label: 'expected', text: expected });
    if (actual !== undefined) sections.push({ label: 'actual', text: actual });
  }
  if (detail) sections.push({ label: 'detail', text: detail });
  return sections;
}

/** The message and its sections as plain lines, for a format that has one field of text. */
export function explain(finding: Finding): string {
  const headings = { expected: 'Expected:\n', actual: 'Actual:\n', diff: '', detail: '' };
  return [finding.message, ...sectionsOf(finding).map(({ label, text }) => headings[label] + text)].join('\n');
}

/** Values this short are told apart at a glance. */
const glance = 4;
/** How much of a long line is kept before its first difference, and in all. */
const [lead, room] = [30, 100];

/** Two lines, each over carets under what the other lacks. */
function withCarets(expected: string, actual: string): [string[], string[]] {
  const lines = [expected, actual].map((line) => inert(line).replaceAll('\t', '␉')) as [string, string];
  const spans = differingSpans(...lines);
  if (!spans) return [[expected], [actual]];
  const first = Math.min(...spans.flat().map(({ start }) => start));
  const from = lines.some(({ length }) => length > room) && first > lead * 2 ? first - lead : 0;
  const draw = (line: string, marks: readonly Span[]): string[] => {
    let carets = from > 0 ? ' ' : '';
    marks.forEach(({ start, end }, index) => {
      const gap = widthOf(line.slice(marks[index - 1]?.end ?? from, start));
      carets += ' '.repeat(gap) + '^'.repeat(Math.max(1, widthOf(line.slice(start, end))));
    });
    return [(from > 0 ? '…' : '') + line.slice(from), ...(marks.length > 0 ? [carets] : [])];
  };
  return [draw(lines[0], spans[0]), draw(lines[1], spans[1])];
}

/** A unified diff with carets under each line that takes the place of one like it. */
function markedDiff(diff: string): string {
  if (!diff.startsWith('--- expected')) return diff;
  return diff.replace(/(?<=\n)((?:-.*\n)+)((?:\+.*(?:\n|$))+)/g, (hunk: string, removed: string, added: string) => {
    const [before, after] = [removed, added].map((side) => side.replace(/\n$/, '').split('\n')) as [string[], string[]];
    if (before.length !== after.length) return hunk;
    const pairs = before.map((line, index) => withCarets(line.slice(1), after[index]!.slice(1)));
    const side = (which: 0 | 1): string[] =>
      pairs.flatMap((pair) => pair[which].map((row, index) => (index > 0 ? '?' : '-+'[which]) + row));
    return [...side(0), ...side(1)].join('\n') + (added.endsWith('\n') ? '\n' : '');
  });
}

/**
 * A finding for a reader at a terminal. The two values of a mismatch stand either in its headline, or under each other
 * with their difference marked.
 */
export function presentationOf(finding: Finding): { headline: string; sections: Section[] } {
  const { message, expected, actual, detail } = finding;
  const sections = sectionsOf(finding);
  const quotesBoth = expected && actual && /^Expected `/.test(message);
  if (!quotesBoth) return { headline: message, sections };
  const unseen = invisibleDifference(expected, actual);
  // What follows the values is a further sentence on the cause.
  const more = /`(\. [A-Z].*)$/.exec(message)?.[1] ?? '';
  const headline = `The result differs from the expected one${unseen ? `, only in ${unseen}` : ''}${unseen ? '' : more}`;
  if (sections[0]?.label === 'diff') return { headline, sections: [{ label: 'diff', text: markedDiff(detail!) }] };

  const [before, after] = [expected.split('\n'), actual.split('\n')];
  const pairs =
    before.length === after.length ? before.map((line, index) => withCarets(line, after[index]!)) : [[before, after]];
  const [want, got] = [0, 1].map((which) => pairs.flatMap((pair) => pair[which]!).join('\n')) as [string, string];
  const isPlain = Math.max(expected.length, actual.length) <= glance || (want === expected && got === actual);
  if (isPlain && sections.length === 0 && !unseen) return { headline: message, sections };
  const values: Section[] = [
    { label: 'expected', text: want },
    { label: 'actual', text: got },
  ];
  return { headline, sections: [...values, ...sections.filter(({ label }) => label === 'detail')] };
}
