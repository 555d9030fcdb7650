import { packageFile } from '../core/index.js';
import { flagEntries } from './arguments.js';

export function helpText(): string {
  const options = flagEntries.map(([name, { short, value = '', help }]) => {
    return `  ${short ? `-${short},` : '   '} ${`--${name} ${value}`.padEnd(23)}${help}`;
  });
  return `Checks the examples in JavaScript, TypeScript and Python documentation.

Usage: doctest-lint [options] [paths...]

A path is a file, a folder (default: .), or FILE:LINE for the passage on that line.
No example is executed without --run, --update or --debug.

Options:
${options.join('\n')}

Exit status: 0 nothing reported, 1 findings, 2 the check could not be completed.
Manual: ${packageFile('docs', 'cli.md')}
`;
}
