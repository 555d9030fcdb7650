import type { Node } from 'oxc-parser';
import {
  isAside,
  isConstant,
  isName,
  isValue,
  readWritten,
  remarkOffsets,
  simpleValue,
} from '../examples/claims/written-value.js';
import { nodesOf } from '../languages/javascript/tree.js';
import type { Span } from '../text/span.js';
import { lastDigitOf } from './printed.js';

/** One way to read expected text as a value. */
export interface ExpectedValue {
  /** An expression over `$any`, `$as` and `$date`, as `translate` makes it. */
  readonly code: string;
  /** Where the value stands in the text. An update keeps what is around it. */
  readonly span: Span;
  /** Whether it is part of a phrase, so that it can pass but not fail. */
  readonly remark: boolean;
  /** Whether a remark follows that is set off from it. */
  readonly aside: boolean;
  /** Whether it could as well be text that Node prints, such as `[Object]`, or a word that happens to be a name. */
  readonly doubtful: boolean;
  /** Numbers that hold only to the digits written, each with the size of its last digit. */
  readonly precisions: readonly (readonly [number, number])[];
}

interface Options {
  readonly wildcards: boolean;
  readonly anyExpression: boolean;
  /** Whether fractions hold only to the digits written. */
  readonly rounds: boolean;
}

/** The type of a primitive or a date, before its value. */
const typeWord =
  /^(?:(?:number|bigint) +(?=-?[\d.]|NaN|-?Infinity)|string +(?=['"])|boolean +(?=true|false)|date +(?=\d{4}-|\w{3} \w{3} \d))/i;

/** The readings of `text` as a value. There are none for prose, nor for code that would do something. */
export function expectedValues(text: string, options: Options): ExpectedValue[] {
  if (simpleValue.test(text)) {
    const span = { start: 0, end: text.length };
    return [{ code: text, span, remark: false, aside: false, doubtful: false, precisions: [] }];
  }
  const quoted = /^`([^`]+)`\.?$/.exec(text)?.[1];
  const all = readingsAt(text, { start: typeWord.exec(text)?.[0].length ?? 0, end: text.length }, options);
  if (quoted === undefined) return all;
  // Backticks may be Markdown's, so the string that they make can only pass.
  const inner = readingsAt(text, { start: 1, end: 1 + quoted.length }, options);
  return [...all.map((each) => ({ ...each, remark: true })), ...inner];
}

function readingsAt(text: string, { start, end }: Span, options: Options): ExpectedValue[] {
  const part = text.slice(start, end);
  const whole = readValue(part.replace(/;$|(?<!\.)\.$/, ''), start, '', options);
  // `3 (roughly)` and `Just (3)` look alike, and only a run tells whether the whole is a value.
  if (whole && !/\s\(/.test(part)) return [whole];
  for (const cut of remarkOffsets(part)) {
    const value = readValue(part.slice(0, cut), start, part.slice(cut), { ...options, anyExpression: false });
    // `Just (3)` is not `Just` with a remark.
    if (!value || (/^[A-Z][\w.]*$/.test(value.code) && /^ \((?![a-z]+ [a-z])/.test(part.slice(cut)))) continue;
    return whole ? [whole, value] : [value];
  }
  return whole ? [whole] : [];
}

function readValue(text: string, start: number, remark: string, options: Options): ExpectedValue | undefined {
  const written = readWritten(text, options.wildcards);
  if (!written) return undefined;
  const { code, expression, cutShort, hasComment } = written;
  const isPlain = isValue(expression);
  if (!isPlain && !options.anyExpression) return undefined;
  // The value before the comment is a reading of its own.
  if (hasComment && !options.anyExpression) return undefined;

  const isWord = isName(expression) && !isConstant(expression);
  const aside = remark !== '' && !isWord && isAside(remark);
  const floats = options.rounds ? [...nodesOf(expression)].flatMap(floatOf) : [];
  return {
    code,
    span: { start, end: start + text.length },
    remark: remark !== '' && !aside,
    aside,
    doubtful: !isPlain || isWord || /^0x|\[[A-Z]\w*\]|Symbol\(|\$as\(|\$date\(/.test(code),
    precisions: [...cutShort, ...floats].map((digits) => [Number(digits), lastDigitOf(digits)]),
  };
}

const floatOf = (node: Node): string[] =>
  node.type === 'Literal' && typeof node.value === 'number' && /^[\d_]*(?:\.|e)/i.test(node.raw!)
    ? [node.raw!.replaceAll('_', '')]
    : [];
