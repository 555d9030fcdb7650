import { inertJson } from '../terminal/escape.js';
import { createJsonList } from './json-list.js';
import { placeOf, type Reporter, type ReporterOptions } from './reporter.js';
import { statisticsOf } from './statistics.js';

export function json({ output, verbose, statistics }: ReporterOptions): Reporter {
  const findings = createJsonList(output, '{\n  "findings": ');
  /** Already serialised: a name is a slice of its file's text, and would keep all of that alive. */
  const examples: string[] = [];
  return {
    file(report) {
      findings.add(
        report.findings.map(({ span, rule, severity, message, expected, actual, detail }) => {
          return { ...placeOf(report, span), rule, severity, message, expected, actual, detail };
        }),
      );
      if (!verbose) return;
      for (const { span, ...rest } of report.examples())
        examples.push(inertJson({ ...placeOf(report, span), ...rest }));
    },
    end(totals, errors) {
      const { files, passed, failed, skipped, unchecked } = totals;
      const others = { notUnderstood: totals.notUnderstood || undefined, baselined: totals.baselined || undefined };
      const members = [
        verbose && `"examples": [${examples.map((example) => `\n    ${example}`).join(',')}\n  ]`,
        statistics && `"statistics": ${inertJson(statisticsOf(totals))}`,
        errors.length > 0 && `"errors": ${inertJson(errors)}`,
        `"summary": ${inertJson({ files, examples: totals.examples, passed, failed, skipped, unchecked, ...others })}`,
      ].filter(Boolean);
      findings.end(`,\n  ${members.join(',\n  ')}\n}\n`);
    },
  };
}
