import type { Options } from '../arguments.js';
import type { Paint, Style } from '../terminal/output.js';
import type { Totals } from './totals.js';

export interface Ending {
  readonly stopped: 'bail' | 'interrupt' | undefined;
  readonly filesLeft: number;
  /** Whether an error was reported, so that "no findings" is no clean bill. */
  readonly troubled: boolean;
}

/**
 * @example
 * plural(1, 'file') // => '1 file'
 * plural(0, 'file') // => '0 files'
 */
export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The last lines of a report for people: what changed, what ran, what was found, and what to do next. */
export function closingLines(totals: Totals, options: Options, ending: Ending, paint: Paint): string {
  const isClean = totals.errors + totals.warnings === 0;
  if (options.quiet && isClean && totals.rewrittenFiles === 0 && !ending.stopped) return '';
  return [
    changes(totals, options),
    options.run && totals.examples > 0 && verdicts(totals, paint),
    outcome(totals, options, ending, paint),
    ...hints(totals, options, ending).map((hint) => paint(hint, 'dim')),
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

function outcome(totals: Totals, { diff, quiet }: Options, { troubled, stopped }: Ending, paint: Paint): string {
  const { errors, warnings, examples, files, rewrittenFiles } = totals;
  const scope = `${plural(examples, 'example')} in ${plural(files, 'file')}`;
  const counts = [
    errors > 0 && paint(plural(errors, 'error'), 'bold', 'red'),
    warnings > 0 && paint(plural(warnings, 'warning'), 'bold', 'yellow'),
  ].filter(Boolean);
  const left = rewrittenFiles === 0 ? '' : diff ? ' would be left' : ' left';
  const none = `no ${quiet ? 'errors' : 'findings'}`;
  const found = counts.length > 0 ? counts.join(' and ') : troubled || stopped ? none : paint(none, 'bold', 'green');
  const caveat = troubled ? ` ${paint('The check is incomplete', 'bold', 'red')}: see the errors above.` : '';
  return `Checked ${scope}: ${found}${left}.${caveat}`;
}

function hints(totals: Totals, { fix, run, update, verbose }: Options, { troubled }: Ending): string[] {
  const { examples, errors, warnings, fixable, updatable, unchecked } = totals;
  return [
    !run && examples > 0 && errors + warnings === 0 && 'No example was executed; --run also checks their results.',
    fixable > 0 && !fix && `--fix mends ${plural(fixable, 'finding')}.`,
    updatable > 0 && !update && `--update accepts the actual output of ${plural(updatable, 'example')}.`,
    updatable > 0 &&
      update &&
      !troubled &&
      `Not updated: ${plural(updatable, 'example')} whose new output failed a second run, as a random one does.`,
    unchecked > 0 && !verbose && '--verbose lists the unchecked claims, with the reason for each.',
  ].filter((hint) => hint !== false);
}

function stop({ stopped, filesLeft }: Ending, paint: Paint): string | undefined {
  if (!stopped || (stopped === 'bail' && filesLeft === 0)) return undefined;
  const cause = stopped === 'bail' ? 'Stopped by --bail' : 'Interrupted';
  return `${paint(cause, 'bold', 'yellow')}, with ${plural(filesLeft, 'file')} not checked.`;
}
