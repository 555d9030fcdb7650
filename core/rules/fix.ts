import { analyse, type AnalyseOptions } from '../examples/analyse.js';
import { lintRule } from './lint.js';
import type { Analysis, Document, Finding, Project } from '../model/index.js';
import { rules } from './registry.js';
import { applyEdits, compatibleEdits, shiftOffsets } from '../text/edits.js';
import { lastAtMost } from '../text/span.js';

/** A fix can uncover another, as ESLint's do; it allows as many passes. */
const maxPasses = 10;

export interface FixOptions extends AnalyseOptions {
  /** The indices of the passages to fix. By default, all. */
  readonly passages?: readonly number[] | undefined;
}

/** A text on its way to being fixed. */
interface Draft {
  readonly analysis: Analysis;
  readonly findings: readonly Finding[];
  /** Where each section starts. A fix has no effect outside its section: a passage, or a paragraph of a text file. */
  readonly sections: readonly number[];
  readonly fixed: number;
}

function draftOf(analysis: Analysis, sections: readonly number[], fixed: number): Draft {
  const bearsOnFixes = rules.filter(({ id, fixable }) => fixable || id === 'syntax');
  return { analysis, sections, fixed, findings: bearsOnFixes.flatMap(({ id }) => lintRule(analysis, id)) };
}

function sectionsOf({ text, host, passages }: Analysis): number[] {
  if (host !== 'text') return passages.map(({ span }) => span.start);
  return [0, ...Array.from(text.matchAll(/(?:\r\n|\r(?!\n)|\n)[ \t]*(?=[\r\n])/g), ({ index }) => index + 1)];
}

const sectionOf = ({ sections }: Draft, { span }: Finding): number => lastAtMost(sections, span.start);

function applyFixes(original: Draft, isWanted: (section: number) => boolean, options: AnalyseOptions): Draft {
  let draft = original;
  for (let pass = 0; pass < maxPasses; pass++) {
    const fixes = draft.findings.flatMap((each) => (each.fix && isWanted(sectionOf(draft, each)) ? [each.fix] : []));
    const edits = compatibleEdits(fixes);
    if (edits.length === 0) break;
    const applied = new Set(edits);
    const { path, text, project } = draft.analysis;
    draft = draftOf(
      analyse({ path, text: applyEdits(text, edits) }, project, options),
      shiftOffsets(draft.sections, edits),
      draft.fixed + fixes.filter((fix) => applied.has(fix.edits[0]!)).length,
    );
  }
  return draft;
}

/** The sections in which some rule finds more than it did before. */
function worsened(before: Draft, after: Draft): Set<number> {
  const known = new Map<string, number>();
  const count = (draft: Draft, finding: Finding, step: number): number => {
    const key = `${sectionOf(draft, finding)} ${finding.rule}`;
    return known.set(key, (known.get(key) ?? 0) + step).get(key)!;
  };
  for (const finding of before.findings) count(before, finding, 1);
  return new Set(after.findings.filter((each) => count(after, each, -1) < 0).map((each) => sectionOf(after, each)));
}

/**
 * Applies all safe fixes. `analysis` is that of the new text. Where several faults meet, mending one can change how
 * another is read: if that would add a finding, the section is left as it is.
 */
export function fixDocument(
  document: Document,
  project: Project,
  options: FixOptions = {},
): { text: string; fixed: number; analysis: Analysis } {
  const first = analyse(document, project, options);
  const original = draftOf(first, sectionsOf(first), 0);
  const isPicked = (section: number): boolean =>
    options.passages?.includes(first.host === 'text' ? 0 : section) ?? true;
  const attempt = applyFixes(original, isPicked, options);
  const spared = worsened(original, attempt);
  const { analysis, fixed } =
    spared.size === 0 ? attempt : applyFixes(original, (section) => isPicked(section) && !spared.has(section), options);
  return { text: analysis.text, fixed, analysis };
}
