import type { Finding, Settings } from '../model/index.js';
import type { Span } from '../text/span.js';
import { severityOf, type Rule } from './rule.js';

export const unchecked: Rule = {
  id: 'unchecked',
  summary: 'Every claim is compared with a result, and a run verifies something.',
  defaultSeverity: 'off',
  strictSeverity: 'error',
  needsRun: true,
  fixable: false,
  check: (_analysis, results) =>
    results
      .filter(({ verdict }) => verdict === 'unchecked')
      .map(({ span, reason }) => ({ span, message: `This was not checked${reason ? `: ${reason}` : ''}` })),
};

/** The finding of a whole run in which no example passed or failed, if the settings ask for it. */
export function nothingVerified(settings: Settings, span: Span): Finding | undefined {
  const severity = severityOf(unchecked, settings);
  const message = 'The run verified nothing: no example was compared with a result';
  return severity === 'off' ? undefined : { rule: unchecked.id, severity, span, message };
}
