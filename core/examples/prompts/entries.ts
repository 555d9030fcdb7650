import type { Syntax } from '../../languages/grammar.js';
import { isBlank, type Line } from '../../text/split.js';
import { codeOf, codeOfLine, startsWith, withPrompt, type Entry, type SourceLine } from './prompt-lines.js';

/** The line grammar of `>>>` examples over the lines of one region. */
export interface Grammar {
  readonly lines: readonly Line[];
  readonly syntax: Syntax;
  /** Whether five or more `>` before text are a mistyped prompt, as they are where `doctest` itself reads. */
  readonly strict: boolean;
  /** The indices of the lines that close a Markdown fence. */
  readonly closers: ReadonlySet<number>;
}

/** An entry, with what ended it. */
export interface PlacedEntry extends Entry {
  /** The index of the first line after it. */
  readonly next: number;
}

export const isDisableComment = (line: Line): boolean =>
  line.text.includes('doctest-lint-') && /^\W*doctest-lint-(?:dis|en)able/.test(line.text);

/** The lines that close a fence. A row of marks alone may underline a heading, so it opens one only above a prompt. */
export function fenceClosers(lines: readonly Line[]): Set<number> {
  const closers = new Set<number>();
  let open: string | undefined;
  lines.forEach((line, index) => {
    const first = line.text[line.indent];
    const [, fence, info] = ((first === '`' || first === '~') && /^\s*(`{3,}|~{3,})([^`]*)$/.exec(line.text)) || [];
    if (!fence) return;
    const next = lines[index + 1];
    if (open === undefined) {
      const previous = lines[index - 1];
      const mayOpen = next && (startsWith(next, '>>>') || (!isBlank(next) && (!previous || isBlank(previous))));
      if (/^\s*[\w{]/.test(info!) || (mayOpen && fence.length <= 4)) open = fence;
    } else if (fence.startsWith(open) && info!.trim() === '') {
      closers.add(index);
      open = undefined;
    }
  });
  return closers;
}

/** The prompt that starts an example on this line, even one with too many `>`. */
export function primaryPrompt({ strict }: Grammar, line: Line): string | undefined {
  if (!startsWith(line, '>>>')) return undefined;
  if (line.text[line.indent + 3] !== '>') return '>>>';
  const [, prompt, rest] = /^\s*(>+)(.*)/.exec(line.text)!;
  return rest!.trim() === '' || (prompt!.length > 4 && !strict) ? undefined : prompt;
}

const namesIn = (code: string): string[] => code.match(/[A-Za-z_$][\w$]*/g) ?? [];
const binding = /^(?:import|from|def|class|const|let|var)\s|^[\w$, .]+=(?!=)/;

function shortPromptCode({ syntax }: Grammar, line: Line): string | undefined {
  if (!/^\s*>> *[^>\s]/.test(line.text)) return undefined;
  const code = codeOfLine(withPrompt(line, '>>'));
  return syntax.check(code) ? undefined : code;
}

/** Whether a `>>` line under `source` is a mistyped prompt. It is output unless that would make the example fail. */
function interruptsOutput(grammar: Grammar, line: Line, source: readonly SourceLine[]): boolean {
  if (line.indent !== source[0]!.indent || !startsWith(line, '>>')) return false;
  const before = codeOf(source);
  // Authors put `>>` lines under an empty prompt to have them highlighted and not run.
  if (before.trim() === '') return false;
  const code = /print|console|write|>>/.test(before) ? undefined : shortPromptCode(grammar, line);
  if (code === undefined) return false;
  const names = namesIn(before);
  const related = namesIn(code).some((name) => names.includes(name));
  if (binding.test(before)) return related || !before.includes('(') || /[(=]/.test(code);
  return (names.length === 0 && !/['"]/.test(before)) || (related && /[(=[]/.test(code));
}

/** Whether a `>>` line in prose is a mistyped prompt: it binds a name that the prompt under it would lack. */
export function opensWithShortPrompt(grammar: Grammar, index: number): boolean {
  const line = grammar.lines[index]!;
  const next = grammar.lines[index + 1];
  if (!startsWith(line, '>>') || next?.indent !== line.indent || !startsWith(next, '>>>')) return false;
  const code = shortPromptCode(grammar, line);
  if (code === undefined || !binding.test(code)) return false;
  const used = namesIn(next.text);
  return namesIn(code.replace(/=.*/, '')).some((name) => used.includes(name) && !binding.test(`${name} `));
}

/** Reads the output under `source`, from line `from` on. `short` tells that a mistyped `>>` ended it. */
export function readOutput(
  grammar: Grammar,
  source: readonly SourceLine[],
  from: number,
): PlacedEntry & { short: boolean } {
  const { lines, closers } = grammar;
  let next = from;
  let short = false;
  for (let line; (line = lines[next]) && !isBlank(line); next++) {
    short = interruptsOutput(grammar, line, source) && !startsWith(line, '>>>');
    if (short || closers.has(next) || primaryPrompt(grammar, line) || isDisableComment(line)) break;
  }
  return { source, output: lines.slice(from, next), next, short };
}

/** The line at `index` with the `...` lines under it. */
export function readSource({ lines }: Grammar, index: number, prompt: string): SourceLine[] {
  const source = [withPrompt(lines[index]!, prompt)];
  for (let line; (line = lines[index + source.length]) && startsWith(line, '...');)
    source.push(withPrompt(line, '...'));
  return source;
}
