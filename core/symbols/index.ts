import type { Analysis, ApiCheck, Candidate, Referent, Symbols } from '../model/index.js';
import { sourcesVersion } from '../project/sources.js';
import { javascriptSymbols } from './javascript/index.js';
import { pythonSymbols } from './python/index.js';

const languages: readonly Symbols[] = [javascriptSymbols, pythonSymbols];

/** The latest answer, which the rule and `--verbose` both ask for. */
let latest: { analysis: Analysis; version: number; check: ApiCheck } | undefined;

export function checkApi(analysis: Analysis): ApiCheck {
  if (latest?.analysis !== analysis || latest.version !== sourcesVersion()) {
    const checks = languages.map((language) => language.checkApi(analysis));
    const open = [...new Set(checks.flatMap((each) => each.open))];
    latest = { analysis, version: sourcesVersion(), check: { missing: checks.flatMap((each) => each.missing), open } };
  }
  return latest.check;
}

export const referentAt = (analysis: Analysis, offset: number): Referent | undefined =>
  javascriptSymbols.referentAt(analysis, offset) ?? pythonSymbols.referentAt(analysis, offset);

export const candidatesAt = (analysis: Analysis, offset: number): Candidate[] =>
  languages.flatMap((language) => language.candidatesAt(analysis, offset));
