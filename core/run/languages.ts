import type { Analysis, Example, Language } from '../model/index.js';
import { RunnerError } from './errors.js';
import { javascriptRunner } from './javascript/index.js';
import type { LanguageRunner } from './language-runner.js';
import { pythonRunner } from './python/index.js';
import { mayRun } from './python/plan.js';

const runners: Record<Language, LanguageRunner> = {
  javascript: javascriptRunner,
  typescript: javascriptRunner,
  python: pythonRunner,
};

export const runnerOf = (example: Example): LanguageRunner => runners[example.language];

/** Whether a run of the passage would execute anything. */
export function isRunnable(analysis: Analysis, passage: number): boolean {
  const runs = (example: Example): boolean =>
    !example.skip && (example.language !== 'python' || mayRun(analysis, example));
  return !analysis.whyNotRunnable() && (analysis.passages[passage]?.examples.some(runs) ?? false);
}

export function toScript(analysis: Analysis, passage: number): string {
  return runnerOfPassage(analysis, passage).toScript(analysis, passage);
}

/** Runs a passage under its language's debugger, on the user's terminal. Resolves to the exit code. */
export async function debugPassage(analysis: Analysis, passage: number): Promise<number> {
  const reason = analysis.whyNotRunnable();
  if (reason) throw new RunnerError(`This file cannot run: ${reason}`);
  return runnerOfPassage(analysis, passage).debug(analysis, passage);
}

function runnerOfPassage(analysis: Analysis, passage: number): LanguageRunner {
  const example = analysis.passages[passage]?.examples[0];
  if (!example) throw new RunnerError('This passage holds no example');
  return runnerOf(example);
}
