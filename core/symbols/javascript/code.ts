import type { Program } from 'oxc-parser';
import { excessiveDepth } from '../../languages/javascript/depth.js';
import type { Example } from '../../model/index.js';
import { TextBuilder, type MappedText } from '../../text/mapped-text.js';
import { parseExample } from './names.js';

/** An example as a tree, with the way from its offsets back to the file. */
export interface Code {
  readonly source: MappedText;
  readonly program: Program;
}

/** Undefined if the example has no reading that parses. */
export function codeOf(example: Example): Code | undefined {
  if (example.kind === 'block') {
    const { source, parsed } = example.readable ?? example;
    return parsed && { source, program: parsed.program };
  }
  const { source } = example;
  if (excessiveDepth(source.text)) return undefined;
  const parsed = parseExample(example);
  if (!parsed?.isObject) return parsed && { source, program: parsed.program };
  const start = source.toFile(0);
  return { source: new TextBuilder().add('(', start, start).copy(source).build(start), program: parsed.program };
}

/** Whether the author has asked for an example to be left alone. */
export function isMarked(example: Example): boolean {
  return example.kind === 'block' ? !example.readable : example.skip !== undefined && !example.noRun;
}
