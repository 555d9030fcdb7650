import { rules, type RuleId } from '../../core/index.js';
import type { Reporter, ReporterOptions } from './reporter.js';
import type { Totals } from './totals.js';

/** The rules that found something, the busiest first. */
export const statisticsOf = ({ byRule }: Totals): { rule: RuleId; count: number; fixable: number }[] =>
  [...byRule].map(([rule, counts]) => ({ rule, ...counts })).sort((a, b) => b.count - a.count);

/** A line for each rule, in place of the findings. */
export function statistics({ output }: ReporterOptions): Reporter {
  return {
    closingGoesTo: 'report',
    file() {},
    end(totals) {
      const rows = statisticsOf(totals);
      const digits = String(rows[0]?.count).length;
      const width = Math.max(...rows.map(({ rule }) => rule.length));
      for (const { rule, count, fixable } of rows) {
        const { summary } = rules.find(({ id }) => id === rule)!;
        const note = output.paint(fixable > 0 ? `${summary} (${fixable} fixable)` : summary, 'dim');
        output.write(`${String(count).padStart(digits)}  ${output.paint(rule.padEnd(width), 'bold')}  ${note}\n`);
      }
    },
  };
}
