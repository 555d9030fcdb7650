import type { Region } from '../../hosts/excerpt.js';
import { syntaxOf } from '../../languages/syntax.js';
import type { Fault, Prompt } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import { expandTabs, isBlank, splitLines } from '../../text/split.js';
import { closeInnerComments } from '../comment-ends.js';
import {
  completeStatement,
  continuationFault,
  doctestPrompts,
  isContinuedBelow,
  secondStatementFault,
} from './continuations.js';
import { readDirectives, type Directives } from '../directives.js';
import { fenceClosers, opensWithShortPrompt, primaryPrompt, readOutput, readSource, type Grammar } from './entries.js';
import { expectsSyntaxError, illustration, isConditional, isDisplayOnly, isXdoctest, skipMark } from '../exemptions.js';
import type { Reading } from '../reading.js';
import { forReaders } from './for-readers.js';
import { outputFaults } from './output.js';
import { alignmentFault, indentedCode, outdentFault, spacingFaults, wildcardLine } from './prompt-layout.js';
import {
  blankLineAbove,
  codeOf,
  lineSpan,
  promptSpan,
  sourceOf,
  type Entry,
  type Sheet,
  type SourceLine,
} from './prompt-lines.js';
import { buildPrompt, syntaxFault } from './prompt.js';
import { isProseLine } from '../sketches/prose.js';

interface Context {
  readonly reading: Reading;
  readonly region: Region;
  readonly sheet: Sheet;
  readonly grammar: Grammar;
  readonly prompts: Prompt[];
}

/** What is wrong with the code under a prompt, and the lines that its author meant it to have. */
interface Diagnosis {
  readonly source: readonly SourceLine[];
  readonly fault?: Fault | undefined;
  /** Whether the code, read as it was meant, parses. */
  readonly sound: boolean;
}

/** One statement over several prompts, or several under one, is how xdoctest and some projects write. */
const allowsLooseStatements = ({ reading: { project }, region }: Context): boolean =>
  project.settings.rules.continuation === 'off' || isXdoctest(project, region.language);

