// Results that no marker announces: a comment that is nothing but a value, and a value that is not even in a comment.
import type { Node } from 'oxc-parser';
import { nodesOf } from '../../languages/javascript/tree.js';
import type { Span } from '../../text/span.js';
import { anyDate } from './dates.js';
import { markerOf } from './markers.js';
import { openBrackets, withoutStrings } from './notation.js';
import { isAside, isConstant, isValue, readWritten, remarkOffsets, simpleValue } from './written-value.js';

const literalStart = String.raw`[-+]?\.?\d|[[{'"\x60]|(?:true|false|null|undefined|NaN|-?Infinity)\b`;
/** One letter before a parenthesis is more often an order of growth. */
const constructorStart = String.raw`(?:new )?(?:[A-Z][\w$]+|[A-Z](?=\.))(?:\.[\w$]+)? ?[([{]`;
const valueStart = new RegExp(`^(?:${literalStart}|${constructorStart}|<Buffer |${anyDate})`);

/** A cheap test that every value passes, and little prose. */
export const startsLikeValue = (text: string): boolean => valueStart.test(text);

/** An error as Node prints it, or its name. Such a comment may also tell what a compiler would say. */
export const isPrintedError = (text: string): boolean =>
  /^(?:Uncaught )?(?:[A-Z][\w$]*)?[Ee]rror(?:: \S|!?\s*$)/.test(text);

/** `[a, b]` and `{ key: string }` name parts and types, and `Note (important)` is no call. */
function holdsLiteral(root: Node): boolean {
  return [...nodesOf(root)].some(
    (node) =>
      node.type === 'Literal' ||
      node.type === 'TemplateLiteral' ||
      isConstant(node) ||
      (node.type === 'ArrayExpression' && node.elements.length === 0) ||
      (node.type === 'ObjectExpression' && node.properties.length === 0),
  );
}

/**
 * @example
 * isBareValue("{ id: 7, tags: Set {'a'} }") // => true
 * isBareValue('3 times at most') // => false
 */
export function isBareValue(text: string): boolean {
  if (simpleValue.test(text) || /^<Buffer[ \da-f]*>$/.test(text)) return true;
  // `1.` numbers a step, a day alone dates a remark, and backticks quote code.
  if (!startsLikeValue(text) || /^\d+\.$|^\d{4}-\d\d-\d\d$|^`/.test(text)) return false;
  const written = readWritten(text.replace(/;$/, '').replace(/\[(?:Function|Getter|Circular)\b[^\]\n]*\]/g, 'f'), true);
  return !!written && !written.hasComment && isValue(written.expression) && holdsLiteral(written.expression);
}

/** What only a print gives: several values, or the text of a `toString` such as `Err(not found)`. */
export function isPrintedText(text: string): boolean {
  if (/^`?[A-Z]\w+\(.*\)[`;]?$/.test(text)) return true;
  const list = withoutStrings(text).replace(/(?<=[\w'\]}])\s+(?=[-\w'[{])/g, ',');
  return (
    startsLikeValue(text) &&
    list.includes(',') &&
    isBareValue(`[${list}]`) &&
    !/,\s*(?!true|false|null|undefined)\p{L}+(?![\w:])/u.test(list)
  );
}

export const isValueWithAside = (text: string): boolean =>
  remarkOffsets(text).some((end) => isAside(text.slice(end)) && isBareValue(text.slice(0, end)));

/** Nobody starts a second comment in the middle of a sentence, so what stands before one is a value by itself. */
export const isValueWithComment = (text: string): boolean =>
  remarkOffsets(text).some((end) => /^\s*\/\//.test(text.slice(end)) && isBareValue(text.slice(0, end)));

const maxLines = 200;
/** A comment that ends where a value could start or go on, above a line that is no comment. */
const commentAboveCode = /\/\/(.{0,40}[>→⇒:[{(])[ \t]*\n(?![ \t]*(?:\/\/|\n|$))/g;

/** The values that stand under their marker without the slashes of a comment, each from the end of the marker's line. */
export function uncommentedValues(code: string): Span[] {
  const spans: Span[] = [];
  for (const { 0: found, 1: comment, index } of code.matchAll(commentAboveCode)) {
    const { length, marker } = markerOf(comment!) ?? {};
    if (!marker || marker.kind === 'throws' || index < (spans.at(-1)?.end ?? 0)) continue;
    const head = comment!.slice(length);
    const start = index + found.length - 1;
    let [end, depth] = [start, openBrackets(head)];
    if (head !== '' && depth <= 0) continue;
    for (let lines = 0; lines < maxLines && end < code.length && (lines === 0 || depth > 0); lines++) {
      const next = code.indexOf('\n', end + 1);
      depth += openBrackets(code.slice(end, (end = next < 0 ? code.length : next)));
    }
    // `new Box(1)` under an empty marker is the next statement.
    const text = (head + code.slice(start, end)).trim();
    if (depth === 0 && !/^new |^[\w$]+\./.test(text.replace(/^\d+\./, '')) && isBareValue(text))
      spans.push({ start, end });
  }
  return spans;
}

/**
 * Code with such values blanked out, since they need not parse.
 *
 * @example
 * blankUncommentedValues('f()\n//=>\n33') // => 'f()\n//=>\n  '
 */
export function blankUncommentedValues(code: string): string {
  return uncommentedValues(code).reduce(
    (text, { start, end }) => text.slice(0, start) + text.slice(start, end).replace(/[^\n]/g, ' ') + text.slice(end),
    code,
  );
}
