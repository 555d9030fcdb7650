import { readFileSync } from 'node:fs';
import { baselineFileName, packageFile, rules, type RuleId } from '../core/index.js';
import { flagEntries } from './arguments.js';

export function helpText(): string {
  const options = flagEntries.map(([name, { short, value = '', help }]) => {
    return `  ${short ? `-${short},` : '   '} ${`--${name} ${value}`.padEnd(23)}${help}`;
  });
  const ruleLines = rules.map(
    ({ id, defaultSeverity, summary }) => `  ${id.padEnd(18)}${defaultSeverity.padEnd(7)}${summary}`,
  );
  return `Checks the examples in JavaScript, TypeScript and Python documentation.

Usage: doctest-lint [options] [paths...]

A path is a file, a folder (default: .), or FILE:LINE for the doc comment or code block on that line.
No example is executed without --run, --update or --debug.

Options:
${options.join('\n')}

Rules, with their default severity:
${ruleLines.join('\n')}

Settings: doctest.config.json, the key "doctest" in package.json, or [tool.doctest-lint] in pyproject.toml.
Findings that ${baselineFileName} holds are not reported.
Exit status: 0 nothing reported, 1 findings, 2 the check could not be completed.
Manual: ${packageFile('docs', 'cli.md')}
`;
}

/** The page of a rule, which ships in the package. */
export const ruleText = (id: RuleId): string => readFileSync(packageFile('docs', 'rules', `${id}.md`), 'utf8');
