import { undefinedJavaScriptNames } from '../symbols/javascript/names.js';
import { undefinedPythonNames } from '../symbols/python/names.js';
import type { UndefinedName } from '../symbols/scopes.js';
import type { Report, Rule } from './rule.js';

export const undefinedName: Rule = {
  id: 'undefined-name',
  summary: 'Finds a name that neither the example, its scope, the module, the set-up nor the language defines.',
  defaultSeverity: 'off',
  needsRun: false,
  fixable: false,
  *check(analysis) {
    for (const found of undefinedJavaScriptNames(analysis)) yield report(found, 'javascript.setup');
    for (const found of undefinedPythonNames(analysis)) yield report(found, 'python.setup');
  },
};

/** One missing name is one fault, so it is reported at its first use and the suggestion renames them all. */
function report({ name, uses, isMisplaced, meant }: UndefinedName, setting: string): Report {
  const span = uses[0]!;
  if (isMisplaced)
    return { span, message: `\`${name}\` is not defined at this point. Move its definition above this use` };
  if (meant === undefined) {
    return { span, message: `\`${name}\` is not defined. Define or import it, here or in the setting \`${setting}\`` };
  }
  return {
    span,
    message: `\`${name}\` is not defined. Did you mean \`${meant}\`?`,
    suggestions: [{ title: `Change \`${name}\` to \`${meant}\``, edits: uses.map((use) => ({ ...use, text: meant })) }],
  };
}
