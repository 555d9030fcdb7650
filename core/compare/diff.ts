import { lazy } from '../installation.js';
import type { Flags } from './flags.js';

const library = lazy<typeof import('diff')>('diff');

const contextLines = 2;
/** Texts that differ in more lines than this are shown whole: a diff would take long and say nothing. */
const maxEditLength = 1000;

/** A diff in the form that the flags ask for; without one, a unified diff if both texts are long. */
export function diffOf(expected: string, actual: string, flags: Flags): string | undefined {
  const [before, after] = [`${expected}\n`, `${actual}\n`];
  if (flags.has('REPORT_NDIFF')) return lineDiff(before, after);
  const isLong = [expected, actual].every((text) => text.split('\n', 3).length > 2);
  if (!isLong && !flags.has('REPORT_UDIFF') && !flags.has('REPORT_CDIFF')) return undefined;
  const hunks = library().structuredPatch('', '', before, after, '', '', {
    context: contextLines,
    maxEditLength,
  })?.hunks;
  if (!hunks?.length) return undefined;
  if (flags.has('REPORT_CDIFF') && !flags.has('REPORT_UDIFF')) {
    return [
      '*** expected',
      '--- actual',
      ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
        '***************',
        `*** ${oldStart},${oldStart + oldLines - 1} ****`,
        ...sideOf(lines, '-'),
        `--- ${newStart},${newStart + newLines - 1} ----`,
        ...sideOf(lines, '+'),
      ]),
    ].join('\n');
  }
  return [
    '--- expected',
    '+++ actual',
    ...hunks.flatMap((hunk) => [
      `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
      ...hunk.lines,
    ]),
  ].join('\n');
}

/** One side of a hunk in a context diff, where `!` marks the lines of a change that has both sides. */
function sideOf(lines: readonly string[], sign: '-' | '+'): string[] {
  const signs = lines.map((line) => line[0]).join('');
  const marks = signs.replace(/-+\++/g, (change) => '!'.repeat(change.length));
  return lines.flatMap((line, index) => ([sign, ' '].includes(line[0]!) ? `${marks[index]} ${line.slice(1)}` : []));
}

/** Every line of both texts. Where one line replaces another, a `?` line points at the characters that differ. */
function lineDiff(before: string, after: string): string | undefined {
  const changes = library().diffLines(before, after, { maxEditLength });
  return changes
    ?.flatMap((change, index) => {
      const lines = change.value.slice(0, -1).split('\n');
      const sign = change.added ? '+' : change.removed ? '-' : ' ';
      const other = changes[index + (change.added ? -1 : 1)];
      const isPair = sign !== ' ' && change.count === 1 && other?.count === 1 && (other.added || other.removed);
      const guide = isPair ? guideLine(lines[0]!, other.value.slice(0, -1)) : '';
      return [...lines.map((line) => `${sign} ${line}`), ...(guide ? [`? ${guide}`] : [])];
    })
    .join('\n');
}

function guideLine(line: string, other: string): string {
  return (library().diffChars(other, line, { maxEditLength: 100 }) ?? [])
    .map((part) => (part.removed ? '' : (part.added ? '^' : ' ').repeat(part.value.length)))
    .join('')
    .trimEnd();
}
