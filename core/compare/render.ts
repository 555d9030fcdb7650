import { inspect, types } from 'node:util';
import type { Expectation } from './expectation.js';
import { isPlainObject } from './values.js';
import { attempt } from '../attempt.js';

/** The width beyond which a value goes over several lines, unless the text that it replaces was wider. */
const usualWidth = 72;
const whole = { depth: 32, maxArrayLength: 10_000, maxStringLength: 1_000_000 };

/** What Node prints for a value, without the stacks of errors, which differ from one machine to the next. */
export function inspected(value: unknown, options: Parameters<typeof inspect>[1] & object = whole): string {
  const text = attempt(() => inspect(value, options)) ?? '[a value that cannot be shown]';
  return text.replace(/\n +(?:at |\.\.\. \d+ lines? matching ).*?((?:,| \{)?)$/gm, '$1');
}

interface Style {
  readonly quote: string;
  readonly quotedKeys: boolean;
  readonly comma: string;
  readonly colon: string;
  readonly inBraces: string;
  readonly inBrackets: string;
  readonly constructors: boolean;
  readonly width: number;
  /** The indentation of the items, if the text had each on a line of its own. */
  readonly indent: string | undefined;
  readonly trailingComma: string;
}

function styleOf({ text, quote, kind }: Expectation): Style {
  const bare = text.replace(/(['"])(?:\\.|(?!\1)[^\\])*\1/g, "''");
  return {
    quote,
    quotedKeys: /[{,]\s*(['"])[A-Za-z_$][\w$]*\1\s*:/.test(text),
    comma: /,\S/.test(bare) && !/,\s/.test(bare) ? ',' : ', ',
    colon: /:\S/.test(bare) && !/:\s/.test(bare) ? ':' : ': ',
    inBraces: /\{[^\s}]/.test(bare) ? '' : ' ',
    inBrackets: /\[ /.test(bare) || (kind === 'prompt' && text === '') ? ' ' : '',
    constructors: /\bnew [A-Z]/.test(bare),
    width: text.split('\n').reduce((widest, line) => Math.max(widest, line.length + 8), usualWidth),
    indent: /^[[{]\n([ \t]*)/.exec(text)?.[1],
    trailingComma: /,\n\s*[\]}]/.test(bare) ? ',' : '',
  };
}

/** A value as an example would write it: a literal in the style of the text that it replaces, or as Node prints it. */
export function render(value: unknown, expectation: Expectation): string {
  const style = styleOf(expectation);
  const literal = attempt(() => shapeOf(value, style, { depth: 0, budget: { left: 50_000 } }));
  if (literal !== undefined) return layOut(literal, style, '', style.indent !== undefined);
  const line = inspected(value, { ...whole, breakLength: Infinity, compact: true });
  return line.length <= style.width && !expectation.text.includes('\n') ? line : inspected(value);
}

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
  if (style.constructors && types.isDate(value)) return `new Date(${quoted(value.toISOString(), style.quote)})`;
  if (style.constructors && types.isMap(value)) return list(value, 'new Map([', '])');
  if (style.constructors && types.isSet(value)) return list(value, 'new Set([', '])');
  throw new TypeError('No literal');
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

function quoted(text: string, quote: string): string {
  const body = JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\x7f-\x9f\u2028\u2029\ufeff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return (
    quote +
    (quote === '"' ? body : body.replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)) +
    quote
  );
}
