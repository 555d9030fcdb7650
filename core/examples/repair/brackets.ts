import { bracketSurplus, closerOf, firstMisaligned, openBefore, type Lexeme } from '../../languages/lexemes.js';
import { lineAround } from '../../text/split.js';
import { gap } from '../sketches/placeholders.js';
import { insertAfter, remove, replace, type Change, type Scene } from './change.js';

const isBracket = ({ kind, text }: Lexeme): boolean => text.length === 1 && (kind === 'open' || kind === 'close');

/** Closes brackets after the lexeme before `index`. One that ends its line is closed on a line of its own. */
function closing({ code, lexemes }: Scene, index: number, openers: readonly Lexeme[]): Change {
  const last = lexemes[index - 1]!;
  let indent = last.indent;
  const closers = openers.map((opener) => {
    if (opener.indent >= indent || !(lexemes[index]?.leads ?? true)) return closerOf(opener.text);
    const { start } = lineAround(code, opener.start);
    indent = opener.indent;
    return `\n${code.slice(start, start + indent)}${closerOf(opener.text)}`;
  });
  const change = insertAfter(last, closers.join('').replace(/\s/g, ''));
  return { ...change, edits: [{ ...change.edits[0]!, text: closers.join('') }], cost: openers.length };
}

/** Whether code starts or stops in the middle of a program, as its indentation, its last token or its omissions show. */
export function isExcerpt({ code, lexemes, at }: Scene): boolean {
  const [first, last, stop] = [lexemes[0]!, lexemes.at(-1)!, lexemes[at]];
  if (stop)
    return stop.kind === 'close' && stop.depth === 0 && stop.leads && (stop === first || stop.indent < first.indent);
  const levels = new Set(openBefore(lexemes, at).map(({ indent }) => indent));
  const endsOpen = last.kind === 'open' || (last.kind === 'mark' && last.text !== ';' && last.text !== '>');
  const isAbridged = code.includes(gap) && [...levels].some((indent) => indent < last.indent);
  return firstMisaligned(lexemes) < 0 && (endsOpen || levels.size > 1 || isAbridged);
}

/**
 * Changes that bring brackets that do not pair nearer to doing so. The `near` ones are where the indentation or the
 * parser points, and the others are anywhere else, from the error backwards.
 */
export function* bracketChanges(scene: Scene, near: boolean): Generator<Change> {
  const { lexemes, at } = scene;
  const surplus = bracketSurplus(lexemes);
  const lacking = [...'([{'].flatMap((opener, kind) =>
    surplus[kind] ? (surplus[kind] > 0 ? closerOf(opener) : opener) : [],
  );
  if (lacking.length === 0) return;
  const isSpare = (lexeme: Lexeme): boolean =>
    isBracket(lexeme) &&
    lacking.includes(lexeme.kind === 'open' ? closerOf(lexeme.text) : '([{'[')]}'.indexOf(lexeme.text)]!);
  const spaced = (bracket: string): string => (bracket === '{' ? ' {' : bracket);

  if (near) {
    const misaligned = firstMisaligned(lexemes);
    for (const index of misaligned > 0 && misaligned < at ? [misaligned, at] : [at]) {
      const [previous, lexeme] = [lexemes[index - 1], lexemes[index]];
      const open = openBefore(lexemes, index).reverse();
      if (lexeme && isSpare(lexeme) && lexeme.kind === 'close' && open[0] && isSpare(open[0]))
        yield replace(lexeme, closerOf(open[0].text));
      for (let count = 1; count <= Math.min(open.length, 9) && isSpare(open[count - 1]!); count++)
        yield closing(scene, index, open.slice(0, count));
      // A closer on a line of its own has lost its opener if the lines above it are indented for one.
      const head =
        lexeme?.leads && previous && previous.indent > lexeme.indent
          ? lexemes.findLastIndex((each, i) => i < index && each.indent <= lexeme.indent)
          : -1;
      if (head >= 0) for (const bracket of lacking) yield insertAfter(lexemes[head]!, spaced(bracket));
      if (
        previous &&
        previous.kind === 'close' &&
        previous.leads &&
        isSpare(previous) &&
        previous.indent === lexeme?.indent
      )
        yield remove(previous);
      if (lexeme && isSpare(lexeme)) yield remove(lexeme);
    }
    return;
  }
  const order = [...lexemes.slice(0, at + 2).reverse(), ...lexemes.slice(at + 2)];
  for (const lexeme of order.slice(0, 6)) {
    if (isSpare(lexeme)) yield remove(lexeme);
    for (const bracket of lacking) yield insertAfter(lexeme, spaced(bracket));
    if (isBracket(lexeme) || /^[,:;.]$/.test(lexeme.text))
      for (const bracket of lacking) yield replace(lexeme, bracket);
    if (isSpare(lexeme)) for (const text of ['name', '.', ',', ':', '=']) yield replace(lexeme, text);
  }
  for (const lexeme of order.slice(6).filter(isSpare).slice(0, 20)) {
    yield remove(lexeme);
    if (lacking.length > 1) for (const bracket of lacking) yield replace(lexeme, bracket);
  }
  for (const lexeme of order.slice(6)) for (const bracket of lacking) yield insertAfter(lexeme, spaced(bracket));
}
