import { inert } from '../terminal/escape.js';
import type { Paint, Style } from '../terminal/output.js';
import { placeOf } from './reporter.js';
import type { ExampleReport, FileReport } from './file-report.js';

const styles: Readonly<Record<ExampleReport['verdict'], Style>> = {
  passed: 'green',
  failed: 'red',
  skipped: 'cyan',
  unchecked: 'yellow',
  'not run': 'dim',
};
const excerptLength = 60;

/** What `--verbose` adds to a report for people: a line for each example. */
export function verdictLines(report: FileReport, paint: Paint): string {
  return report
    .examples()
    .map(({ span, verdict, reason }) => {
      const { file, line } = placeOf(report, span);
      const end = Math.min(span.end, report.lines().lineSpan(line).end);
      const cut = Math.min(end, span.start + excerptLength);
      const excerpt = inert(report.text.slice(span.start, cut).trim()) + (cut < end ? '…' : '');
      const why = reason ? `  ${paint(`(${inert(reason)})`, 'dim')}` : '';
      return `${paint(verdict.padEnd(9), styles[verdict])} ${inert(file)}:${line}  ${excerpt}${why}\n`;
    })
    .join('');
}
