import { inert } from '../terminal/escape.js';
import { formatPlace, placeOf, severityNames, type Reporter, type ReporterOptions } from './reporter.js';
import { verdictLines } from './verdicts.js';

/** One line for each finding, in the form that editors parse from compilers. */
export function concise({ output, verbose }: ReporterOptions): Reporter {
  const { paint } = output;
  return {
    closingGoesTo: 'stderr',
    file(report) {
      if (verbose) output.write(verdictLines(report, paint));
      const lines = report.findings.map(({ span, severity, message, rule }) => {
        const place = paint(inert(formatPlace(placeOf(report, span))), 'bold');
        const label = paint(severityNames[severity], severity === 'error' ? 'red' : 'yellow');
        return `${place}: ${label}: ${inert(message)} ${paint(`[${rule}]`, 'dim')}\n`;
      });
      output.write(lines.join(''));
    },
    end() {},
  };
}
