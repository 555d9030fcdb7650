import type { Analysis, ApiCheck, MissingApi, Symbols } from '../../model/index.js';
import type { Span } from '../../text/span.js';
import { checkTypes } from '../types/check.js';
import { findCandidates } from './candidates.js';
import { findMissing } from './missing.js';
import { undefinedJavaScriptNames } from './names.js';
import { findReferent } from './referent.js';

/** One fault gives one finding, and the rules that a user has turned on come first. */
function checkApi(analysis: Analysis, isReached: (span: Span) => boolean): ApiCheck {
  const { text, project } = analysis;
  const isOn = (id: 'types' | 'undefined-name'): boolean => (project.settings.rules[id] ?? 'off') !== 'off';
  const { missing, open } = findMissing(analysis, (use) => !isReached(use.span));
  const types = isOn('types') ? checkTypes(analysis) : undefined;
  const names = isOn('undefined-name') && missing.length > 0 ? undefinedJavaScriptNames(analysis) : [];
  const isReported = ({ span }: MissingApi): boolean =>
    names.some(({ uses }) => uses.some(({ start }) => start === span.start)) ||
    (types?.problems ?? []).some(
      (problem) =>
        (problem.span.start <= span.start && span.start < problem.span.end) ||
        // The compiler may blame the whole call, or say it only at a name's first use.
        (problem.text.includes(`'${text.slice(span.start, span.end)}'`) &&
          problem.example.span.start <= span.start &&
          span.end <= problem.example.span.end),
    );
  return { missing: missing.filter((each) => !isReported(each)), open: [...open, ...(types?.open ?? [])] };
}

export const javascriptSymbols: Symbols = {
  checkApi,
  referentAt: findReferent,
  candidatesAt: findCandidates,
};
