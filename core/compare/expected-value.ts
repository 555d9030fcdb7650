import type { Node } from 'oxc-parser';
import { excessiveDepth } from '../languages/javascript/depth.js';
import { parseJavaScript } from '../languages/javascript/parse.js';
import { isComment, tokensOf } from '../languages/javascript/tokens.js';
import { nodesOf } from '../languages/javascript/tree.js';
import type { Flags } from './flags.js';
import { lastDigitOf } from './printed.js';

/** One way to read expected text as a value. */
export interface ExpectedValue {
  /** An expression, in which `$any` stands for each `...`. */
  readonly code: string;
  /** Whether words follow it, so that it can pass but not fail. */
  readonly remark: boolean;
  /** Whether it could as well be text that Node prints, such as `[Object]`, or a word that happens to be a name. */
  readonly doubtful: boolean;
  /** Numbers that hold only to the digits written, each with the size of its last digit. */
  readonly precisions: readonly (readonly [number, number])[];
}

interface Options {
  readonly wildcards: boolean;
  readonly anyExpression: boolean;
  readonly flags: Flags;
}

const simple = /^(?:-?(?:0|[1-9]\d*)|true|false|null|undefined|'[^'\\\n]*'|"[^"\\\n]*")$/;
const remarkStart = /^(?:\s+(?:[(\p{L}]|\/[/*]|#|<-|←|[-–—]+\s+\p{L})|\s*\/\/|[,;.:]\s+(?:\p{L}|\(|\/\/))/u;
/** How many places are tried as the end of a value that has a remark after it. */
const maxCuts = 12;

/** The readings of `text` as a value. There are none for prose, nor for code that would do something. */
export function expectedValues(text: string, options: Options): ExpectedValue[] {
  if (simple.test(text)) return [{ code: text, remark: false, doubtful: false, precisions: [] }];
  // Backticks may be Markdown's, so the string that they make can only pass.
  const texts = [text, /^`([^`]+)`\.?$/.exec(text)?.[1]].filter((each) => each !== undefined);
  return texts.flatMap((each) => {
    const whole = readValue(each.replace(/;$|(?<!\.)\.$/, ''), options, texts.length > 1 && each === text);
    // `3 (roughly)` and `Just (3)` look alike, and only a run tells whether the whole is a value.
    return whole && !/\s\(/.test(each) ? [whole] : [whole, beforeRemark(each, options)].filter((value) => !!value);
  });
}

function beforeRemark(text: string, options: Options): ExpectedValue | undefined {
  const cuts: number[] = [];
  for (const { token, start, depth } of tokensOf(text)) {
    if (isComment(token) && depth === 0) break;
    const end = start + token.value.length;
    if (depth === 0 && remarkStart.test(text.slice(end, end + 40)) && cuts.push(end) === maxCuts) break;
  }
  for (const end of cuts.reverse()) {
    const value = readValue(text.slice(0, end), { ...options, anyExpression: false }, true);
    // `Just (3)` is not `Just` with a remark.
    if (value && !(/^[A-Z][\w.]*$/.test(value.code) && /^ \((?![a-z]+ [a-z])/.test(text.slice(end)))) return value;
  }
  return undefined;
}

function readValue(
  text: string,
  { wildcards, anyExpression, flags }: Options,
  remark: boolean,
): ExpectedValue | undefined {
  const cutShort: string[] = [];
  const code = wildcards ? withWildcards(text, cutShort) : text;
  const wrapped = `(${code}\n)`;
  if (excessiveDepth(wrapped)) return undefined;
  const { errors, program, comments } = parseJavaScript(wrapped, 'javascript');
  const [statement, other] = errors.length === 0 ? program.body : [];
  if (other || statement?.type !== 'ExpressionStatement') return undefined;
  if (statement.expression.type !== 'ParenthesizedExpression') return undefined;
  const { expression } = statement.expression;
  const isPlain = isValue(expression);
  if (!isPlain && !anyExpression) return undefined;

  const floats = flags.has('NUMBER') ? [...nodesOf(expression)].flatMap(floatOf) : [];
  return {
    code,
    remark: remark || (!anyExpression && comments.some(({ start }) => start >= expression.end)),
    doubtful: !isPlain || isName(expression) || /\[[A-Z]\w*\]|Symbol\(/.test(code),
    precisions: [...cutShort, ...floats].map((digits) => [Number(digits), lastDigitOf(digits)]),
  };
}

const floatOf = (node: Node): string[] =>
  node.type === 'Literal' && typeof node.value === 'number' && /^[\d_]*(?:\.|e)/i.test(node.raw!)
    ? [node.raw!.replaceAll('_', '')]
    : [];

const wildcardTokens = /(['"`])(?:\\.|(?!\1)[^\\])*\1|(\d+\.\d+)(?:\.{3}|…)|\.{3}(?![\w$[({])|…|[[\](){}]/g;

/** Puts `$any` for each `...` outside strings. A number that ends in one loses it, and is added to `cutShort`. */
function withWildcards(text: string, cutShort: string[]): string {
  if (!/\.{3}|…/.test(text)) return text;
  const open: string[] = [];
  return text.replace(
    wildcardTokens,
    (token: string, quote: string | undefined, number: string | undefined, at: number) => {
      if (quote) return token;
      if (number) return cutShort[cutShort.push(number) - 1]!;
      if ('[({'.includes(token)) open.push(token);
      else if ('])}'.includes(token)) open.pop();
      else {
        const before =
          text
            .slice(Math.max(0, at - 200), at)
            .trimEnd()
            .at(-1) ?? '(';
        const comma = /[[({,:]/.test(before) || open.length === 0 ? '' : ',';
        return comma + (open.at(-1) === '{' && before !== ':' ? '[$any]: $any' : '$any');
      }
      return token;
    },
  );
}

const isName = (node: Node): boolean =>
  node.type === 'Identifier' ||
  (node.type === 'MemberExpression' && isName(node.object) && (!node.computed || node.property.type === 'Literal'));

function isConstructor(node: Node): boolean {
  // Curried, as in `Pair (1) (2)`.
  if (node.type === 'CallExpression') return isValue(node);
  const last = node.type === 'MemberExpression' ? node.property : node;
  return isName(node) && last.type === 'Identifier' && /^\p{Lu}/u.test(last.name);
}

/** A literal, a name, an array or object of values, or a capitalised constructor applied to values. */
function isValue(node: Node | null): boolean {
  switch (node?.type) {
    case undefined:
    case 'Literal':
      return true;
    case 'TemplateLiteral':
      return node.expressions.length === 0;
    case 'UnaryExpression':
      return /[-+]/.test(node.operator) && (node.argument.type === 'Literal' || isName(node.argument));
    case 'ParenthesizedExpression':
      return isValue(node.expression);
    case 'ArrayExpression':
      return node.elements.every(isValue);
    case 'ObjectExpression':
      return node.properties.every(
        (part) => part.type === 'Property' && (!part.computed || isValue(part.key)) && isValue(part.value),
      );
    case 'CallExpression':
    case 'NewExpression':
      return isConstructor(node.callee) && node.arguments.every(isValue);
    default:
      return isName(node!);
  }
}
