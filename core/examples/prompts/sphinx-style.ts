import type { Region } from '../../hosts/excerpt.js';
import { syntaxOf } from '../../languages/syntax.js';
import type { Prompt } from '../../model/index.js';
import { MappedText } from '../../text/mapped-text.js';
import { expectsSyntaxError, isConditional, skipMark } from '../exemptions.js';
import type { Reading } from '../reading.js';
import { faultyReason, syntaxFault } from './prompt.js';

/** Reads the body of one of Sphinx's directives that hold plain Python, without prompts. */
export function readSphinxStyle(
  reading: Reading,
  region: Region,
  style: 'testcode' | 'testsetup' | 'testcleanup',
): Prompt[] {
  const { text: source, flags = {}, directive } = region;
  if (source.text === '') return [];
  const { start, end } = source.spanOf();
  const want = region.want ?? MappedText.verbatim('', end);
  const mark = skipMark(region, flags, true);
  const problem =
    mark !== undefined || expectsSyntaxError(want.text) ? undefined : syntaxOf('python').check(source.text);
  if (problem && !isConditional(region)) reading.faults.push(syntaxFault(source, problem));
  const span = { start, end: Math.max(end, want.spanOf().end) };
  const skip = problem ? faultyReason : mark;
  return [
    {
      kind: 'prompt',
      style,
      language: 'python',
      span,
      prompts: [],
      source,
      want,
      flags,
      directive,
      skip,
      broken: problem !== undefined,
    },
  ];
}
