import { relative, resolve, sep } from 'node:path';
import { inert, inertLines } from '../terminal/escape.js';
import { explain } from './explanation.js';
import { formatPlace, placeOf, severityNames, type Reporter, type ReporterOptions } from './reporter.js';

const escapeData = (text: string): string => inertLines(text.replaceAll('%', '%25')).join('%0A');
const escapeProperty = (text: string): string => escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** GitHub looks for the file from the root of the checkout, whichever folder the step ran in. */
function inWorkspace(file: string): string {
  const workspace = process.env.GITHUB_WORKSPACE;
  const path = workspace ? relative(workspace, resolve(file)).replaceAll(sep, '/') : file;
  return path.startsWith('../') ? file : path;
}

/** Workflow commands, which GitHub Actions shows as annotations on the lines of a pull request. */
export function github({ output }: ReporterOptions): Reporter {
  return {
    closingGoesTo: 'stderr',
    file(report) {
      const file = escapeProperty(inWorkspace(report.file));
      const commands = report.findings.map((finding) => {
        const place = placeOf(report, finding.span);
        const { line, endLine, column, endColumn } = place;
        // An annotation of several lines may have no columns.
        const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
        const properties = `file=${file},line=${line},endLine=${endLine}${columns},title=doctest-lint (${finding.rule})`;
        // The log of the step shows the message alone, so it repeats the place.
        const message = escapeData(`${inert(formatPlace(place))}: ${explain(finding)}`);
        return `::${severityNames[finding.severity]} ${properties}::${message}\n`;
      });
      output.write(commands.join(''));
    },
    end(_totals, errors) {
      output.write(errors.map((error) => `::error title=doctest-lint::${escapeData(error)}\n`).join(''));
    },
  };
}
