import type { Finding } from '../../core/index.js';
import { inert } from '../terminal/escape.js';
import type { Paint } from '../terminal/output.js';
import { plural } from './plural.js';
import { severityNames } from './reporter.js';

const samples = 3;

interface Group extends Pick<Finding, 'rule' | 'severity'> {
  count: number;
  /** How many files hold those beyond the samples, and the last of them. */
  files: number;
  lastFile?: string;
}

export interface Recurring {
  /** Counts a finding, and says whether it is among the first few of its kind. */
  isSample(file: string, finding: Finding): boolean;
  /** What stands for the others. */
  folded(paint: Paint): string;
}

/** Folds the findings that have the same rule and message. */
export function trackRecurring(): Recurring {
  const groups = new Map<string, Group>();
  return {
    isSample(file, { rule, severity, message }) {
      // As JSON, the message no longer keeps the text of its file alive.
      const key = JSON.stringify([rule, message]);
      const group = groups.get(key) ?? { rule, severity, count: 0, files: 0 };
      groups.set(key, group);
      if (++group.count <= samples) return true;
      if (group.lastFile !== file) group.files++;
      group.lastFile = file;
      return false;
    },
    folded: (paint) =>
      [...groups]
        .filter(([, { count }]) => count > samples)
        .map(([key, { rule, severity, count, files }]) => {
          const [, message] = JSON.parse(key) as [string, string];
          const label = paint(`${severityNames[severity]}[${rule}]`, 'bold', severity === 'error' ? 'red' : 'yellow');
          return [
            label + paint(`: ${inert(message)}`, 'bold'),
            `  ${count} in all: the ${samples} above, and ${count - samples} more in ${plural(files, 'file')}. --verbose or --format concise lists them.`,
            `${paint('help:', 'bold', 'cyan')} To accept them for now, run --write-baseline. To silence the rule, set \`"rules": { "${rule}": "off" }\` in doctest.config.json.\n\n`,
          ].join('\n');
        })
        .join(''),
  };
}
