import type { Syntax } from '../../languages/grammar.js';
import type { Edit } from '../../text/edits.js';
import { isBlank, type Line } from '../../text/split.js';
import type { Fault } from '../../model/index.js';
import {
  codeOf,
  codeOfLine,
  lineSpan,
  promptSpan,
  startsWith,
  withPrompt,
  type Sheet,
  type SourceLine,
} from './prompt-lines.js';

/** How far below an example its lost lines are looked for. It keeps the work on a broken file linear. */
const lookahead = 100;

/** The prompts of one style: the first one, and the ones that continue it. */
export interface Prompts {
  readonly first: string;
  readonly more: readonly string[];
}

export const doctestPrompts: Prompts = { first: '>>>', more: ['...'] };

/** @param aligned whether a line without a prompt stands under the code, and not under the prompt */
function asSourceLine(line: Line, indent: number, prompts: Prompts, aligned: boolean): SourceLine {
  const prompt = [prompts.first, ...prompts.more].find(
    (text) => line.indent === indent && startsWith(line, text) && (line.text[indent + text.length] ?? ' ') === ' ',
  );
  if (prompt) return withPrompt(line, prompt);
  return { ...line, prompt: '', codeColumn: indent + (aligned ? prompts.first.length + 1 : 0) };
}

/** Whether the `>>>` lines at `from` go on with the valid statement `code`. */
export function isContinuedBelow({ lines }: Sheet, from: number, code: string, syntax: Syntax): boolean {
  for (let index = from, line; index < from + lookahead && (line = lines[index]) && startsWith(line, '>>>'); index++) {
    const next = codeOfLine(withPrompt(line, '>>>'));
    if (next.trim() !== '') return syntax.continues(code, next);
  }
  return false;
}

/** `source` with the lines from `from` on that complete its statement, if there are such and the whole then parses. */
export function completeStatement(
  { lines }: Sheet,
  source: readonly SourceLine[],
  from: number,
  syntax: Syntax,
  prompts: Prompts,
): SourceLine[] | undefined {
  const { indent } = source[0]!;
  const below: Line[] = [];
  for (let line; below.length < lookahead && (line = lines[from + below.length]); below.push(line)) {
    if (isBlank(line) || line.indent < indent) break;
    // A mistyped prompt is a fault of its own, and no lost line of code.
    if (startsWith(line, '>>>') && asSourceLine(line, indent, prompts, false).prompt === '') break;
  }
  for (const aligned of [true, false]) {
    const candidates = [...source, ...below.map((line) => asSourceLine(line, indent, prompts, aligned))];
    // A line that is not aligned is taken as written here, so that it cannot be cut; it then rules this reading out.
    const isCut = (line: SourceLine): boolean => line.prompt === '' && line.indent < line.codeColumn;
    const texts = candidates.map((line) => (isCut(line) ? line.text.slice(indent) : codeOfLine(line)));
    let length = syntax.firstStatementLines(texts.join('\n')) ?? 0;
    if (length <= source.length) continue;
    while (prompts.more.includes(candidates[length]?.prompt ?? '')) length++;
    const statement = candidates.slice(0, length);
    if (!statement.some(isCut) && !syntax.check(codeOf(statement))) return statement;
  }
  return undefined;
}

/** One fault for all the lines of `statement`, after the first, that do not start with `...`. */
export function continuationFault(sheet: Sheet, statement: readonly SourceLine[]): Fault {
  const { indent } = statement[0]!;
  const wrong = statement.slice(1).filter((line) => line.prompt !== '...');
  const repair = wrong.map((line): Edit => {
    if (line.prompt !== '') return { ...promptSpan(sheet, line), text: '...' };
    // The whole indentation is rewritten, since it may hold tabs.
    const span = sheet.text.spanOf(line.start + indent, line.start + line.indent);
    return { ...span, text: `... ${' '.repeat(line.indent - line.codeColumn)}` };
  });
  const first = wrong[0]!;
  // A tab that spans the prompt's column cannot be cut there.
  const certain = wrong.every(({ start }) => sheet.text.fromFile(sheet.text.toFile(start + indent)) === start + indent);
  if (first.prompt === '') return { kind: 'missing-continuation', span: lineSpan(sheet, first), repair, certain };
  return { kind: 'prompt-in-statement', span: promptSpan(sheet, first), repair, certain };
}

/** One fault for all the statements after the first under one prompt. */
export function secondStatementFault(
  sheet: Sheet,
  source: readonly SourceLine[],
  starts: readonly number[],
  hasOutput: boolean,
): Fault {
  const lines = starts.map((index) => source[index]!);
  // `... done` with nothing under it is as likely to be output with a wildcard in front.
  const mayBeOutput = !hasOutput && lines.some((line) => /^\w+\s*$/.test(codeOfLine(line)));
  return {
    kind: 'second-statement',
    span: promptSpan(sheet, lines[0]!),
    repair: lines.map((line) => ({ ...promptSpan(sheet, line), text: '>>>' })),
    certain: !mayBeOutput,
  };
}
