import { createRunner, lazy } from '../../core/index.js';
import type { Options } from '../arguments.js';
import { checkFile, type Checked, type Session } from '../check-file.js';
import { displayPath } from '../display-path.js';
import { exitCodes, type Messages } from '../messages.js';
import { formatPatch } from '../patch.js';
import { closingLines } from '../reporters/closing.js';
import { formats } from '../reporters/index.js';
import { addToTotals, noTotals } from '../reporters/totals.js';
import { findTargets, type Target } from '../targets.js';
import { onInterrupt } from '../terminal/interrupt.js';
import { stderr, stdout } from '../terminal/output.js';
import { showProgress } from '../terminal/progress.js';

const os = lazy<typeof import('node:os')>('node:os');

/** Checks every target, and reports each as soon as those before it are done. Nothing of a file is kept after that. */
export async function check(options: Options, messages: Messages): Promise<number> {
  const targets = await findTargets(options, messages);
  const rewrites = options.fix || options.update;
  // A patch, or the new text of the standard input, needs the standard output to itself.
  const output = options.diff || (rewrites && options.stdinFilename !== undefined) ? stderr : stdout;
  const reporter = formats[options.format]({ output, verbose: options.verbose });
  const totals = noTotals();

  function publish(target: Target, checked: Checked | undefined): void {
    const { report, rewrite } = checked ?? {};
    if (options.diff) {
      if (report && rewrite) stdout.write(formatPatch(report.file, rewrite.before, report.text, stdout));
    } else if (rewrites && target.stdin) {
      stdout.write(rewrite?.bytes ?? target.stdin);
    }
    if (report) reporter.file(report);
  }

  const jobs = options.run ? (options.jobs ?? os().availableParallelism()) : 1;
  const stopper = options.run ? new AbortController() : undefined;
  const running = stopper && { runner: createRunner({ jobs }), signal: stopper.signal };
  const session: Session = { options, messages, running };
  const underWay = new Set<Target>();
  const waiting = new Map<number, Checked | undefined>();
  let started = 0;
  let published = 0;
  let stopped: 'bail' | 'interrupt' | undefined;
  let interruptCode: number | undefined;

  function stop(cause: 'bail' | 'interrupt'): void {
    stopped ??= cause;
    stopper?.abort();
    // An update that is being verified does not hear the signal.
    void running?.runner.close();
  }

  async function checkNext(): Promise<void> {
    const index = started++;
    const target = targets[index]!;
    let checked: Checked | undefined;
    underWay.add(target);
    try {
      checked = await checkFile(target, session);
      addToTotals(totals, checked?.report);
    } catch (error) {
      if (!stopped) messages.failure(error, target.path);
    }
    underWay.delete(target);
    if (options.bail && checked && checked.report.findings.length > 0) stop('bail');
    for (waiting.set(index, checked); waiting.has(published); waiting.delete(published++)) {
      publish(targets[published]!, waiting.get(published));
    }
    // Signals and timers are heard only between turns of the event loop.
    if (checked && (rewrites || running)) await new Promise(setImmediate);
  }

  async function work(): Promise<void> {
    while (started < targets.length && !stopped) await checkNext();
  }

  const releaseSignals =
    (rewrites || running) &&
    onInterrupt((code) => {
      interruptCode = code;
      stop('interrupt');
    });
  const endProgress =
    running &&
    showProgress(() => {
      const [oldest] = underWay;
      const tally = `${totals.files}/${targets.length} files, ${totals.passed} passed, ${totals.failed} failed`;
      return `Running: ${tally}  ${oldest ? displayPath(oldest.path) : ''}`;
    });
  try {
    // With a spare file at hand for each process, none waits for an analysis. Under --bail nothing may start early.
    const workers = Math.min(targets.length, running && !options.bail ? jobs * 2 : jobs);
    await Promise.all(Array.from({ length: workers }, work));
  } finally {
    endProgress?.();
    await running?.runner.close();
    if (releaseSignals) releaseSignals();
  }

  reporter.end(totals, messages.errors);
  if (reporter.closingGoesTo && (totals.files > 0 || stopped)) {
    const where = reporter.closingGoesTo === 'report' ? output : stderr;
    const ending = { stopped, filesLeft: targets.length - totals.files, troubled: messages.troubled };
    where.write(closingLines(totals, options, ending, where.paint));
  }
  const wouldChange = options.diff && totals.rewrittenFiles > 0;
  return interruptCode ?? (totals.errors + totals.warnings > 0 || wouldChange ? exitCodes.findings : exitCodes.clean);
}
