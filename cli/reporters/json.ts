import { inertJson } from '../terminal/escape.js';
import { createJsonList } from './json-list.js';
import { placeOf, type Reporter, type ReporterOptions } from './reporter.js';

export function json({ output, verbose }: ReporterOptions): Reporter {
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
    end({ files, examples: count, passed, failed, skipped, unchecked }, errors) {
      const members = [
        verbose && `"examples": [${examples.map((example) => `\n    ${example}`).join(',')}\n  ]`,
        errors.length > 0 && `"errors": ${inertJson(errors)}`,
        `"summary": ${inertJson({ files, examples: count, passed, failed, skipped, unchecked })}`,
      ].filter(Boolean);
      findings.end(`,\n  ${members.join(',\n  ')}\n}\n`);
    },
  };
}
