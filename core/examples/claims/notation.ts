// Authors write values as Node and browsers print them. This turns that notation into an expression.
import { anyDate } from './dates.js';

export const stringPattern = String.raw`'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|` + '`(?:\\\\.|[^`\\\\])*`';
const strings = new RegExp(stringPattern, 'g');

/** Text with each of its strings emptied. */
export const withoutStrings = (text: string): string => text.replace(strings, "''");

const tokens = new RegExp(
  [
    String.raw`(?<kept>${stringPattern}|\/\/.*|\/\*[^]*?\*\/|(?<=^|[\s[,:(])\/(?:\\.|[^\\/\s])+\/)`,
    `(?<date>${anyDate})`,
    String.raw`(?<digits>(?<!\d)\d+\.\d+)(?:\.{3}|…)`,
    String.raw`(?<gap>\.{3} \d+ more items?|\.{3}(?![\w$[({])|…)`,
    String.raw`(?<![\w$.]|new )(?<collection>Set|Map|(?:[A-Z]\w+\d)?Array|Uint8ClampedArray)\((?:(?=\[)|(?<count>\d+)\)(?! ?[[{]))`,
    String.raw`(?<![\w$.])(?<name>[A-Z][\w$.]*)(?:\((?<size>\d+)\) ?[[{]| ?\{| \[|(?<=Array)\[)`,
    String.raw`=>|[[\](){}:]`,
  ].join('|'),
  'g',
);

/** A bracket that is open. What a pair of braces holds is known only at its end, so its pieces are written then. */
interface Frame {
  readonly at: number;
  readonly bracket: string;
  readonly name: string | undefined;
  readonly size: string | undefined;
  readonly gaps: number[];
  hasKeys: boolean;
  hasItems: boolean;
}

export interface Translation {
  /**
   * `$any` stands for each `...`, `$date(text)` for a date, and `$as(name, size, contents)` for `Name {…}` and
   * `Name […]`. Among such contents, `$as` itself stands for the `=>` between a key and its value.
   */
  readonly code: string;
  /** The numbers that ended in `...`. */
  readonly cutShort: readonly string[];
}

/**
 * @example
 * translate('Set {1, 2}', false).code // => '$as("Set", undefined, [1, 2])'
 * translate('[1, ...]', true).code // => '[1, $any]'
 */
export function translate(text: string, wildcards: boolean): Translation {
  const pieces: string[] = [];
  const cutShort: string[] = [];
  const open: Frame[] = [];
  let position = 0;

  function close({ at, bracket, name, size, gaps, hasKeys, hasItems }: Frame, closer: string): string {
    const isRecord = bracket === '{' && (!name || hasKeys || (!hasItems && !/(?:Set|Map)$/.test(name)));
    if (isRecord) for (const gap of gaps) pieces[gap] = pieces[gap]!.replace('$any', () => '[$any]: $any');
    if (!name) return closer;
    pieces[at] = `$as(${JSON.stringify(name)}, ${size}, ${isRecord ? '{' : '['}`;
    return isRecord ? '})' : '])';
  }

  function piece({ 0: token, index, groups }: RegExpExecArray): string {
    const { kept, date, digits, gap, collection, count, name, size } = groups!;
    const frame = open.at(-1);
    if (kept || ((digits ?? gap) && !wildcards)) return token;
    if (date) return `$date(${JSON.stringify(date)})`;
    if (digits) return cutShort[cutShort.push(digits) - 1]!;
    // `Uint8Array(20)` gives only the size, and `Uint8Array([1])` the items.
    if (count) return `$as("${collection}", ${count}, [$any])`;
    if (collection) {
      open.push({ at: 0, bracket: '(', name: undefined, size, gaps: [], hasKeys: false, hasItems: false });
      return `$as("${collection}", undefined, `;
    }
    if (gap) {
      const before = /(?:=>|\S)(?=\s*$)/.exec(text.slice(Math.max(0, index - 200), index))?.[0] ?? '(';
      if (before !== ':') frame?.gaps.push(pieces.length);
      return !frame || /^(?:[[({,:]|=>)$/.test(before) ? '$any' : ',$any';
    }
    if (name ?? '[({'.includes(token)) {
      open.push({ at: pieces.length, bracket: token.at(-1)!, name, size, gaps: [], hasKeys: false, hasItems: false });
    } else if (!frame) return token;
    else if (token === ':') frame.hasKeys = true;
    else if (token === '=>') return frame.name ? ', $as,' : token;
    else return close(open.pop()!, token);
    return token;
  }

  for (const match of text.matchAll(tokens)) {
    const between = text.slice(position, match.index);
    const isItem = /[^\s,]/.test(between) || !(match.groups!.gap ?? ')]}'.includes(match[0]));
    if (isItem && open.length > 0) open.at(-1)!.hasItems = true;
    pieces.push(between);
    pieces.push(piece(match));
    position = match.index + match[0].length;
  }
  return { code: pieces.join('') + text.slice(position), cutShort };
}

/** How many more brackets a line opens than it closes. */
export function openBrackets(line: string): number {
  const bare = withoutStrings(line).replace(/\/(?:\\.|[^\\/ ])+\//g, '');
  return bare.replace(/[^[({]/g, '').length - bare.replace(/[^\])}]/g, '').length;
}
