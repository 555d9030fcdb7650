import { analyse, type AnalyseOptions } from './analyse.js';
import type { Project } from './config/settings.js';
import { lintRule } from './lint.js';
import type { Analysis, Document } from './model.js';
import { rules } from './rules/registry.js';
import { applyEdits, compatibleEdits } from './text/edits.js';

/** A fix can uncover another, as ESLint's do; it allows as many passes. */
const maxPasses = 10;

export interface FixOptions extends AnalyseOptions {
  /** The indices of the passages to fix. By default, all. */
  readonly passages?: readonly number[] | undefined;
}

/** Applies all safe fixes. `analysis` is that of the new text. */
export function fixDocument(
  document: Document,
  project: Project,
  options: FixOptions = {},
): { text: string; fixed: number; analysis: Analysis } {
  let analysis = analyse(document, project, options);
  let fixed = 0;
  for (let pass = 0; pass < maxPasses; pass++) {
    const chosen = options.passages?.flatMap((index) => analysis.passages[index]?.span ?? []);
    const fixes = rules
      .flatMap((rule) => (rule.fixable ? lintRule(analysis, rule.id) : []))
      .filter(({ span }) => chosen?.some(({ start, end }) => start <= span.start && span.start <= end) ?? true)
      .flatMap(({ fix }) => fix ?? []);
    const edits = compatibleEdits(fixes);
    if (edits.length === 0) break;
    const applied = new Set(edits);
    fixed += fixes.filter((fix) => applied.has(fix.edits[0]!)).length;
    analysis = analyse({ path: document.path, text: applyEdits(analysis.text, edits) }, project, options);
  }
  return { text: analysis.text, fixed, analysis };
}
