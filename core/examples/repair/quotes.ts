import type { Lexeme } from '../../languages/lexemes.js';
import { lineAround } from '../../text/split.js';
import { insertAfter, insertBefore, remove, replace, type Change, type Scene } from './change.js';

/** A word processor's quotes, all of which count as one edit. */
export function* curlyQuotes({ lexemes, at }: Scene): Generator<Change, void> {
  const edits = lexemes
    .filter(({ text }) => /^[‘’“”]$/.test(text))
    .map(({ start, end, text }) => ({ start, end, text: '‘’'.includes(text) ? "'" : '"' }));
  if (edits.some(({ start }) => start === lexemes[at]?.start))
    yield { edits, fault: 'A string needs straight quotes', title: 'Straighten the quotes' };
}

/** Changes on the line of a string that is never closed. The quote at fault may be any on that line. */
export function* quoteChanges({ code }: Scene, string: Lexeme): Generator<Change, void> {
  const mark = /"""|'''|['"`]/.exec(string.text)?.[0];
  if (!mark) return;
  if (mark.length === 3) {
    yield insertAfter({ text: string.text.trimEnd(), end: code.trimEnd().length }, `\n${mark}`);
    return;
  }
  const { start, end } = lineAround(code, string.start);
  const line = code.slice(start, end);
  const found = (pattern: RegExp): { start: number; end: number; text: string }[] =>
    [...line.matchAll(pattern)].map(({ 0: text, index }) => ({
      start: start + index,
      end: start + index + text.length,
      text,
    }));
  const quotes = found(/['"`’”‘“]/g);
  const words = found(/[^\s,;:()[\]{}=]+/g);

  for (const other of quotes.toReversed()) if (other.text !== mark) yield replace(other, mark);
  for (const apostrophe of found(/(?<=\p{L})'(?=\p{L})/gu)) yield replace(apostrophe, "\\'");
  // A quote that follows a word has lost the one in front.
  const isCloser = /[^\s,:([{=]/.test(code[string.start - 1] ?? ' ') && /^.(?:[\s,;)\]}]|$)/.test(string.text);
  const openers = words.filter((word) => word.start < string.start).map((word) => insertBefore(word, mark));
  if (isCloser) yield* openers.toReversed();
  const ends = words.filter((word) =>
    /^(?:[,;)\]}:]|$| \/\/| #)/.test(code.slice(word.end, Math.min(end, word.end + 3))),
  );
  for (const word of ends.toReversed())
    if (word.text !== mark && !word.text.endsWith(mark)) yield insertAfter(word, mark);
  for (const other of found(/[,)\]}]/g).filter((each) => each.start > string.start)) yield replace(other, mark);
  for (const other of quotes) yield remove(other);
  for (const word of words) yield insertAfter(word, mark);
  if (!isCloser) yield* openers;
  for (const other of quotes) for (const text of ['name', ...'.,:=()[]{}']) yield replace(other, text);
}
