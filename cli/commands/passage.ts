import { debugPassage, indexLines, isRunnable, toScript, type Analysis } from '../../core/index.js';
import { UsageError, type Options } from '../arguments.js';
import { displayPath } from '../display-path.js';
import { exitCodes, type Messages } from '../messages.js';
import { openTarget } from '../open-target.js';
import { findTargets } from '../targets.js';
import { inertLines } from '../terminal/escape.js';
import { stdout } from '../terminal/output.js';

/** Prints one passage as a script. */
export function script(options: Options, messages: Messages): Promise<number> {
  return withPassage(options, messages, (analysis, passage) => {
    const text = toScript(analysis, passage);
    stdout.write(stdout.isTerminal ? inertLines(text).join('\n') : text);
    return exitCodes.clean;
  });
}

/** Runs one passage under its language's debugger, which takes over the terminal. */
export function debug(options: Options, messages: Messages): Promise<number> {
  return withPassage(options, messages, (analysis, passage) => {
    if (isRunnable(analysis, passage)) return debugPassage(analysis, passage);
    const reason = analysis.whyNotRunnable() ?? analysis.passages[passage]!.examples.find(({ skip }) => skip)?.skip;
    throw new UsageError(`The passage has nothing to run${reason ? `: ${reason}` : ''}.`);
  });
}

async function withPassage(
  options: Options,
  messages: Messages,
  act: (analysis: Analysis, passage: number) => number | Promise<number>,
): Promise<number> {
  const [target, another] = await findTargets(options, messages);
  if (!target || messages.troubled) return exitCodes.trouble;
  const advice = `--${options.command} takes one passage: name it as FILE:LINE`;
  if (another) throw new UsageError(`${advice}. --list shows them all.`);
  try {
    const opened = openTarget(target, messages);
    const [passage, next] = opened?.picked ?? [...(opened?.analysis.passages.keys() ?? [])];
    if (!opened || passage === undefined) throw new UsageError('It has no example.');
    if (next === undefined) return await act(opened.analysis, passage);
    const { text, passages } = opened.analysis;
    const { line } = indexLines(text).positionAt(passages[passage]!.span.start);
    throw new UsageError(`${advice}, such as ${displayPath(target.path)}:${line}. --list shows them all.`);
  } catch (error) {
    messages.failure(error, target.path);
    return exitCodes.trouble;
  }
}
