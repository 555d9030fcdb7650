import type { Node } from 'oxc-parser';
import { excessiveDepth } from '../../languages/javascript/depth.js';
import { parseJavaScript } from '../../languages/javascript/parse.js';
import { isComment, tokensOf } from '../../languages/javascript/tokens.js';
import { anyDate } from './dates.js';
import { translate, type Translation } from './notation.js';

/** Text that reads as one expression. */
export interface Written extends Translation {
  readonly expression: Node;
  /** Whether a comment follows the expression. */
  readonly hasComment: boolean;
}

/** Values that need no parser. */
export const simpleValue = /^(?:-?(?:0|[1-9]\d*)|true|false|null|undefined|'[^'\\\n]*'|"[^"\\\n]*")$/;

/** The end of a line between two items of a list or an object. */
const itemBreak = /(?<=[\w'"\]})])(?=\n\s*[-\w'"[{])/g;

/** Authors leave out the comma at the end of a line. */
export function readWritten(text: string, wildcards: boolean): Written | undefined {
  const written = readExpression(text, wildcards);
  return written || !/^[[{].*\n/.test(text) ? written : readExpression(text.replace(itemBreak, ','), wildcards);
}

function readExpression(text: string, wildcards: boolean): Written | undefined {
  const translation = translate(text, wildcards);
  const wrapped = `(${translation.code}\n)`;
  if (excessiveDepth(wrapped)) return undefined;
  const { errors, program, comments } = parseJavaScript(wrapped, 'javascript');
  const [statement, other] = errors.length === 0 ? program.body : [];
  if (other || statement?.type !== 'ExpressionStatement') return undefined;
  if (statement.expression.type !== 'ParenthesizedExpression') return undefined;
  const { expression } = statement.expression;
  return { ...translation, expression, hasComment: comments.some(({ start }) => start >= expression.end) };
}

const remarkStart =
  /^(?:\s+(?:[(\p{L}]|\/[/*]|#|<-|←|!|\p{Extended_Pictographic}|[✓✗]|[-–—]+\s+\p{L})|\s*\/\/|[,;.:]\s+(?:\p{L}|\(|\/\/))/u;
const leadingDate = new RegExp(`^${anyDate}`);
/** How many places are tried as the end of a value that has a remark after it. */
const maxCuts = 12;

/** The offsets at which a value may end and a remark start, the last one first. */
export function remarkOffsets(text: string): number[] {
  const isCut = (end: number): boolean => remarkStart.test(text.slice(end, end + 80));
  const date = leadingDate.exec(text)?.[0].length;
  if (date !== undefined) return isCut(date) ? [date] : [];
  const cuts: number[] = [];
  for (const { token, start, depth } of tokensOf(text)) {
    if (isComment(token) && depth === 0) break;
    const end = start + token.value.length;
    if (depth === 0 && isCut(end) && cuts.push(end) === maxCuts) break;
  }
  return cuts.reverse();
}

/**
 * Whether what follows a value is set off from it, so that the value stands by itself. Words that go straight on are
 * one phrase with it, as in `3 items`, and so are a list, an alternative and a condition.
 *
 * @example
 * isAside(' (the sum)') // => true
 * isAside(' or 2') // => false
 */
export const isAside = (remark: string): boolean =>
  !/^\s\p{L}/u.test(remark) && !(/^[,;]/.test(remark) ? leadsOn(remark) : qualifier.test(remark));

const qualifier = /^\W*(?:or|if|when|unless) /;

/** Whether the words after a value make it one of several, or put a condition on it. */
export const leadsOn = (words: string): boolean => qualifier.test(words) || /[\d'"]|\b(?:true|false)\b/.test(words);

export const isConstant = (node: Node): boolean =>
  node.type === 'Identifier' && /^(?:undefined|NaN|Infinity)$/.test(node.name);

export const isName = (node: Node): boolean =>
  node.type === 'Identifier' ||
  (node.type === 'MemberExpression' && isName(node.object) && (!node.computed || node.property.type === 'Literal'));

const isCapitalised = (node: Node): boolean =>
  node.type === 'Identifier' && /^(?:\p{Lu}|\$as$|\$date$)/u.test(node.name);

/** `Just`, `S.Just`, or a factory such as `Option.some`. Without arguments, those of the language read a clock or roll dice. */
function isConstructor(node: Node, hasArguments: boolean): boolean {
  // Curried, as in `Pair (1) (2)`.
  if (node.type === 'CallExpression') return isValue(node);
  if (node.type !== 'MemberExpression' || !isName(node)) return isCapitalised(node);
  const { object, property } = node;
  const isBuiltIn = object.type === 'Identifier' && object.name in globalThis;
  return isCapitalised(property) || (isCapitalised(object) && (hasArguments || !isBuiltIn));
}

/** A literal, a name, an array or object of values, or a capitalised constructor applied to values. */
export function isValue(node: Node | null, isLeaf: (node: Node) => boolean = isName): boolean {
  const holds = (part: Node | null): boolean => isValue(part, isLeaf);
  switch (node?.type) {
    case undefined:
    case 'Literal':
      return true;
    case 'TemplateLiteral':
      return node.expressions.length === 0;
    case 'UnaryExpression':
      return /[-+]/.test(node.operator) && (node.argument.type === 'Literal' || isLeaf(node.argument));
    case 'ParenthesizedExpression':
      return holds(node.expression);
    case 'ArrayExpression':
      return node.elements.every(holds);
    case 'ObjectExpression':
      return node.properties.every(
        (part) => part.type === 'Property' && (!part.computed || holds(part.key)) && holds(part.value),
      );
    case 'CallExpression':
    case 'NewExpression':
      return isConstructor(node.callee, node.arguments.length > 0) && node.arguments.every(holds);
    default:
      return isLeaf(node!);
  }
}
