import { checkApi } from '../symbols/index.js';
import type { Rule } from './rule.js';

export const unknownApi: Rule = {
  id: 'unknown-api',
  summary: 'An example uses only the modules, names, members and options that its project has.',
  defaultSeverity: 'warn',
  needsRun: false,
  fixable: false,
  check: (analysis, results) =>
    checkApi(analysis, results).missing.map(({ span, message, meant }) => {
      if (!meant) return { span, message };
      const written = analysis.text.slice(span.start, span.end);
      const everywhere = meant.uses.length > 1 ? ` in all ${meant.uses.length} places` : '';
      const title = `Change \`${written}\` to \`${meant.name}\`${everywhere}`;
      const edits = meant.uses.map(({ start, end }) => ({ start, end, text: meant.name }));
      return { span, message: `${message}. Did you mean \`${meant.name}\`?`, suggestions: [{ title, edits }] };
    }),
};
