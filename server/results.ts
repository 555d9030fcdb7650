// One set of results for each file, which the lenses, the diagnostics, the hints and a test explorer all show.
import {
  lastAtMost,
  movedSpan,
  rules,
  sectionsOf,
  type Analysis,
  type Finding,
  type Result,
  type Span,
} from '../core/index.js';
import { distancesBetween } from './moves.js';
import type { KeptResult, Ledger, Revision, ServedDocument, Session } from './session.js';
import { keyOf } from './uris.js';

/** The results that belong to a revision of the document, in file order. */
export function resultsOf(session: Session, document: ServedDocument, revision: Revision): readonly KeptResult[] {
  const { analysis } = revision;
  const ledger = session.ledgers.get(keyOf(document.uri));
  if (!analysis || !ledger) return [];
  if (revision.results) return revision.results;
  follow(ledger, analysis.text);
  // A quote or a fence that is being typed above may hide a passage for a moment. Its results wait in the ledger.
  const ends = new Map(sectionsOf(analysis).map(({ start, end }) => [start, end]));
  const starts = analysis.passages.map(({ span }) => span.start);
  return (revision.results = ledger.results
    .filter(({ section }) => ends.get(section.start) === section.end)
    .map((result) => ({ ...result, passage: lastAtMost(starts, result.span.start) })));
}

/** The result that a finding of a run reports. */
export function resultFor({ rule, span }: Finding, results: readonly KeptResult[]): KeptResult | undefined {
  if (!rules.some(({ id, needsRun }) => id === rule && needsRun)) return undefined;
  return (
    results.find(({ failure }) => failure?.span.start === span.start) ??
    results.find((result) => result.span.start === span.start)
  );
}

/** Puts the results of a run in the place of those that its passages had. */
export function keepResults(
  session: Session,
  document: ServedDocument,
  analysis: Analysis,
  results: readonly Result[],
): Ledger {
  const ledger = ledgerOf(session, document);
  ledger.coming = undefined;
  follow(ledger, analysis.text);
  replace(ledger, keptFrom(analysis, results));
  return ledger;
}

/** As `keepResults`, but from the moment at which the document has the text of `analysis`. */
export function expectResults(
  session: Session,
  document: ServedDocument,
  analysis: Analysis,
  results: readonly Result[],
): void {
  ledgerOf(session, document).coming = { text: analysis.text, results: keptFrom(analysis, results) };
}

/** Moves the results to where they stand in `text`, and clears those of the sections that differ there. */
export function follow(ledger: Ledger, text: string): void {
  if (ledger.text === text) return;
  const distanceOf = ledger.results.length > 0 ? distancesBetween(ledger.text, text) : () => undefined;
  /** By its new start, the section that stands there. Two that are alike may both seem to. */
  const taken = new Map<number, number>();
  ledger.text = text;
  ledger.results = ledger.results.flatMap((result) => {
    const { start } = result.section;
    const distance = distanceOf(result.section);
    if (distance === undefined || (taken.get(start + distance) ?? start) !== start) return [];
    taken.set(start + distance, start);
    return [outdated(result, distance)];
  });
  if (ledger.coming?.text !== text) return;
  replace(ledger, ledger.coming.results);
  ledger.coming = undefined;
}

/** Marks all results as outdated, but for those of one file. Returns the ledgers that this changes. */
export function outdateResults(session: Session, except?: string): Ledger[] {
  const current = [...session.ledgers]
    .filter(([key, { results }]) => key !== except && results.some(({ isOutdated }) => !isOutdated))
    .map(([, ledger]) => ledger);
  for (const ledger of current) {
    ledger.results = ledger.results.map((result) => outdated(result, 0));
    ledger.coming = undefined;
  }
  return current;
}

function ledgerOf({ ledgers }: Session, { uri, buffer }: ServedDocument): Ledger {
  const ledger = ledgers.get(keyOf(uri)) ?? { uri, text: buffer.text, results: [] };
  ledgers.set(keyOf(uri), ledger);
  return ledger;
}

function keptFrom(analysis: Analysis, results: readonly Result[]): KeptResult[] {
  const sections = sectionsOf(analysis);
  const starts = sections.map(({ start }) => start);
  return results.map((result) => ({
    ...result,
    section: sections[lastAtMost(starts, result.span.start)]!,
    isOutdated: false,
    isStale: result.verdict === 'failed' && result.update !== undefined,
  }));
}

function replace(ledger: Ledger, results: readonly KeptResult[]): void {
  const replaced = new Set(results.map(({ section }) => section.start));
  const others = ledger.results.filter(({ section }) => !replaced.has(section.start));
  ledger.results = [...others, ...results].sort((a, b) => a.span.start - b.span.start);
}

/** The fields are named one by one, so that no edit of an earlier text can come along. */
function outdated(result: KeptResult, distance: number): KeptResult {
  const { passage, span, verdict, reason, failure, withheld, values, section, isStale } = result;
  const moved = <Each extends { readonly span: Span }>(each: Each): Each => ({
    ...each,
    span: movedSpan(each.span, distance),
  });
  return {
    ...moved({ passage, span, verdict, reason, withheld, isStale }),
    failure: failure && moved(failure),
    values: values?.map(moved),
    section: movedSpan(section, distance),
    isOutdated: true,
  };
}
