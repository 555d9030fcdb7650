import type { Syntax } from '../../languages/grammar.js';
import type { Edit } from '../../text/edits.js';
import { indentOf, type Line } from '../../text/split.js';
import type { Reading } from '../reading.js';
import type { Fault } from '../../model/index.js';
import {
  alignLines,
  blankLineAbove,
  codeOf,
  codeOfLine,
  lineSpan,
  promptSpan,
  type Entry,
  type Sheet,
  type SourceLine,
} from './prompt-lines.js';

const afterPrompt = (line: SourceLine): string => line.text[line.indent + line.prompt.length] ?? ' ';
/** In Python a tab has become spaces by now, and in JavaScript it does no harm. */
const lacksSpace = (line: SourceLine): boolean => line.prompt !== '' && !' \t'.includes(afterPrompt(line));

/** The index of the first `...` line that is really output with a wildcard in front, or -1. */
export function wildcardLine(source: readonly SourceLine[], syntax: Syntax): number {
  const index = source.findIndex((line, at) => at > 0 && (lacksSpace(line) || line.indent !== source[0]!.indent));
  if (index < 0) return -1;
  const line = source[index]!;
  const before = codeOf(source.slice(0, index));
  const code = codeOfLine(line);
  const isEmptyPrompt = code.trim() === '' && (line.indent <= source[0]!.indent || index > 1);
  if (isEmptyPrompt || code.trim().startsWith(syntax.comment) || syntax.continues(before, code)) return -1;
  const isPrompt = !/\S/.test(afterPrompt(line)) && /\w/.test(code) && !syntax.check(code);
  return isPrompt || syntax.check(before) ? -1 : index;
}

/** @param certain whether the example is sound once its prompts are */
export function spacingFaults(sheet: Sheet, source: readonly SourceLine[], certain: boolean): Fault[] {
  const faults: Fault[] = [];
  for (const line of source) {
    const isMistyped = line.prompt[0] === '>' && line.prompt !== '>>>';
    if (!isMistyped && !lacksSpace(line)) continue;
    const span = promptSpan(sheet, line);
    const end = lacksSpace(line) ? sheet.text.toFileEnd(line.start + line.codeColumn) : span.end;
    const space = lacksSpace(line) ? ' ' : '';
    if (isMistyped) {
      const repair = [{ start: span.start, end, text: `>>>${space}` }];
      faults.push({ kind: 'prompt-length', span, subject: line.prompt, repair, certain });
    } else {
      const isOdd = /\s/.test(afterPrompt(line));
      const repair = [{ start: span.end, end, text: space }];
      faults.push({
        kind: isOdd ? 'odd-space' : 'no-space',
        span,
        subject: isOdd ? afterPrompt(line) : line.prompt,
        repair,
        certain,
      });
    }
  }
  return faults;
}

/** One fault for all the `...` that are out of line. If the output stands with them, it is the `>>>` that moves. */
export function alignmentFault(
  reading: Reading,
  sheet: Sheet,
  { source, output }: Entry,
  certain: boolean,
): Fault | undefined {
  const first = source[0]!;
  const strays = source.filter((line) => line.prompt === '...' && line.indent !== first.indent);
  const stray = strays[0];
  if (!stray) return undefined;
  const isPromptAstray =
    stray.indent < first.indent &&
    output[0]?.indent === stray.indent &&
    source.slice(1).every((l) => l.indent === stray.indent);
  const repair = isPromptAstray
    ? alignLines(reading, sheet, [first], stray)
    : alignLines(reading, sheet, strays, first);
  return { kind: 'misaligned-prompt', span: promptSpan(sheet, stray), repair, certain };
}

/** @param strays the output from its first line that stands left of `prompt` */
export function outdentFault(reading: Reading, sheet: Sheet, prompt: Line, strays: readonly Line[]): Fault {
  const first = strays[0]!;
  const least = strays.reduce((indent, line) => Math.min(indent, line.indent), first.indent);
  return {
    kind: 'outdented-output',
    span: lineSpan(sheet, first),
    repair: alignLines(reading, sheet, strays, prompt, (line) => line.indent - least),
    alternative: blankLineAbove(reading, sheet, first),
  };
}

/** Python code that does not start right after its prompt. Returns the fault, and the lines as they were meant. */
export function indentedCode(
  sheet: Sheet,
  source: readonly SourceLine[],
  syntax: Syntax,
): { fault: Fault; source: readonly SourceLine[] } | undefined {
  const first = source.find((line) => /^\s*[^\s#]/.test(codeOfLine(line)));
  const extra = first ? indentOf(codeOfLine(first)) : 0;
  if (!first || extra === 0) return undefined;
  const shifted = (moves: (line: SourceLine) => boolean): SourceLine[] =>
    source.map((line) => (moves(line) ? { ...line, codeColumn: line.codeColumn + extra } : line));
  const isIndented = (line: SourceLine): boolean => indentOf(codeOfLine(line)) >= extra;
  // Moving every line would change the text of a string that spans lines.
  const variants = [
    shifted((line) => line === first),
    ...(/"""|'''/.test(codeOf(source)) ? [] : [shifted(isIndented)]),
  ];
  const sound = variants.find(
    (lines) => !syntax.check(codeOf(lines)) && syntax.extraStatements(codeOf(lines)).length === 0,
  );
  const meant = sound ?? variants[0]!;
  const repair = meant.flatMap((line, index): Edit[] => {
    if (line === source[index]) return [];
    return [
      { ...sheet.text.spanOf(line.start + line.indent + line.prompt.length, line.start + line.codeColumn), text: ' ' },
    ];
  });
  const span = sheet.text.spanOf(first.start + first.codeColumn, first.start + first.codeColumn + extra);
  return { fault: { kind: 'indented-code', span, repair, certain: sound !== undefined }, source: meant };
}
