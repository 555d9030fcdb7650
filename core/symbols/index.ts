import type { Analysis, ApiCheck, Candidate, Referent, Result, Symbols } from '../model/index.js';
import { sourcesVersion } from '../project/sources.js';
import { lastAtMost, type Span } from '../text/span.js';
import { javascriptSymbols } from './javascript/index.js';
import { namesKnownGone } from './other-versions.js';
import { pythonSymbols } from './python/index.js';

const languages: readonly Symbols[] = [javascriptSymbols, pythonSymbols];

/** The latest answer, which the rule and `--verbose` both ask for. */
let latest: { analysis: Analysis; results: readonly Result[]; version: number; check: ApiCheck } | undefined;

const noResults: readonly Result[] = [];

function reachedBy(results: readonly Result[]): (span: Span) => boolean {
  const spans = results.flatMap(({ reached = [] }) => reached).sort((a, b) => a.start - b.start);
  const starts = spans.map(({ start }) => start);
  return ({ start }) => start < (spans[lastAtMost(starts, start)]?.end ?? 0);
}

/** What a run observed counts for more than what the text suggests: nothing is missing in code that it got past. */
export function checkApi(analysis: Analysis, given = noResults): ApiCheck {
  const results = given.length > 0 ? given : noResults;
  if (latest?.analysis !== analysis || latest.results !== results || latest.version !== sourcesVersion()) {
    const isReached = reachedBy(results);
    const checks = languages.map((language) => language.checkApi(analysis, isReached));
    const found = checks.flatMap((each) => each.missing).filter(({ span }) => !isReached(span));
    const known = found.length > 0 ? namesKnownGone(analysis) : undefined;
    const missing = found.filter(({ span }) => !known!.has(analysis.text.slice(span.start, span.end)));
    const open = [...new Set(checks.flatMap((each) => each.open))];
    latest = { analysis, results, version: sourcesVersion(), check: { missing, open } };
  }
  return latest.check;
}

export const referentAt = (analysis: Analysis, offset: number): Referent | undefined =>
  javascriptSymbols.referentAt(analysis, offset) ?? pythonSymbols.referentAt(analysis, offset);

export const candidatesAt = (analysis: Analysis, offset: number): Candidate[] =>
  languages.flatMap((language) => language.candidatesAt(analysis, offset));
