import { pathToFileURL } from 'node:url';
import { packageFile, publishedFile } from '../installation.js';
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

/** The page of a rule on the web, once the manifest names a `repository`. */
export const ruleWebUrl = (id: RuleId): string | undefined => publishedFile('docs', 'rules', `${id}.md`);

/** The page of a rule: on the web, or else the copy that ships in the package. */
export const ruleDocsUrl = (id: RuleId): string =>
  ruleWebUrl(id) ?? pathToFileURL(packageFile('docs', 'rules', `${id}.md`)).href;
