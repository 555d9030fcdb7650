// An update changes only the parts of a value that are stale, so wildcards, names, comments and layout stay.
import { types } from 'node:util';
import { readDate } from '../examples/claims/dates.js';
import { stringPattern } from '../examples/claims/notation.js';
import { dateLike } from './dates.js';
import { anything, ownText, Shown, typeNamesOf, WrittenDate } from './patterns.js';
import { quoted, render, type Style } from './render.js';
import { isPlainObject, itemsOf, matchesValue, type Leniency } from './values.js';

interface Item {
  /** The white space and comments before it. */
  readonly lead: string;
  readonly text: string;
}

/** The text of an array or object, cut at its commas. */
interface Outline {
  readonly open: string;
  readonly items: readonly Item[];
  /** From the end of the last item. */
  readonly close: string;
}

const comment = String.raw`\/\/.*|\/\*[^]*?\*\/`;
const tokens = new RegExp(String.raw`${comment}|${stringPattern}|[^\s]`, 'g');
const isComment = (token: string): boolean => /^\/[/*]/.test(token);
const gap = /^(?:\.{3}(?: \d+ more items?)?|…)$/;
const keyed = new RegExp(String.raw`^(${stringPattern}|[\w$]+)\s*:\s*`);

function outlineOf(text: string): Outline | undefined {
  const open = /^(?:[A-Z][\w$.]* ?)?[[{]/.exec(text)?.[0];
  if (open === undefined) return undefined;
  const items: Item[] = [];
  let [depth, from, start, end] = [0, open.length, -1, open.length];
  for (const { 0: token, index } of text.matchAll(tokens)) {
    if (index < open.length || isComment(token)) continue;
    if (depth === 0 && /^[,\]}]$/.test(token)) {
      if (start >= 0) items.push({ lead: text.slice(from, start), text: text.slice(start, end) });
      if (token !== ',') return index === text.length - 1 ? { open, items, close: text.slice(end) } : undefined;
      [from, start] = [index + 1, -1];
      continue;
    }
    if (/^[[({]$/.test(token)) depth++;
    else if (/^[\])}]$/.test(token)) depth--;
    if (start < 0) start = index;
    end = index + token.length;
  }
  return undefined;
}

/** `text`, which evaluates to `expected`, changed as little as it takes to match `actual`. */
export function revise(text: string, expected: unknown, actual: unknown, style: Style, leniency: Leniency): string {
  const holds = (want: unknown, got: unknown): boolean => matchesValue(want, got, leniency);

  function value(written: string, want: unknown, got: unknown, margin: string): string {
    if (holds(want, got)) return written;
    const [, call, argument] = (want instanceof Shown && /^(\w+\()(\[[^]*\])\)$/.exec(written)) || [];
    const isKind = want instanceof Shown && Object(got) === got && typeNamesOf(got as object).includes(want.name);
    const contents = isKind ? want.contents : want;
    const outline = outlineOf(argument ?? written);
    const list = isKind && !types.isMap(got) && !types.isSet(got) ? itemsOf(got) : Array.isArray(got) && got;
    const items =
      !outline || outline.items.length === 0
        ? undefined
        : Array.isArray(contents) && list
          ? listItems(outline.items, contents, list, margin)
          : isPlainObject(contents) && (isKind || isPlainObject(got))
            ? recordItems(
                outline.items,
                contents as Record<PropertyKey, unknown>,
                got as Record<string, unknown>,
                margin,
              )
            : undefined;
    if (!outline || !items?.length) return leaf(written, want, got, margin);
    const revised = outline.open + items.map(({ lead, text: item }) => lead + item).join(',') + outline.close;
    return call ? `${call}${revised})` : revised;
  }

  const marginOf = (lead: string, margin: string): string => /\n([ \t]*)$/.exec(lead)?.[1] ?? margin;

  /** The space before an item that is added or moved to `index`. */
  function leadAt(items: readonly Item[], index: number): string {
    const { lead } = items[Math.min(index, items.length - 1)]!;
    if (lead.includes('\n')) return lead.slice(lead.lastIndexOf('\n'));
    return index > 0 && items.length === 1 ? style.comma.slice(1) : /^\s*/.exec(lead)![0];
  }

  /** Items at their new places. One that stays first, or stays further on, keeps its comments. */
  const placed = (items: readonly Item[], next: readonly (readonly [from: number, text: string])[]): Item[] =>
    next.map(([from, item], index) => ({
      lead: from >= 0 && (from === 0) === (index === 0) ? items[from]!.lead : leadAt(items, index),
      text: item,
    }));

  function listItems(items: readonly Item[], want: unknown[], got: unknown[], margin: string): Item[] | undefined {
    if (items.length !== want.length) return undefined;
    const inner = marginOf(items[0]!.lead, margin);
    const kept = (from: number, item: unknown): [number, string] => [
      from,
      value(items[from]!.text, want[from], item, inner),
    ];
    const [firstGap, lastGap] = [want.indexOf(anything), want.lastIndexOf(anything)];
    let [head, tail] = [firstGap, want.length - 1 - lastGap];
    if (firstGap < 0 || head + tail > got.length) {
      if (firstGap >= 0) return undefined;
      const shared = Math.min(want.length, got.length);
      for (tail = 0; tail < shared && holds(want.at(-1 - tail), got.at(-1 - tail));) tail++;
      head = shared - tail;
    }
    const middle: [number, string][] =
      firstGap >= 0
        ? [[firstGap, items[firstGap]!.text]]
        : got.slice(head, got.length - tail).map((item) => [-1, render(item, innerStyle, inner)]);
    return placed(items, [
      ...got.slice(0, head).map((item, index) => kept(index, item)),
      ...middle,
      ...got.slice(got.length - tail).map((item, index) => kept(want.length - tail + index, item)),
    ]);
  }

  function recordItems(
    items: readonly Item[],
    want: Record<PropertyKey, unknown>,
    got: Record<string, unknown>,
    margin: string,
  ): Item[] | undefined {
    const inner = marginOf(items[0]!.lead, margin);
    const next: [number, string][] = [];
    for (const [index, { text: item }] of items.entries()) {
      const [prefix = '', written = item] = keyed.exec(item) ?? [];
      const key = written.replace(/^['"]|['"]$/g, '');
      if (gap.test(item)) next.push([index, item]);
      else if (!Object.hasOwn(want, key)) return undefined;
      else if (key in got) {
        const revised = value(item.slice(prefix.length), want[key], got[key], inner);
        next.push([index, prefix === '' && revised !== item ? key + style.colon + revised : prefix + revised]);
      }
    }
    const added = anything in want ? [] : Object.keys(got).filter((key) => !Object.hasOwn(want, key));
    for (const key of added) {
      const name = style.quotedKeys || !/^[A-Za-z_$][\w$]*$/.test(key) ? quoted(key, style.quote) : key;
      next.push([-1, name + style.colon + render(got[key], innerStyle, inner)]);
    }
    return placed(items, next);
  }

  function leaf(written: string, want: unknown, got: unknown, margin: string): string {
    if (want instanceof WrittenDate && types.isDate(got)) return dateLike(want.text, got);
    if (want instanceof WrittenDate && typeof got === 'string' && written === text) return got;
    const isDate = typeof want === 'string' && types.isDate(got) && readDate(want);
    const own = isDate ? dateLike(want, got) : ownText(got);
    const string = typeof got === 'string' ? got : typeof want === 'string' ? own : undefined;
    if (typeof want === 'string' && string !== undefined)
      return quoted(abridged(want, string), /^["']/.exec(written)?.[0] ?? style.quote);
    if (typeof want === 'number' && own !== undefined && /^-?[\d.]+$/.test(own)) return own;
    const [, digits, dots = ''] = /^-?\d*\.(\d+)(\.{3}|…)?$/.exec(written) ?? [];
    if (
      digits &&
      typeof got === 'number' &&
      !Number.isInteger(got) &&
      leniency.precisions.has(Math.abs(want as number))
    ) {
      const [, cut, rest] = new RegExp(String.raw`^(-?\d+\.\d{1,${digits.length}})(\d*)$`).exec(String(got)) ?? [];
      if (cut) return !rest ? cut : dots ? cut + dots : got.toFixed(digits.length);
    }
    const isTop = written === text;
    const rendered = render(got, isTop ? style : innerStyle, margin);
    return want instanceof Shown && want.name === 'Array' && Array.isArray(got) ? `Array ${rendered}` : rendered;
  }

  /** As much of the start and the end of `got` as `want` shows around its `...`. */
  function abridged(want: string, got: string): string {
    const parts = leniency.wildcards ? want.split(/(\.{3}|…)/) : [];
    const [head = '', dots, tail] = [parts[0], parts[1], parts.at(-1)!];
    if (dots === undefined || head.length + tail.length + dots.length >= got.length) return got;
    const cut = got.slice(0, head.length) + dots + got.slice(got.length - tail.length);
    return /\p{Surrogate}/u.test(cut) ? got : cut;
  }

  const innerStyle = { ...style, indent: undefined };
  return value(text, expected, actual, '');
}
