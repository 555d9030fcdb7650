import { inspect, types } from 'node:util';
import { anyDate } from '../examples/claims/dates.js';
import { withoutStrings } from '../examples/claims/notation.js';
import { dateLike } from './dates.js';
import { ownText } from './patterns.js';
import { isPlainObject } from './values.js';
import { attempt } from '../attempt.js';

/** The width beyond which a value goes over several lines, unless the text that it replaces was wider. */
const usualWidth = 72;
/** What stood on one line stays on one up to this width. */
const lineWidth = 160;
const whole = { depth: 32, maxArrayLength: 10_000, maxStringLength: 1_000_000 };

/** What Node prints for a value, without the stacks of errors, which differ from one machine to the next. */
export function inspected(value: unknown, options: Parameters<typeof inspect>[1] & object = whole): string {
  const text = attempt(() => inspect(value, options)) ?? '[a value that cannot be shown]';
  return text.replace(/\n +(?:at |\.\.\. \d+ lines? matching ).*?((?:,| \{)?)$/gm, '$1');
}

export interface Style {
  readonly quote: string;
  readonly quotedKeys: boolean;
  readonly comma: string;
  readonly colon: string;
  readonly inBraces: string;
  readonly inBrackets: string;
  readonly constructors: boolean;
  /** Whether a collection is shown with its size, as in `Set(1) { 1 }`. */
  readonly sizes: boolean;
  /** A date of the text, whose notation other dates take. */
  readonly date: string | undefined;
  /** Whether dates are made from their local fields, as in `new Date(2020, 0, 31)`. */
  readonly localDates: boolean;
  readonly width: number;
  /** The indentation of the items, if the text had each on a line of its own. */
  readonly indent: string | undefined;
  readonly trailingComma: string;
}

const datePattern = new RegExp(anyDate);

/** How `text` writes its value. Where it does not tell, a prompt follows Node and a claim follows code. */
export function styleOf(text: string, quote: string, isPrompt: boolean): Style {
  const bare = withoutStrings(text).replace(new RegExp(anyDate, 'g'), '0');
  const lines = text.split('\n');
  return {
    quote,
    quotedKeys: /[{,]\s*(['"])[A-Za-z_$][\w$]*\1\s*:/.test(text),
    comma: /,\S/.test(bare) && !/,\s/.test(bare) ? ',' : ', ',
    colon: /:\S/.test(bare) && !/:\s/.test(bare) ? ':' : ': ',
    inBraces: /\{[^\s}]/.test(bare) ? '' : ' ',
    inBrackets: /\[ /.test(bare) || (isPrompt && text === '') ? ' ' : '',
    constructors: /\bnew [A-Z]/.test(bare),
    sizes: !/(?:Set|Map|Array) ?[[{]/.test(bare),
    date: datePattern.exec(withoutStrings(text))?.[0],
    localDates: /\bDate\(\d+,/.test(bare),
    width: lines.reduce(
      (widest, line) => Math.max(widest, line.length + 8),
      isPrompt || lines.length > 1 ? usualWidth : lineWidth,
    ),
    indent: /^[[{]\n([ \t]*)/.exec(text)?.[1],
    trailingComma: /,\n\s*[\]}]/.test(bare) ? ',' : '',
  };
}

/** A value as an example would write it: a literal in the style of the text that it replaces, or as Node prints it. */
export function render(value: unknown, style: Style, margin = ''): string {
  const literal = attempt(() => shapeOf(value, style, { depth: 0, budget: { left: 50_000 } }));
  if (literal !== undefined) return layOut(literal, style, margin, margin === '' && style.indent !== undefined);
  const line = inspected(value, { ...whole, breakLength: Infinity, compact: true });
  return line.length <= style.width && style.indent === undefined
    ? line
    : inspected(value).replaceAll('\n', `\n${margin}`);
}

/** Whether Node shows nothing of an instance but its class, as it does if all fields are private. */
export const isOpaque = (value: unknown): boolean =>
  typeof value === 'object' &&
  !isPlainObject(value) &&
  /^[\w$]+(?: \[[\w$ ]+\])? \{\}$/.test(inspected(value, { depth: 0 }));

type Shape = string | { open: string; close: string; padding: string; items: [prefix: string, shape: Shape][] };

/** @throws if the value holds something that has no literal, or a cycle */
function shapeOf(value: unknown, style: Style, at: { depth: number; budget: { left: number } }): Shape {
  if (at.depth > whole.depth || --at.budget.left < 0) throw new RangeError('Too large for a literal');
  const inner = (item: unknown): Shape => shapeOf(item, style, { ...at, depth: at.depth + 1 });
  const list = (items: Iterable<unknown>, open = '[', close = ']'): Shape => {
    return { open, close, padding: style.inBrackets, items: Array.from(items, (item) => ['', inner(item)]) };
  };
  if (typeof value === 'string') return quoted(value, style.quote);
  if (value === null || !['object', 'function', 'symbol'].includes(typeof value)) return inspect(value);
  if (types.isRegExp(value)) return String(value);
  if (Array.isArray(value)) return list(value);
  if (isPlainObject(value)) {
    const items = Object.entries(value as object).map(([key, item]): [string, Shape] => {
      const isBare = !style.quotedKeys && /^(?:[A-Za-z_$][\w$]*|0|[1-9]\d{0,8})$/.test(key);
      const name = key === '__proto__' ? `[${quoted(key, style.quote)}]` : isBare ? key : quoted(key, style.quote);
      return [name + style.colon, inner(item)];
    });
    return { open: '{', close: '}', padding: style.inBraces, items };
  }
  if (types.isDate(value)) return dateShape(value, style);
  if (style.constructors && types.isMap(value)) return list(value, 'new Map([', '])');
  if (style.constructors && types.isSet(value)) return list(value, 'new Set([', '])');
  if (types.isMap(value) || types.isSet(value)) {
    const open = `${value.constructor.name}${style.sizes ? `(${value.size})` : ''} {`;
    const items = [...value.entries()].map(([key, item]): [string, Shape] => [
      types.isMap(value) ? `${flat(inner(key), style)} => ` : '',
      inner(item),
    ]);
    return { open, close: '}', padding: style.inBraces, items };
  }
  if (types.isTypedArray(value) && !style.sizes) return list(value, `${value.constructor.name} [`);
  const text = isOpaque(value) ? ownText(value) : undefined;
  if (text) return quoted(text, style.quote);
  throw new TypeError('No literal');
}

function dateShape(date: Date, { date: model, localDates, constructors, quote, comma }: Style): string {
  if (model !== undefined) return dateLike(model, date);
  if (!localDates) return constructors ? `new Date(${quoted(date.toISOString(), quote)})` : date.toISOString();
  const time = [date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds()];
  const fields = [
    date.getFullYear(),
    date.getMonth(),
    date.getDate(),
    ...time.slice(0, time.findLastIndex(Boolean) + 1),
  ];
  return `new Date(${fields.join(comma)})`;
}

function layOut(shape: Shape, style: Style, margin: string, mustBreak = false): string {
  const line = flat(shape, style);
  if (typeof shape === 'string' || shape.items.length === 0) return line;
  if (!mustBreak && margin.length + line.length <= style.width) return line;
  const deeper = margin + (style.indent || '  ');
  const items = shape.items.map(([prefix, item]) => deeper + prefix + layOut(item, style, deeper));
  return `${shape.open}\n${items.join(',\n')}${style.trailingComma}\n${margin}${shape.close}`;
}

function flat(shape: Shape, style: Style): string {
  if (typeof shape === 'string') return shape;
  const items = shape.items.map(([prefix, item]) => prefix + flat(item, style)).join(style.comma);
  return shape.open + (items && shape.padding + items + shape.padding) + shape.close;
}

export function quoted(text: string, quote: string): string {
  const body = JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\x7f-\x9f\u2028\u2029\ufeff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return (
    quote +
    (quote === '"' ? body : body.replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)) +
    quote
  );
}
