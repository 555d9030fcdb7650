import { countedExamples, indexLines, isRunnable } from '../../core/index.js';
import { UsageError, type Options } from '../arguments.js';
import { displayPath } from '../display-path.js';
import { exitCodes, type Messages } from '../messages.js';
import { openTarget, type Opened } from '../open-target.js';
import { createJsonList } from '../reporters/json-list.js';
import { plural } from '../reporters/plural.js';
import { findTargets } from '../targets.js';
import { inert } from '../terminal/escape.js';
import { stdout } from '../terminal/output.js';

interface Entry {
  readonly file: string;
  readonly line: number;
  readonly endLine: number;
  readonly name: string;
  readonly examples: number;
  readonly runnable: boolean;
}

/** Prints each passage that holds an example, under the `FILE:LINE` that picks it. */
export async function list(options: Options, messages: Messages): Promise<number> {
  if (!['pretty', 'concise', 'json'].includes(options.format)) {
    throw new UsageError(`--list prints text or JSON, not the format \`${options.format}\`.`);
  }
  const targets = await findTargets(options, messages);
  const json = options.format === 'json' ? createJsonList(stdout, '{\n  "passages": ') : undefined;
  let count = 0;
  for (const target of targets) {
    try {
      const opened = openTarget(target, messages);
      const entries = opened ? entriesOf(opened) : [];
      count += entries.length;
      if (json) json.add(entries);
      else stdout.write(entries.map(formatEntry).join(''));
    } catch (error) {
      messages.failure(error, target.path);
    }
  }
  json?.end('\n}\n');
  if (count === 0 && !messages.troubled) messages.note(`No example in ${plural(targets.length, 'file')}.`);
  return exitCodes.clean;
}

function entriesOf({ analysis, picked }: Opened): Entry[] {
  const lines = indexLines(analysis.text);
  const file = displayPath(analysis.path);
  return (picked ?? [...analysis.passages.keys()])
    .map((index) => {
      const passage = analysis.passages[index]!;
      return {
        file,
        line: lines.positionAt(passage.span.start).line,
        endLine: lines.positionAt(passage.span.end - 1).line,
        name: passage.name,
        examples: countedExamples(passage).length,
        runnable: isRunnable(analysis, index),
      };
    })
    .filter(({ examples }) => examples > 0);
}

function formatEntry({ file, line, name, examples, runnable }: Entry): string {
  const count = stdout.paint(`(${plural(examples, 'example')}${runnable ? '' : ', nothing to run'})`, 'dim');
  return `${inert(file)}:${line}  ${name && `${stdout.paint(inert(name), 'bold')} `}${count}\n`;
}
