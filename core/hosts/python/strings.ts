import { endOfString, quotesAt } from '../../languages/python/lexical.js';
import { namedCharacter } from '../../languages/python/ruff.js';
import { TextBuilder, type MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import { docText, replaceMapped } from '../../text/split.js';

/** One `str` literal. Its span holds the prefix and the quotes. */
export interface Literal extends Span {
  readonly raw: boolean;
  readonly quotes: string;
  readonly body: Span;
}

const gap = /(?:\s|#.*|\\(?=[\r\n]))*/y;

/** The offset of the next token. */
export function skipGap(text: string, at: number): number {
  gap.lastIndex = at;
  gap.test(text);
  return gap.lastIndex;
}

function literalAt(text: string, start: number): Literal | undefined {
  const quote = 'rRuU'.includes(text[start] ?? ' ') ? start + 1 : start;
  if (text[quote] !== '"' && text[quote] !== "'") return undefined;
  const quotes = quotesAt(text, quote);
  const { end, closed } = endOfString(text, quote);
  const body = { start: quote + quotes.length, end: closed ? end - quotes.length : end };
  return { start, end, raw: text[start] === 'r' || text[start] === 'R', quotes, body };
}

/** The adjacent literals that make one string at `start`, perhaps in parentheses, and the offset after them. */
export function stringAt(text: string, start: number, limit: number): { literals: Literal[]; end: number } | undefined {
  let at = start;
  let parentheses = 0;
  for (; text[at] === '('; parentheses++) at = skipGap(text, at + 1);
  const literals: Literal[] = [];
  let end = at;
  for (let literal; at < limit && (literal = literalAt(text, at)); at = skipGap(text, end)) {
    literals.push(literal);
    end = literal.end;
  }
  for (; parentheses > 0 && text[at] === ')'; parentheses--) at = skipGap(text, (end = at + 1));
  return literals.length > 0 && parentheses === 0 ? { literals, end } : undefined;
}

/** The backslash escapes that Python decodes. It leaves any other backslash as it is. */
export const escapes =
  /\\(?:\r\n|[\r\n\\'"abfnrtv]|[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[\w -]+\})/g;

const controls: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\n': '' };

function decodeEscape(escape: string): string {
  const letter = escape[1]!;
  if (letter === 'N') return namedCharacter(escape.slice(3, -1)) ?? escape;
  if (letter >= '0' && letter <= '7') return String.fromCharCode(parseInt(escape.slice(1), 8));
  if (!'xuU'.includes(letter)) return controls[letter] ?? letter;
  const codePoint = parseInt(escape.slice(2), 16);
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : escape;
}

/** The value of a string, as Python decodes it. */
export function decodeString(text: string, literals: readonly Literal[]): MappedText {
  const parts = literals.map(({ body, raw }) => {
    const written = docText(text, body.start, body.end);
    return raw || !written.text.includes('\\')
      ? written
      : replaceMapped(written, escapes, ([escape]) => decodeEscape(escape));
  });
  if (parts.length === 1) return parts[0]!;
  return parts.reduce((builder, part) => builder.copy(part), new TextBuilder()).build(literals[0]!.body.start);
}
