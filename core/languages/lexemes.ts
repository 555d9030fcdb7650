import type { Span } from '../text/span.js';

/** A token of code that need not parse, in terms that all our languages share. */
export interface Lexeme extends Span {
  readonly text: string;
  /** `unclosed` is a string that lacks its last quote, and `mark` is any other punctuation. */
  readonly kind: 'word' | 'literal' | 'unclosed' | 'comment' | 'open' | 'close' | 'mark';
  /** Whether it is the first on its line. */
  readonly leads: boolean;
  /** The indentation of its line. */
  readonly indent: number;
  /** The brackets that are open before it. */
  readonly depth: number;
}

/** Places the consecutive pieces of some code. White space has no kind, and is left out. */
export function placeLexemes(pieces: Iterable<readonly [text: string, kind: Lexeme['kind'] | undefined]>): Lexeme[] {
  const lexemes: Lexeme[] = [];
  let [start, lineStart, indent, depth, leads] = [0, 0, 0, 0, true];
  for (const [text, kind] of pieces) {
    if (kind) {
      if (leads) indent = start - lineStart;
      lexemes.push({ text, kind, start, end: start + text.length, leads, indent, depth });
      leads = false;
      if (kind === 'open') depth++;
      else if (kind === 'close' && depth > 0) depth--;
    } else if (text.includes('\n')) [leads, lineStart] = [true, start + text.lastIndexOf('\n') + 1];
    start += text.length;
  }
  return lexemes;
}

export const closerOf = (opener: string): string => ')]}'['([{'.indexOf(opener.at(-1)!)]!;

/** For `()`, `[]` and `{}`, how many more are opened than closed. */
export function bracketSurplus(lexemes: readonly Lexeme[]): number[] {
  const surplus = [0, 0, 0];
  for (const { kind, text } of lexemes) {
    if (kind === 'open') surplus['([{'.indexOf(text.at(-1)!)]!++;
    else if (kind === 'close') surplus[')]}'.indexOf(text[0]!)]!--;
  }
  return surplus;
}

/** The brackets that are open before the lexeme at `index`, outermost first. */
export function openBefore(lexemes: readonly Lexeme[], index: number): Lexeme[] {
  const open: Lexeme[] = [];
  for (const lexeme of lexemes.slice(0, index)) {
    if (lexeme.kind === 'open') open.push(lexeme);
    else if (lexeme.kind === 'close') open.pop();
  }
  return open;
}

/**
 * The index of the first lexeme whose indentation contradicts the brackets, or -1. A parser notices a lost bracket only
 * where it runs out of readings, which may be many lines further down.
 */
export function firstMisaligned(lexemes: readonly Lexeme[]): number {
  const open: Lexeme[] = [];
  return lexemes.findIndex((lexeme) => {
    const { kind, leads, indent } = lexeme;
    const top = open.at(-1);
    if (kind === 'open') open.push(lexeme);
    else if (kind === 'close') open.pop();
    return leads && top !== undefined && (kind === 'close' ? indent !== top.indent : indent <= top.indent);
  });
}
