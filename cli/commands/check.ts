import { createRunner, lazy, type Finding } from '../../core/index.js';
import type { Options } from '../arguments.js';
import { createRecorder } from '../baseline.js';
import { checkFile, type Checked, type Session } from '../check-file.js';
import { displayPath } from '../display-path.js';
import { inOrder } from '../in-order.js';
import { exitCodes, type Messages } from '../messages.js';
import { formatPatch } from '../patch.js';
import { closingLines } from '../reporters/closing.js';
import type { FileReport } from '../reporters/file-report.js';
import { formats } from '../reporters/index.js';
import { plural } from '../reporters/plural.js';
import { statistics } from '../reporters/statistics.js';
import { addFinding, addToTotals, noTotals, type Totals } from '../reporters/totals.js';
import { findTargets, type Target } from '../targets.js';
import { onInterrupt } from '../terminal/interrupt.js';
import { stderr, stdout } from '../terminal/output.js';
import { showProgress } from '../terminal/progress.js';
import { unverifiedReport } from '../unverified.js';

const os = lazy<typeof import('node:os')>('node:os');
const v8 = lazy<typeof import('node:v8')>('node:v8');

/** From this many files on, V8's optimiser has enough to do that it matters how long it takes. */
const manyFiles = 100;
const filesPerTurn = 100;

interface Outcome {
  readonly totals: Totals;
  /** Why the check ended early, if it did: `--bail`, or a signal, given as its exit code. */
  readonly stop: 'bail' | number | undefined;
}

/** Checks the targets, and prints the report. */
export async function check(options: Options, messages: Messages): Promise<number> {
  const targets = await findTargets(options, messages);
  // A check ends too soon to earn back the time that inlining takes to compile.
  if (targets.length >= manyFiles) v8().setFlagsFromString('--no-turbo-inlining');
  const printsText = (options.fix || options.update) && options.stdinFilename !== undefined && !options.diff;
  // A patch, or the new text of the standard input, needs the standard output to itself.
  const output = options.diff || printsText ? stderr : stdout;
  const format = options.statistics && options.format !== 'json' ? statistics : formats[options.format];
  const reporter = format({ output, verbose: options.verbose, statistics: options.statistics });
  const recorder = options.baseline === 'write' ? createRecorder() : undefined;
  let first: { target: Target; report: FileReport } | undefined;

  const { totals, stop } = await checkAll(targets, options, messages, (target, checked) => {
    const { report, rewrite, entries } = checked ?? {};
    if (printsText) stdout.write(rewrite?.bytes ?? target.stdin!);
    if (checked && (entries || !report)) recorder?.add(target, entries ?? [], options.run || !report);
    if (!report) return;
    if (options.run && report.summary.examples > 0) first ??= { target, report };
    if (options.diff && rewrite) stdout.write(formatPatch(report.file, rewrite.before, report.text, stdout));
    reporter.file(report);
  });

  const isUnverified = options.run && !stop && totals.passed + totals.failed === 0 && !totals.byRule.has('unchecked');
  const subject = first?.target ?? targets[0];
  const unverified = isUnverified && subject && unverifiedReport(subject, first?.report);
  if (unverified && !(options.quiet && unverified.findings[0]!.severity === 'warn')) {
    addFinding(totals, unverified.findings[0]!);
    reporter.file(unverified);
  }
  if (!stop) for (const sentence of recorder?.write(messages) ?? []) messages.note(sentence);
  if (
    options.quiet &&
    totals.failed > 0 &&
    !totals.byRule.has('stale-output') &&
    !totals.byRule.has('unexpected-error')
  ) {
    messages.warning(
      `${plural(totals.failed, 'example')} failed. --quiet reports errors only: to fail on these, add --rule stale-output:error,unexpected-error:error.`,
    );
  }

  const filesLeft = targets.length - totals.files;
  // A program that reads the report alone must not take half a check for a clean one.
  const interruption = typeof stop === 'number' ? [`Interrupted, with ${plural(filesLeft, 'file')} not checked.`] : [];
  reporter.end(totals, [...messages.errors, ...interruption]);
  if (
    reporter.closingGoesTo &&
    !(recorder && totals.errors + totals.warnings === 0 && !stop) &&
    (totals.files > 0 || stop)
  ) {
    const where = reporter.closingGoesTo === 'report' ? output : stderr;
    const stopped = typeof stop === 'number' ? 'interrupt' : stop;
    const ending = { stopped, filesLeft, troubled: messages.troubled } as const;
    where.write(closingLines(totals, options, ending, where.paint));
  }
  if (typeof stop === 'number') return stop;
  const wouldChange = options.diff && totals.rewrittenFiles > 0;
  return totals.errors + totals.warnings > 0 || wouldChange ? exitCodes.findings : exitCodes.clean;
}

