import { analyse, createRunner, fixDocument, updateDocument, type Runner } from '../core/index.js';
import { open, type Options, type RunOptions } from './options.js';
import { reportOf, type Report } from './report.js';

export { LimitError, RunnerError, SettingsError } from '../core/index.js';
export type { Edit, Fix, RuleId, Severity, Summary } from '../core/index.js';
export type { Options, RunOptions, Settings } from './options.js';
export type { Finding, Report } from './report.js';

/** A report on the text that a fix or an update left. */
export interface Rewrite extends Report {
  readonly text: string;
}

/**
 * Checks the examples in `text`. It runs nothing.
 *
 * @example
 * check('>>>1 + 1\n2\n', { filename: 'guide.rst' }).findings[0].rule // => 'prompt-spacing'
 */
export function check(text: string, options: Options): Report {
  return reportOf(analyse(...open(text, options)));
}

/**
 * Applies the safe fixes. It runs nothing and writes no file.
 *
 * @example
 * fix('>>>1 + 1\n2\n', { filename: 'guide.rst' }).text // => '>>> 1 + 1\n2\n'
 */
export function fix(text: string, options: Options): Rewrite {
  const { analysis } = fixDocument(...open(text, options));
  return { ...reportOf(analysis), text: analysis.text };
}

/** Checks the examples in `text`, and runs them in a child process. */
export async function run(text: string, options: RunOptions): Promise<Report> {
  const analysis = analyse(...open(text, options));
  return withRunner(options, async (runner) => reportOf(analysis, await runner.run(analysis)));
}

/** Runs the examples in `text`, and rewrites stale output. It writes no file. */
export async function update(text: string, options: RunOptions): Promise<Rewrite> {
  const [document, project] = open(text, options);
  const before = analyse(document, project);
  return withRunner(options, async (runner) => {
    const results = await runner.run(before);
    const updated = await updateDocument(runner, before, results);
    if (updated.text === text) return { ...reportOf(before, results), text };
    const after = analyse({ path: document.path, text: updated.text }, project);
    return { ...reportOf(after, await runner.run(after)), text: updated.text };
  });
}

async function withRunner<Value>({ signal }: RunOptions, work: (runner: Runner) => Promise<Value>): Promise<Value> {
  const runner = createRunner({ jobs: 1 });
  try {
    return await work({ ...runner, run: (analysis, options) => runner.run(analysis, { ...options, signal }) });
  } finally {
    await runner.close();
  }
}
