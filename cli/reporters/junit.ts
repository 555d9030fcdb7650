import { lastAtMost, type Finding } from '../../core/index.js';
import { inertLines } from '../terminal/escape.js';
import { explain } from './explanation.js';
import { formatPlace, placeOf, type Reporter, type ReporterOptions } from './reporter.js';
import type { FileReport } from './file-report.js';

interface TestCase {
  readonly name: string;
  readonly line?: number;
  /** Absent if it passed. */
  readonly outcome?: {
    readonly tag: 'failure' | 'error' | 'skipped';
    readonly message: string;
    readonly type?: string;
    readonly text?: string;
  };
}

/** XML 1.0 cannot hold most control characters even as references, so they become their pictures. */
const escapeText = (text: string): string =>
  inertLines(text)
    .join('\n')
    .replace(/[\uFFFE\uFFFF]/g, '\uFFFD')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function attributes(values: Readonly<Record<string, string | number | undefined>>): string {
  return Object.entries(values)
    .map(([name, value]) =>
      value === undefined ? '' : ` ${name}="${escapeText(String(value)).replaceAll('\n', '&#10;')}"`,
    )
    .join('');
}

/** JUnit XML, for the test report of a CI service: a suite for each file, a case for each finding or example. */
export function junit({ output }: ReporterOptions): Reporter {
  let isEmpty = true;
  function writeSuite(name: string, cases: readonly TestCase[]): void {
    if (cases.length === 0) return;
    if (isEmpty) output.write('<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="doctest-lint">\n');
    isEmpty = false;
    output.write(formatSuite(name, cases));
  }
  return {
    file: (report) => writeSuite(report.file, casesOf(report)),
    end(_totals, errors) {
      const cases = errors.map((message, index): TestCase => ({
        name: `error ${index + 1}`,
        outcome: { tag: 'error', message },
      }));
      // Some services take a report without a case for a failed job.
      writeSuite('doctest-lint', isEmpty && cases.length === 0 ? [{ name: 'no examples' }] : cases);
      output.write('</testsuites>\n');
    },
  };
}

function casesOf(report: FileReport): TestCase[] {
  const failures = report.findings.map((finding) => failureOf(report, finding));
  const starts = report.findings.map(({ span }) => span.start);
  const ran = report.examples().filter(({ verdict }) => verdict !== 'not run');
  if (ran.length === 0 && failures.length === 0) return report.summary.examples > 0 ? [{ name: 'static check' }] : [];

  const others = ran.flatMap(({ passage, span, verdict, reason }): TestCase[] => {
    const { line, column } = placeOf(report, span);
    const name = `${passage || 'example'} at ${line}:${column}`;
    if (verdict === 'passed') return [{ name, line }];
    if (verdict !== 'failed') return [{ name, line, outcome: { tag: 'skipped', message: reason ?? verdict } }];
    // The report fails exactly when the command does: only findings are failures.
    const hasFinding = (starts[lastAtMost(starts, span.end)] ?? -1) >= span.start;
    const message = 'it failed, but its finding is elsewhere or turned off';
    return hasFinding ? [] : [{ name, line, outcome: { tag: 'skipped', message } }];
  });
  return [...failures, ...others].sort((a, b) => a.line! - b.line!);
}

function failureOf(report: FileReport, finding: Finding): TestCase {
  const place = placeOf(report, finding.span);
  const text = `${formatPlace(place)}: ${explain(finding)}`;
  return {
    name: `${finding.rule} at ${place.line}:${place.column}`,
    line: place.line,
    outcome: { tag: 'failure', type: finding.rule, message: finding.message, text },
  };
}

function formatSuite(suite: string, cases: readonly TestCase[]): string {
  const count = (tag: string): number => cases.filter(({ outcome }) => outcome?.tag === tag).length;
  const counts = { tests: cases.length, failures: count('failure'), errors: count('error'), skipped: count('skipped') };
  const elements = cases.map(({ name, line, outcome }) => {
    const opening = `    <testcase${attributes({ name, classname: suite, file: line && suite, line })}`;
    if (!outcome) return `${opening}/>\n`;
    const { tag, message, type, text = '' } = outcome;
    return `${opening}>\n      <${tag}${attributes({ message, type })}>${escapeText(text)}</${tag}>\n    </testcase>\n`;
  });
  return `  <testsuite${attributes({ name: suite, ...counts })}>\n${elements.join('')}  </testsuite>\n`;
}
