import type { Region } from '../../hosts/excerpt.js';
import { balancedLineEnds } from '../../languages/javascript/tokens.js';
import { syntaxOf } from '../../languages/syntax.js';
import type { Prompt } from '../../model/index.js';
import { isBlank, splitLines, type Line } from '../../text/split.js';
import { closeInnerComments } from '../comment-ends.js';
import { completeStatement, type Prompts } from './continuations.js';
import { readDirectives } from '../directives.js';
import { isDisableComment } from './entries.js';
import { expectsSyntaxError, skipMark } from '../exemptions.js';
import type { Reading } from '../reading.js';
import { javascriptParts } from '../../languages/javascript/parts.js';
import { readSketch } from '../sketches/sketch.js';
import { codeOf, sourceOf, withPrompt, type Sheet, type SourceLine } from './prompt-lines.js';
import { buildPrompt, syntaxFault } from './prompt.js';
import { isProseLine, isShellLine } from '../sketches/prose.js';

const replPrompts: Prompts = { first: '>', more: ['...', '.'] };

const replCommand = /^\.(?:\.\.|[a-z]+(?: [\w./~-]+)*$)/;

export const isReplPrompt = (line: Line): boolean => /^\s*>(?:[ \t\u00a0]|$|[A-Za-z_$])/.test(line.text);

/** Node adds two dots for each level of nesting, and from version 24 prints a bar. */
const continuationOf = (line: Line | undefined): string | undefined =>
  line && /^\s*(\.(?:\.\.)*|\|)(?: |$)/.exec(line.text)?.[1];

const isBalanced = (text: string): boolean => [...balancedLineEnds(text)].at(-1) === text.length;

/**
 * The output under a prompt. Among `//` comments prose may follow without a gap, so there it is one line, with the
 * lines that are marked as its continuation or that close its brackets.
 */
function outputAt({ lines }: Sheet, from: number, prompt: SourceLine, code: string, amongProse: boolean): Line[] {
  const output: Line[] = [];
  for (let line; (line = lines[from + output.length]) && !isBlank(line); output.push(line)) {
    if ((isReplPrompt(line) && line.indent <= prompt.indent) || isDisableComment(line)) break;
    if (line.indent < prompt.indent && output.length > 0) break;
    const isMore =
      output.length === 0 || continuationOf(line) || line.indent > prompt.indent || code.includes('console.');
    if (amongProse && !isMore && isBalanced(output.map(({ text }) => text).join('\n'))) break;
  }
  // A comment in a transcript explains the next prompt, unless it is the result behind an arrow.
  while (!code.includes('console.') && /^\s*\/\/(?!\s*(?:=>|→))/.test(output.at(-1)?.text ?? '')) output.pop();
  return output;
}

/** Reads `>` transcripts, as Node prints them and as the npm package `doctest` writes them. */
export function readReplStyle(reading: Reading, region: Region): Prompt[] {
  const { language, text } = region;
  const sheet: Sheet = { text, lines: splitLines(text.text) };
  const { lines } = sheet;
  const syntax = syntaxOf(language);
  const amongProse = region.kind === 'line-comments';
  const prompts: Prompt[] = [];

  for (let index = 0; index < lines.length; index++) {
    if (!isReplPrompt(lines[index]!)) continue;
    let source = [withPrompt(lines[index]!, '>')];
    for (let more; (more = continuationOf(lines[index + source.length]));) {
      source.push(withPrompt(lines[index + source.length]!, more));
    }
    // Transcripts are often pasted without their continuation prompts, and no reader stumbles over that.
    if (!amongProse && syntax.check(codeOf(source))) {
      source = completeStatement(sheet, source, index + source.length, syntax, replPrompts) ?? source;
    }
    const code = closeInnerComments(reading, sourceOf(sheet, source), (written) => !syntax.check(written));
    const output = outputAt(sheet, index + source.length, source[0]!, code.text, amongProse);
    const problem = syntax.check(code.text);
    index += source.length - 1;
    if (/^(?:\s|\/\/.*)*$/.test(code.text)) continue;
    if (problem && (amongProse || isShellLine(code.text) || isProseLine(code.text) || replCommand.test(code.text)))
      continue;
    // A declaration has no output, and belongs to the transcript if the next prompt does.
    const leadsOn =
      /^(?:const|let|var|function|class|import)\s|^[\w$.]+ = /.test(code.text) &&
      isReplPrompt(lines[index + 1] ?? source[0]!);
    if (amongProse && (output.length === 0 ? !leadsOn : isQuotation(code.text, output[0]!))) continue;
    index += output.length;

    const directives = readDirectives(code, language, reading.project);
    for (const fault of directives.faults) reading.faults.push(fault);
    const flags = { ...region.flags, ...directives.flags };
    let skip = skipMark(region, flags, prompts.length === 0);
    if (problem && skip === undefined) {
      if (expectsSyntaxError(output.map((line) => line.text).join('\n'))) skip = 'it shows a syntax error';
      else if (!code.text.startsWith('.') && readSketch(code, javascriptParts, reading.allowance).kind === 'sketch')
        skip = 'it is a fragment';
      else reading.faults.push(syntaxFault(code, problem));
    }
    const broken = skip === undefined && problem !== undefined;
    const { indent } = source[0]!;
    const wantColumn = (line: Line): number => {
      const more = line !== output[0] && line.indent === indent ? continuationOf(line) : undefined;
      return more && more !== '|' && line.text.trim() !== '...'
        ? withPrompt(line, more).codeColumn
        : Math.min(line.indent, indent);
    };
    prompts.push(
      buildPrompt(sheet, region, { source, output }, { style: 'repl', flags, skip, broken, source: code }, wantColumn),
    );
  }
  return amongProse && prompts.every(({ want }) => want.text === '') ? [] : prompts;
}

/** A quoted word or number with a sentence under it parses, but is no example. */
const isQuotation = (code: string, next: Line): boolean =>
  !code.includes('console.') && isProseLine(next.text) && !/^\s*(?:Uncaught|Thrown|\w*Error:)/.test(next.text);
