import {
  analyse,
  baselineEntries,
  checkApi,
  countedExamples,
  encodeDocument,
  FileError,
  fixDocument,
  indexLines,
  lintAll,
  newFindings,
  rules,
  summarise,
  updateDocument,
  writeDocument,
  type Analysis,
  type BaselineEntry,
  type Finding,
  type LineIndex,
  type Result,
  type Runner,
} from '../core/index.js';
import type { Options } from './arguments.js';
import { displayPath } from './display-path.js';
import type { Messages } from './messages.js';
import { openTarget } from './open-target.js';
import type { ExampleReport, FileReport } from './reporters/file-report.js';
import type { Target } from './targets.js';
import { explainLeft, warnOfUpdates } from './update-notes.js';

export interface Session {
  readonly options: Options;
  readonly messages: Messages;
  /** Present if examples are to run. */
  readonly running?: { readonly runner: Runner; readonly signal: AbortSignal } | undefined;
}

export interface Checked {
  readonly report: FileReport;
  /** Under `--write-baseline`, all its findings. Absent if a rule or the run did not get to its end. */
  readonly entries?: readonly BaselineEntry[] | undefined;
  /** Present if fixes or updates changed the text, be it on disk or only in the report. */
  readonly rewrite?: { readonly before: string; readonly bytes: Buffer } | undefined;
}

/**
 * Fixes, runs, updates and lints one file, as far as the options ask. The findings are those of the final text.
 * Undefined if the file cannot hold an example.
 */
export async function checkFile(target: Target, session: Session): Promise<Checked | undefined> {
  const { options, messages, running } = session;
  const opened = openTarget(target, messages);
  if (!opened) return undefined;
  const { picked } = opened;
  const { project, walked } = target;
  let { source, analysis } = opened;
  let fixed = 0;
  let updated = 0;

  /** Whether `text` took the place of the file's. If it is refused, the report goes on with the file as it is. */
  function save(text: string): boolean {
    if (text === source.text) return false;
    try {
      const inMemory = options.diff || target.stdin !== undefined;
      source = inMemory ? { ...source, text, bytes: encodeDocument(source, text) } : writeDocument(source, text);
      return true;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      messages.failure(error);
      return false;
    }
  }

  if (options.fix) {
    const outcome = fixDocument(source, project, { walked, passages: picked });
    if (save(outcome.text)) ({ analysis, fixed } = outcome);
  }

  let results: Result[] | undefined;
  if (running) {
    try {
      results = await run(analysis, picked, running);
      if (options.update) {
        const outcome = await updateDocument(running.runner, analysis, results);
        running.signal.throwIfAborted();
        warnOfUpdates(analysis, results, outcome.text, messages);
        if (save(outcome.text)) {
          [analysis, updated, results] = [analyse(source, project, { walked }), outcome.updated, undefined];
          results = await run(analysis, picked, running);
        }
        explainLeft(analysis, results, messages);
      }
    } catch (error) {
      // A run that was stopped has nothing to say, unless it has already changed the file.
      if (running.signal.aborted && source === opened.source) throw error;
      if (!running.signal.aborted) messages.failure(error, target.path);
    }
  }

  const scope = picked
    ? { ...analysis, passages: picked.flatMap((index) => analysis.passages[index] ?? []) }
    : analysis;
  let isWhole = !running || results !== undefined;
  const all = lintAll(analysis, results, (_rule, error) => {
    isWhole = false;
    messages.failure(error, target.path);
  });
  const isWanted = (finding: Finding): boolean =>
    (!options.quiet || finding.severity === 'error') && (!picked || concerns(finding, scope));
  const entries = options.baseline === 'write' && isWhole ? baselineEntries(analysis, all) : undefined;
  const findings = entries ? [] : newFindings(analysis, all).filter(isWanted);
  if (options.verbose && analysis.passages.length > 0 && project.settings.rules['unknown-api'] !== 'off' && isWhole) {
    for (const reason of checkApi(analysis, results).open) messages.note(`${displayPath(target.path)}: ${reason}`);
  }
  let lines: LineIndex | undefined;
  return {
    report: {
      file: displayPath(target.path),
      text: analysis.text,
      lines: () => (lines ??= indexLines(analysis.text)),
      findings,
      examples: () => examplesOf(analysis, scope, results),
      summary: summarise(scope, results),
      notUnderstood: sketchesOf(scope).size,
      baselined: entries ? 0 : all.filter(isWanted).length - findings.length,
      fixed,
      updated,
    },
    entries,
    rewrite: source === opened.source ? undefined : { before: opened.source.text, bytes: source.bytes },
  };
}

async function run(
  analysis: Analysis,
  picked: readonly number[] | undefined,
  { runner, signal }: NonNullable<Session['running']>,
): Promise<Result[]> {
  const runs = (picked ?? [undefined]).map((passage) => runner.run(analysis, { passage, signal }));
  return (await Promise.all(runs)).flat();
}

/** Only the picked passages were run, so a finding of a run concerns them wherever it stands. */
function concerns({ rule, span }: Finding, scope: Analysis): boolean {
  if (rules.some(({ id, needsRun }) => id === rule && needsRun)) return true;
  return scope.passages.some((passage) => passage.span.start <= span.start && span.start <= passage.span.end);
}

/** The blocks that were not understood, by where they start, each with the reason. */
function sketchesOf({ passages }: Analysis): Map<number, string | undefined> {
  const sketches = passages.flatMap(({ examples }) => examples.filter(({ notUnderstood }) => notUnderstood));
  return new Map(sketches.map(({ span, skip }) => [span.start, skip]));
}

function examplesOf(analysis: Analysis, scope: Analysis, results: readonly Result[] | undefined): ExampleReport[] {
  const sketches = sketchesOf(scope);
  const examples: ExampleReport[] =
    results?.map(({ passage, span, verdict, reason }) => ({
      passage: analysis.passages[passage]!.name,
      span,
      verdict,
      reason,
    })) ??
    scope.passages.flatMap((passage) =>
      countedExamples(passage).map((span) => ({ passage: passage.name, span, verdict: 'not run' })),
    );
  return examples.map((example) =>
    sketches.has(example.span.start)
      ? { ...example, reason: sketches.get(example.span.start), notUnderstood: true }
      : example,
  );
}
