import type { Region } from '../../hosts/excerpt.js';
import type { SyntaxProblem } from '../../languages/grammar.js';
import type { Fault, Prompt } from '../../model/index.js';
import { MappedText } from '../../text/mapped-text.js';
import { joinLines } from '../../text/split.js';
import { promptSpan, sourceOf, type Entry, type Sheet } from './prompt-lines.js';

export const faultyReason = 'it has a fault that keeps it from running';

/** The fault for a syntax problem. One at the end of the code is put on its last character, where it can be seen. */
export function syntaxFault(source: MappedText, { message, start, end }: SyntaxProblem): Fault {
  const { text } = source;
  const last = Math.max(1, text.trimEnd().length);
  let from = Math.min(start, last - 1);
  if (text[from] === '\n' && from > 0) from--;
  const lineEnd = text.indexOf('\n', from + 1);
  let to = Math.min(Math.max(end, from + 1), lineEnd < 0 ? last : lineEnd);
  const isTrail = (at: number): boolean => /[\udc00-\udfff]/.test(text[at] ?? '');
  if (isTrail(from)) from--;
  if (isTrail(to)) to++;
  return { kind: 'unparsable', span: source.spanOf(from, to), subject: message };
}

export interface PromptFacts {
  readonly style: 'doctest' | 'repl';
  readonly flags: Prompt['flags'];
  readonly skip: string | undefined;
  readonly broken: boolean;
  /** The code, if it has been taken out of the lines already. */
  readonly source?: MappedText | undefined;
}

/** @param wantColumn where the text of a line of output starts; by default, under the prompt */
export function buildPrompt(
  sheet: Sheet,
  region: Region,
  entry: Entry,
  { style, flags, skip, broken, source = sourceOf(sheet, entry.source) }: PromptFacts,
  wantColumn = (line: Entry['output'][number]): number => Math.min(line.indent, entry.source[0]!.indent),
): Prompt {
  const prompts = entry.source.filter((line) => line.prompt !== '').map((line) => promptSpan(sheet, line));
  const sourceEnd = sheet.text.toFileEnd(entry.source.at(-1)!.end);
  const parts = entry.output.map((line) => ({ start: line.start + wantColumn(line), end: line.end }));
  return {
    kind: 'prompt',
    style,
    language: region.language,
    span: { start: prompts[0]!.start, end: parts.length > 0 ? sheet.text.toFileEnd(parts.at(-1)!.end) : sourceEnd },
    prompts,
    source,
    want: parts.length > 0 ? joinLines(sheet.text, parts) : MappedText.verbatim('', sourceEnd),
    flags,
    directive: region.directive,
    skip: skip ?? (broken ? faultyReason : region.noRun),
    noRun: skip === undefined && !broken && region.noRun !== undefined,
    broken,
  };
}
