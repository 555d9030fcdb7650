import type { Options } from '../arguments.js';
import type { Paint, Style } from '../terminal/output.js';
import { plural } from './plural.js';
import type { Totals } from './totals.js';

export interface Ending {
  readonly stopped: 'bail' | 'interrupt' | undefined;
  readonly filesLeft: number;
  /** Whether an error was reported, so that "no findings" is no clean bill. */
  readonly troubled: boolean;
}

/** The last lines of a report for people: what changed, what ran, what was found, and what to do next. */
export function closingLines(totals: Totals, options: Options, ending: Ending, paint: Paint): string {
  const isClean = totals.errors + totals.warnings === 0;
  if (options.quiet && isClean && totals.rewrittenFiles === 0 && !ending.stopped) return '';
  return [
    changes(totals, options),
    options.run && totals.examples > 0 && verdicts(totals, paint),
    outcome(totals, options, ending, paint),
    options.run && !ending.stopped && nothingVerified(totals, options, paint),
    ...hints(totals, options).map((hint) => paint(hint, 'dim')),
    stop(ending, paint),
  ]
    .map((line) => (line ? `${line}\n` : ''))
    .join('');
}

function changes({ fixed, updated, rewrittenFiles }: Totals, { diff }: Options): string | undefined {
  if (rewrittenFiles === 0) return diff ? 'Nothing would change.' : undefined;
  const deeds = [
    fixed > 0 && `${diff ? 'fix' : 'fixed'} ${plural(fixed, 'finding')}`,
    updated > 0 && `${diff ? 'update' : 'updated'} ${plural(updated, 'example')}`,
  ];
  const sentence = `${diff ? 'would ' : ''}${deeds.filter(Boolean).join(' and ')} in ${plural(rewrittenFiles, 'file')}.`;
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

function verdicts({ examples, passed, failed, skipped, unchecked }: Totals, paint: Paint): string {
  const part = (count: number, word: string, style: Style): string =>
    count > 0 ? paint(`${count} ${word}`, style) : `0 ${word}`;
  const notRun = examples - passed - failed - skipped - unchecked;
  const parts = [
    part(passed, 'passed', 'green'),
    part(failed, 'failed', 'red'),
    part(skipped, 'skipped', 'cyan'),
    part(unchecked, 'unchecked', 'yellow'),
    ...(notRun > 0 ? [part(notRun, 'not run', 'red')] : []),
  ];
  return `Examples: ${parts.join(', ')}.`;
}

function nothingVerified({ examples, passed, failed }: Totals, { verbose }: Options, paint: Paint): string | undefined {
  if (passed + failed > 0) return undefined;
  const cause = examples === 0 ? 'there is no example' : 'no example was compared with a result';
  const advice = examples === 0 || verbose ? '' : ' --verbose says why for each.';
  return `${paint('Nothing was verified', 'bold', 'yellow')}: ${cause}.${advice}`;
}

function outcome(totals: Totals, { diff, quiet, run }: Options, { troubled, stopped }: Ending, paint: Paint): string {
  const { errors, warnings, examples, files, rewrittenFiles, baselined, passed } = totals;
  const scope = `${plural(examples, 'example')} in ${plural(files, 'file')}`;
  const counts = [
    errors > 0 && paint(plural(errors, 'error'), 'bold', 'red'),
    warnings > 0 && paint(plural(warnings, 'warning'), 'bold', 'yellow'),
  ].filter(Boolean);
  const left = rewrittenFiles === 0 ? '' : diff ? ' would be left' : ' left';
  const none = `no ${baselined > 0 ? 'new ' : ''}${quiet ? 'errors' : 'findings'}`;
  const isGreen = !troubled && !stopped && (!run || passed > 0);
  const found = counts.length > 0 ? counts.join(' and ') : isGreen ? paint(none, 'bold', 'green') : none;
  const caveat = troubled ? ` ${paint('The check is incomplete', 'bold', 'red')}: see the errors above.` : '';
  return `Checked ${scope}: ${found}${left}.${caveat}`;
}

function hints(totals: Totals, { fix, run, update, verbose }: Options): string[] {
  const { examples, errors, warnings, fixable, updatable, unchecked, passed, failed, notUnderstood, baselined } =
    totals;
  return [
    !run && examples > 0 && errors + warnings === 0 && 'No example was executed; --run also checks their results.',
    fixable > 0 && !fix && `--fix fixes ${plural(fixable, 'finding')}.`,
    updatable > 0 && !update && `--update accepts the actual output of ${plural(updatable, 'example')}.`,
    unchecked > 0 &&
      passed + failed > 0 &&
      !verbose &&
      '--verbose lists the unchecked claims, with the reason for each.',
    notUnderstood > 0 &&
      `Not understood, and so not checked: ${plural(notUnderstood, 'block')}.${verbose ? '' : ' --verbose lists them.'}`,
    baselined > 0 && `The baseline holds ${plural(baselined, 'more finding')}; --ignore-baseline shows them.`,
  ].filter((hint) => hint !== false);
}

function stop({ stopped, filesLeft }: Ending, paint: Paint): string | undefined {
  if (!stopped || (stopped === 'bail' && filesLeft === 0)) return undefined;
  const cause = stopped === 'bail' ? 'Stopped by --bail' : 'Interrupted';
  return `${paint(cause, 'bold', 'yellow')}, with ${plural(filesLeft, 'file')} not checked.`;
}
