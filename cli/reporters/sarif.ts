import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageVersion, rules, ruleWebUrl, type Finding, type Span } from '../../core/index.js';
import { inertJson } from '../terminal/escape.js';
import { explain } from './explanation.js';
import { createJsonList } from './json-list.js';
import { placeOf, severityNames, type Reporter, type ReporterOptions } from './reporter.js';
import type { FileReport } from './file-report.js';

const baseId = '%SRCROOT%';

/** In a SARIF message, `[text](target)` is a link and braces are for placeholders. Users' code must become neither. */
const toMessage = (text: string): object => ({
  text: text.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]').replace(/[{}]/g, '$&$&'),
});

/** A SARIF 2.1.0 log, for code scanning services. */
export function sarif({ output }: ReporterOptions): Reporter {
  const driver = {
    name: 'doctest-lint',
    version: packageVersion(),
    rules: rules.map(({ id, summary, defaultSeverity }) => ({
      id,
      shortDescription: { text: summary },
      // GitHub's code scanning asks for all three.
      fullDescription: { text: summary },
      help: { text: `${summary} The package doctest-lint explains it in docs/rules/${id}.md.` },
      helpUri: ruleWebUrl(id),
      defaultConfiguration: defaultSeverity === 'off' ? { enabled: false } : { level: severityNames[defaultSeverity] },
    })),
  };
  const results = createJsonList(
    output,
    `{"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [{
  "tool": ${inertJson({ driver })},
  "originalUriBaseIds": ${inertJson({ [baseId]: { uri: pathToFileURL(process.cwd() + sep).href } })},
  "columnKind": "utf16CodeUnits",
  "newlineSequences": ${inertJson(['\r\n', '\n', '\r'])},
  "results": `,
  );
  return {
    file: (report) => results.add(report.findings.map((finding) => toResult(report, finding))),
    end(_totals, errors) {
      const invocation = {
        executionSuccessful: errors.length === 0,
        toolExecutionNotifications: errors.map((error) => ({ level: 'error', message: toMessage(error) })),
      };
      results.end(`,\n  "invocations": ${inertJson([invocation])}\n}]}\n`);
    },
  };
}

function toResult(report: FileReport, finding: Finding): object {
  const { rule, severity, span, fix } = finding;
  // On Windows a file on another drive has no relative path.
  const artifactLocation = isAbsolute(report.file)
    ? { uri: pathToFileURL(report.file).href }
    : { uri: report.file.split('/').map(encodeURIComponent).join('/'), uriBaseId: baseId };
  const replacements = fix?.edits.map((edit) => ({
    deletedRegion: toRegion(report, edit),
    insertedContent: { text: edit.text },
  }));
  return {
    ruleId: rule,
    ruleIndex: rules.findIndex(({ id }) => id === rule),
    level: severityNames[severity],
    message: toMessage(explain(finding)),
    locations: [{ physicalLocation: { artifactLocation, region: toRegion(report, span) } }],
    fixes: fix && [{ description: toMessage(fix.title), artifactChanges: [{ artifactLocation, replacements }] }],
  };
}

function toRegion(report: FileReport, span: Span): object {
  const { line, column, endLine, endColumn } = placeOf(report, span);
  return { startLine: line, startColumn: column, endLine, endColumn };
}
