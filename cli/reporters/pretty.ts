import type { Finding, Fix } from '../../core/index.js';
import { inert, inertLines } from '../terminal/escape.js';
import type { Paint } from '../terminal/output.js';
import { formatRow, frameRows, previewRows, type Canvas, type Row } from './code-frame.js';
import { presentationOf, type Section } from './explanation.js';
import { trackRecurring } from './recurring.js';
import { formatPlace, placeOf, severityNames, type Reporter, type ReporterOptions } from './reporter.js';
import type { FileReport } from './file-report.js';
import { verdictLines } from './verdicts.js';

const maxSectionLines = 40;
const maxSectionLineLength = 400;

/** Each finding over the lines that it concerns, with the change that would fix it. */
export function pretty({ output, verbose }: ReporterOptions): Reporter {
  const { paint } = output;
  const recurring = trackRecurring();
  return {
    closingGoesTo: 'report',
    file(report) {
      if (verbose && report.summary.examples > 0) output.write(`${verdictLines(report, paint)}\n`);
      const shown = report.findings.filter((finding) => verbose || recurring.isSample(report.file, finding));
      if (shown.length === 0) return;
      const canvas = { paint, room: Math.max(30, output.columns - String(report.lines().count).length - 6) };
      output.write(shown.map((finding) => formatFinding(report, finding, canvas, verbose)).join(''));
    },
    end: () => output.write(recurring.folded(paint)),
  };
}

function formatFinding(report: FileReport, finding: Finding, canvas: Canvas, verbose: boolean): string {
  const { paint } = canvas;
  const style = finding.severity === 'error' ? 'red' : 'yellow';
  const frame = frameRows(report, finding.span, style, canvas);
  const { headline, sections } = presentationOf(finding);
  const helps = helpsOf(finding).map(({ fix, how }) => ({
    heading: `${paint('help:', 'bold', 'cyan')} ${inert(fix.title)}${how && ` ${paint(how, 'dim')}`}`,
    // The actual value has been shown.
    rows: fix === finding.update ? [] : previewRows(report, fix, canvas),
  }));
  const numbers = [...frame, ...helps.flatMap(({ rows }) => rows)].map(({ line = 0 }) => line);
  const gutter = String(Math.max(...numbers)).length;
  const indent = ' '.repeat(gutter);
  const draw = (row: Row): string => formatRow(row, gutter, paint);
  const bar = draw({ edge: '|', text: '' });

  const label = paint(`${severityNames[finding.severity]}[${finding.rule}]`, 'bold', style);
  const lines = [
    label + paint(`: ${inert(headline)}`, 'bold'),
    `${indent}${paint('-->', 'bold', 'blue')} ${inert(formatPlace(placeOf(report, finding.span)))}`,
    bar,
    ...frame.map(draw),
    bar,
    ...sections.flatMap((section) => formatSection(section, indent, paint, verbose)),
    ...helps.flatMap(({ heading, rows }) => [heading, ...rows.map(draw)]),
  ];
  return `${lines.join('\n')}\n\n`;
}

function helpsOf({ fix, update, suggestions = [] }: Finding): { fix: Fix; how: string }[] {
  return [
    ...(fix ? [{ fix, how: '(--fix)' }] : []),
    ...(update ? [{ fix: update, how: '(--update)' }] : []),
    ...suggestions.map((suggestion) => ({ fix: suggestion, how: '' })),
  ];
}

function formatSection({ label, text }: Section, indent: string, paint: Paint, verbose: boolean): string[] {
  const all = inertLines(text);
  const kept = verbose ? all : all.slice(0, maxSectionLines);
  const lines = kept.map((line) => {
    const shown =
      verbose || line.length <= maxSectionLineLength ? line : `${inert(line.slice(0, maxSectionLineLength))}…`;
    if (label !== 'diff') return shown;
    return line.startsWith('-') ? paint(shown, 'red') : line.startsWith('+') ? paint(shown, 'green') : shown;
  });
  if (kept.length < all.length)
    lines.push(paint(`… and ${all.length - kept.length} more (--verbose shows all)`, 'dim'));

  const heading = label === 'expected' || label === 'actual' ? `${label}:`.padEnd('expected: '.length) : '';
  if (text === '') lines[0] = paint('nothing', 'dim');
  const opening = `${indent} ${paint('=', 'bold', 'blue')} ${paint(heading, 'bold')}`;
  return lines.map((line, index) => (index === 0 ? opening : `${indent}   ${' '.repeat(heading.length)}`) + line);
}
