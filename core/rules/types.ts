import { checkTypes } from '../symbols/types/check.js';
import type { Rule } from './rule.js';

export const types: Rule = {
  id: 'types',
  summary: "Finds type errors in TypeScript examples, with the module's names in scope.",
  defaultSeverity: 'off',
  needsRun: false,
  fixable: false,
  *check(analysis) {
    const namesAreReported = (analysis.project.settings.rules['undefined-name'] ?? 'off') !== 'off';
    for (const { span, code, text, isUndefinedName } of checkTypes(analysis).problems) {
      if (isUndefinedName && namesAreReported) continue;
      const [what = '', ...why] = text.split('\n');
      yield { span, message: `${what.replace(/\.$/, '')} (TS${code})`, detail: why.join('\n') || undefined };
    }
  },
};