/** `doctest` passes over a prompt that holds at most a comment. In Python, it has to be on one line. */
const holdsNoCode = (code: string, comment: string): boolean =>
  comment === '#' ? /^ *(?:#.*)?\n?$/.test(code) : /^(?:\s|\/\/.*)*$/.test(code);

function codeText(context: Context, source: readonly SourceLine[]): MappedText {
  const { reading, sheet, grammar } = context;
  return closeInnerComments(reading, sourceOf(sheet, source), (code) => !grammar.syntax.check(code));
}

function diagnose(context: Context, source: readonly SourceLine[], text: MappedText, below: number): Diagnosis {
  const { sheet, grammar, region } = context;
  const { syntax } = grammar;
  const code = text.text;
  const problem = syntax.check(code);
  if (problem || isContinuedBelow(sheet, below, code, syntax)) {
    const statement = completeStatement(sheet, source, below, syntax, doctestPrompts);
    if (statement) return { source: statement, fault: continuationFault(sheet, statement), sound: true };
  }
  if (problem) {
    const indented = region.language === 'python' ? indentedCode(sheet, source, syntax) : undefined;
    if (indented) return { ...indented, sound: indented.fault.certain === true };
    return { source, fault: syntaxFault(text, problem), sound: false };
  }
  if (region.language === 'python' && /^(?:\s|#.*)*$/.test(code)) {
    const message = '`doctest` cannot compile several lines without a statement. Start each comment with `>>>`';
    return { source, fault: syntaxFault(text, { message, start: 0, end: code.length }), sound: false };
  }
  const starts = syntax.extraStatements(code);
  if (starts.length === 0) return { source, sound: true };
  const hasOutput = readOutput(grammar, source, below).output.length > 0;
  return { source, fault: secondStatementFault(sheet, source, starts, hasOutput), sound: true };
}

/** Checks the output of an example, and cuts it where prose or a fence seems to begin. */
function checkOutput(
  context: Context,
  entry: Entry & { next: number },
  flags: Prompt['flags'],
  isSkipped: boolean,
): Entry {
  const { reading, sheet, grammar, region } = context;
  const { source, output } = entry;
  const margin = source.reduce((least, line) => Math.min(least, line.indent), source[0]!.indent);
  const stray = output.findIndex((line) => line.indent < margin);
  if (stray >= 0) reading.faults.push(outdentFault(reading, sheet, source[0]!, output.slice(stray)));
  const kept = { source, output: stray > 0 ? output.slice(0, stray) : output };
  if (isSkipped || stray === 0) return kept;
  for (const fault of outputFaults(sheet, kept, region.language, flags)) {
    // That header is what Python really prints, so it is right where it is only shown.
    if (fault.kind !== 'group-header' || !isDisplayOnly(region)) reading.faults.push(fault);
  }
  if (
    reading.excerpt.docstring &&
    grammar.closers.has(entry.next) &&
    stray < 0 &&
    reading.project.python().readsFenceAsOutput
  ) {
    const fence = sheet.lines[entry.next]!;
    const repair = blankLineAbove(reading, sheet, fence);
    reading.faults.push({ kind: 'fence-in-output', span: lineSpan(sheet, fence), repair, certain: true });
  }
  return kept;
}

/** The lines at `index` that are code. A `...` line that is really output is a fault, as it is to `doctest`. */
function sourceAt({ reading, region, sheet, grammar }: Context, index: number, prompt: string): SourceLine[] {
  const source = readSource(grammar, index, prompt);
  const wildcard = wildcardLine(source, grammar.syntax);
  if (wildcard < 0) return source;
  if (!isXdoctest(reading.project, region.language) && !isDisplayOnly(region))
    reading.faults.push({ kind: 'wildcard-after-source', span: promptSpan(sheet, source[wildcard]!) });
  return source.slice(0, wildcard);
}

/** Adds a statement that spans prompts as `doctest` sees it: one example for each, none of which can run. */
function addPieces(context: Context, statement: readonly SourceLine[], index: number, skip: string | undefined): void {
  const { region, sheet, grammar, reading, prompts } = context;
  statement.forEach((line, offset) => {
    if (offset > 0 && line.prompt !== '>>>') return;
    const source = readSource(grammar, index + offset, line.prompt);
    if (holdsNoCode(codeOf(source), grammar.syntax.comment)) return;
    const { flags } = readDirectives(sourceOf(sheet, source), region.language, reading.project);
    const entry = readOutput(grammar, source, index + offset + source.length);
    prompts.push(buildPrompt(sheet, region, entry, { style: 'doctest', flags, skip, broken: skip === undefined }));
  });
}

/** To `doctest`, a `+SKIP` on one piece of a statement that spans prompts says nothing of the others. */
const skipsEveryPiece = (region: Region, statement: readonly SourceLine[]): boolean =>
  skipMark(region, region.flags ?? {}, true) !== undefined ||
  statement.every((line) => line.prompt !== '>>>' || line.text.includes('+SKIP'));

/** Reads the example at `index`, and returns where reading goes on. */
function readExample(context: Context, index: number, prompt: string): { next: number; short: boolean } {
  const { reading, region, sheet, grammar, prompts } = context;
  const { faults, project } = reading;
  const report = (found: readonly (Fault | undefined)[]): void => found.forEach((fault) => fault && faults.push(fault));
  const directivesOf = (text: MappedText): Directives => readDirectives(text, region.language, project);
  const written = sourceAt(context, index, prompt);
  const writtenText = codeText(context, written);
  const own = directivesOf(writtenText);

  if (holdsNoCode(writtenText.text, grammar.syntax.comment)) {
    const entry = readOutput(grammar, written, index + written.length);
    report([...spacingFaults(sheet, written, true), alignmentFault(reading, sheet, entry, true)]);
    // To xdoctest, a directive on a line of its own holds for the rest of the docstring.
    if (own.span && !isXdoctest(project, region.language))
      faults.push({ kind: 'directive-without-code', span: own.span });
    checkOutput(context, entry, {}, true);
    return entry;
  }

  const { source, fault, sound } = diagnose(context, written, writtenText, index + written.length);
  const text = source === written ? writtenText : codeText(context, source);
  const directives = source === written ? own : directivesOf(text);
  const flags = region.flags ? { ...region.flags, ...directives.flags } : directives.flags;
  const entry = readOutput(grammar, source, index + source.length);
  const skip =
    skipMark(region, flags, prompts.length === 0) ??
    (sound ? undefined : (illustration(reading, region, text.text) ?? forReaders(reading, region, text)));
  const isExpected = fault !== undefined && expectsSyntaxError(entry.output.map((line) => line.text).join('\n'));
  const isSkipped = fault?.kind === 'prompt-in-statement' ? skipsEveryPiece(region, source) : skip !== undefined;
  const isExempt = isExpected || isSkipped || isConditional(region);
  const isLoose = sound && fault !== undefined && fault.kind !== 'indented-code' && allowsLooseStatements(context);

  const isCertain = sound || isExpected || flags.SKIP === true;
  const layout = [...spacingFaults(sheet, source, isCertain), alignmentFault(reading, sheet, entry, isCertain)];
  // Where no runner reads it, a flag that resembles no known one is a deliberate note.
  const isNote = ({ kind, meant }: Fault): boolean => kind === 'unknown-flag' && !meant && isDisplayOnly(region);
  report([...layout, ...directives.faults.filter((found) => !isNote(found))]);
  // The body of a statement that is already reported, or code behind a faulty prompt, is the same fault again.
  const previous = prompts.at(-1);
  const isOrphan =
    fault?.kind === 'indented-code' &&
    previous?.broken === true &&
    previous.want.text === '' &&
    !isBlank(sheet.lines[index - 1]!);
  if (!isExempt && !isLoose && !isOrphan && (sound || !layout.some(Boolean))) report([fault]);

  const kept = sound || isExempt ? checkOutput(context, entry, flags, skip !== undefined) : entry;
  if (source.length > written.length && !isLoose) {
    addPieces(context, source, index, skip);
    return entry;
  }
  const cannotRun =
    fault !== undefined && !isLoose && !isExpected && (isOrphan || fault.kind !== 'indented-code' || !sound);
  const isUnreadable = directives.unreadable && project.settings.rules.directive !== 'off';
  const broken = skip === undefined && (cannotRun || isUnreadable);
  const reason = skip ?? (isExpected && region.language !== 'python' ? 'it shows a syntax error' : undefined);
  const code = isExpected ? writtenText : text;
  prompts.push(buildPrompt(sheet, region, kept, { style: 'doctest', flags, skip: reason, broken, source: code }));
  return entry;
}

/** Whether a prompt is evidence of an example, where `>>>` may be a banner or part of a sentence. */
export function looksLikeCode({ source: { text }, want, broken }: Prompt): boolean {
  if (broken) return /[(=[]|\w\.\w|\d\s*[-+*/]|^print\b/.test(text) && !isProseLine(text) && !text.includes('<<<');
  return !/^[\p{L}-]+[,.!]?\s*$/u.test(text) || (want.text !== '' && !want.text.startsWith('>'));
}

/** Reads `>>>` examples with the grammar of Python's `doctest`, and goes on after a fault. */
export function readDoctestStyle(reading: Reading, region: Region): Prompt[] {
  const text = expandTabs(region.text, region.language === 'python' ? 'all' : 'leading');
  const lines = splitLines(text.text);
  const isFenced = reading.excerpt.kind === 'code-block';
  const grammar: Grammar = {
    lines,
    syntax: syntaxOf(region.language),
    strict: reading.excerpt.kind === 'docstring',
    closers: isFenced || !/```|~~~/.test(text.text) ? new Set() : fenceClosers(lines),
  };
  const context: Context = { reading, region, sheet: { text, lines }, grammar, prompts: [] };
  const faultsBefore = reading.faults.length;
  for (let index = 0, short = false; index < lines.length;) {
    const prompt: string | undefined =
      primaryPrompt(grammar, lines[index]!) ?? (short || opensWithShortPrompt(grammar, index) ? '>>' : undefined);
    ({ next: index, short } = prompt ? readExample(context, index, prompt) : { next: index + 1, short: false });
  }
  if (!region.doubtful || context.prompts.some(looksLikeCode) || text.text.includes('doctest:')) return context.prompts;
  reading.faults.length = faultsBefore;
  return [];
}
