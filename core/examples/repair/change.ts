import type { PartGrammar } from '../../languages/grammar.js';
import type { Lexeme } from '../../languages/lexemes.js';
import type { Edit } from '../../text/edits.js';

/** One guess at what the author meant. Its offsets count in the code. */
export interface Change {
  readonly edits: readonly Edit[];
  /** What is wrong, as a sentence. */
  readonly fault: string;
  /** What to do about it. */
  readonly title: string;
  /** How many of the allowed edits it takes, if not one. */
  readonly cost?: number;
  /** Whether it is right even if its line needs another. */
  readonly isSure?: boolean;
}

/** Where the parser stopped. */
export interface Scene {
  readonly code: string;
  readonly grammar: PartGrammar;
  /** Without comments. */
  readonly lexemes: readonly Lexeme[];
  /** The index of the first lexeme of the error, which is past the last one at the end of the code. */
  readonly at: number;
  /** The index of the first lexeme after the error. */
  readonly beyond: number;
}

const names: Record<string, string> = { ',': 'a comma', ':': 'a colon', ';': 'a semicolon', name: 'a name or a value' };

/** Code in a message: the end of its last line. */
export function quote(text: string): string {
  const characters = [
    ...text
      .slice(text.lastIndexOf('\n') + 1)
      .trim()
      .slice(-60),
  ];
  const shown = characters.length > 30 ? `…${characters.slice(-29).join('')}` : characters.join('');
  return shown.includes('`') ? `\`\` ${shown} \`\`` : `\`${shown}\``;
}

const nameOf = (text: string): string => names[text.trim()] ?? quote(text);
const capitalised = (text: string): string => text[0]!.toUpperCase() + text.slice(1);

export const insertAfter = ({ end, text: before }: Pick<Lexeme, 'end' | 'text'>, text: string): Change => ({
  edits: [{ start: end, end, text }],
  fault: `${capitalised(nameOf(text))} is missing after ${quote(before)}`,
  title: `Insert ${quote(text)}`,
});

export const insertBefore = ({ start, text: after }: Pick<Lexeme, 'start' | 'text'>, text: string): Change => ({
  edits: [{ start, end: start, text }],
  fault: `${capitalised(nameOf(text))} is missing before ${quote(after)}`,
  title: `Insert ${quote(text)}`,
});

export const replace = (
  { start, end, text: written }: Pick<Lexeme, 'start' | 'end' | 'text'>,
  text: string,
): Change => ({
  edits: [{ start, end, text }],
  fault: `${quote(written)} should be ${nameOf(text)}`,
  title: `Write ${quote(text)}`,
});

export const remove = ({ start, end, text }: Pick<Lexeme, 'start' | 'end' | 'text'>): Change => ({
  edits: [{ start, end, text: '' }],
  fault: `There is one ${quote(text)} too many`,
  title: `Remove ${quote(text)}`,
});
