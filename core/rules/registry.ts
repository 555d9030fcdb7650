import { pathToFileURL } from 'node:url';
import { packageFile } from '../installation.js';
import { continuation } from './continuation.js';
import { directive } from './directive.js';
import { docstringEscape } from './docstring-escape.js';
import { expectedOutput } from './expected-output.js';
import type { RuleId } from '../model/rule-ids.js';
import { indentation } from './indentation.js';
import { promptSpacing } from './prompt-spacing.js';
import type { Rule } from './rule.js';
import { staleOutput } from './stale-output.js';
import { syntax } from './syntax.js';
import { types } from './types.js';
import { unchecked } from './unchecked.js';
import { undefinedName } from './undefined-name.js';
import { unexpectedError } from './unexpected-error.js';
import { unknownApi } from './unknown-api.js';

export const rules: readonly Rule[] = [
  promptSpacing,
  indentation,
  directive,
  syntax,
  continuation,
  expectedOutput,
  docstringEscape,
  unknownApi,
  undefinedName,
  types,
  staleOutput,
  unexpectedError,
  unchecked,
];

/** The page of a rule. The pages ship in the package, so the link always matches the installed version. */
export const ruleDocsUrl = (id: RuleId): string => pathToFileURL(packageFile('docs', 'rules', `${id}.md`)).href;