/**
 * Hands each file to `publish` as soon as those before it are done, and keeps nothing of it after that. A file that
 * cannot hold an example has no report, and of one that could not be checked there is nothing at all.
 */
async function checkAll(
  targets: readonly Target[],
  options: Options,
  messages: Messages,
  publish: (target: Target, checked: Partial<Checked> | undefined) => void,
): Promise<Outcome> {
  const jobs = options.run ? (options.jobs ?? os().availableParallelism()) : 1;
  const stopper = options.run ? new AbortController() : undefined;
  const running = stopper && { runner: createRunner({ jobs }), signal: stopper.signal };
  const session: Session = { options, messages, running };
  // A check that neither writes nor runs has nothing to clean up, and may be ended at any moment.
  const hearsSignals = options.fix || options.run;
  const totals = noTotals();
  const underWay = new Set<Target>();
  let stop: Outcome['stop'];
  let checkedFiles = 0;

  function halt(cause: NonNullable<Outcome['stop']>): void {
    stop ??= cause;
    stopper?.abort();
    // An update that is being verified is not given the signal.
    void running?.runner.close();
  }

  async function process(target: Target): Promise<Partial<Checked> | undefined> {
    underWay.add(target);
    try {
      const checked = await checkFile(target, session);
      if (options.bail && checked?.report.findings.length) halt('bail');
      // Only between turns of the event loop are signals heard, and the native parser's results freed.
      if (checked && (hearsSignals || ++checkedFiles % filesPerTurn === 0)) await new Promise(setImmediate);
      return checked ?? {};
    } catch (error) {
      if (!stop) messages.failure(error, target.path);
      return undefined;
    } finally {
      underWay.delete(target);
    }
  }

  const causes = new Set<string>();
  const isFirstOfCause = ({ cause }: Finding): boolean => cause === undefined || causes.size < causes.add(cause).size;

  function deliver(target: Target, checked: Partial<Checked> | undefined): void {
    try {
      const report = checked?.report && { ...checked.report, findings: checked.report.findings.filter(isFirstOfCause) };
      if (checked) addToTotals(totals, report);
      publish(target, report ? { ...checked, report } : checked);
    } catch (error) {
      messages.failure(error, target.path);
    }
  }

  const releaseSignals = hearsSignals ? onInterrupt(halt) : undefined;
  const endProgress = running && showProgress(() => describeProgress(totals, targets.length, underWay));
  // With a spare file at hand for each process, none waits for an analysis. Under --bail nothing may start early.
  const workers = running && !options.bail ? jobs * 2 : jobs;
  await inOrder(targets, { workers, process, deliver, isStopped: () => stop !== undefined });
  endProgress?.();
  await running?.runner.close();
  releaseSignals?.();
  return { totals, stop };
}

function describeProgress({ files, passed, failed }: Totals, count: number, [oldest]: Iterable<Target>): string {
  return `Running: ${files}/${count} files, ${passed} passed, ${failed} failed  ${oldest ? displayPath(oldest.path) : ''}`;
}
