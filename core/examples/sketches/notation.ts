import { isComment, missingClosers, tokensOf } from '../../languages/javascript/tokens.js';

/** A call with its optional arguments in brackets, as API references write it. */
const optionalArguments =
  /^(?:(?:const|let|var) [^=]+= |[\w$.]+ = )?(?:new |await |function )?[\w$.#]+ ?\((?:[^()]*\[ ?,[^()]*|[^()]*, ?\] ?\w[^()]*)\)[^()]*$/;

/** An object under the name of its class, as Node prints it. */
const printedObject = /^(?:\[?[A-Z][\w$]*(?:\(\d+\))?\]?|\[Object: null prototype\]) [{[][^]*[}\]]$/;

/** A type that is applied to arguments, perhaps with what that comes to, or the type of an array. */
const typeLaw =
  /^[A-Z][\w$.]*<[^]*>(?:;?|\s+=>?\s[^]*)$|^(?:[A-Z][\w$.]*|string|number|boolean)(?:\[\])+\s*(?:\/\/.*)?$/;

/** Syntax that Babel has long offered, and a constant whose value is left to the reader. */
const proposal = /^export [\w$]+(?:, \{.*\})? from ['"][^'"]*['"];?(?:\s*\/\/.*)?$|^const [\w$]+;$/;

const relation = /^\s*(?::=|=(?!=)|[=~-]+>|<[=-]+>?|[→⇒≡≈≅⟶])\s/;

/** Whether the code is a call, then an arrow or an equals sign, and then its result or an equivalent: a law. */
function isEquation(code: string, parses: (code: string) => boolean): boolean {
  if (/^(?:const|let|var|function|async|if|for|while|return|export|\()/.test(code) && !/^\([^()]*[-+*/]/.test(code))
    return false;
  for (const { token, start, depth } of tokensOf(code)) {
    if (depth > 0 || isComment(token)) continue;
    if (token.type === 'LineTerminatorSequence') return false;
    const sign = relation.exec(code.slice(start, start + 8));
    const left = code.slice(0, start);
    // A brace behind the arrow starts the body of a function whose head is broken.
    if (sign && (left.includes(')') || /[^\s=~<>:-]/.test(sign[0])))
      return !/^=>\s*\{\s*\n/.test(code.slice(start)) && parses(left);
  }
  return false;
}

const isWellNested = (code: string): boolean => missingClosers(code) === '';

const signatureHead =
  /^(?:export )?(?:declare )?(?:async |static |new )?(function\b ?)?(?!(?:if|for|while|switch|case)\b)[\w$.#]+\??(?:<[^=()]*>)?/;

/** Whether the code is the head of a function without a body. Nobody runs that, so its parameters may be anything. */
function isSignature(code: string): boolean {
  const [head, keyword] = signatureHead.exec(code) ?? [];
  if (!head || !isWellNested(code)) return false;
  const rest = code.slice(head.length);
  const close = rest[0] === '(' ? [...tokensOf(rest)].find(({ depth }) => depth === 0) : undefined;
  const result = close ? rest.slice(close.start + 1) : rest;
  if (/\{[^{}]*[^\s{}][^]*\}\s*$/.test(result) && !/^ *(?::|=>) *\{/.test(result)) return false;
  return keyword
    ? /^ *(?::|=> *[^\s{])/.test(result)
    : close !== undefined &&
        (/^: \S/.test(result) || /^ => (?:[A-Z]\w*(?:<.*>)?|void|string|number|boolean)$/.test(result));
}

/** The head of a type, and a member that shows that its author takes liberties with the language. */
const looseTypes: readonly (readonly [RegExp, RegExp])[] = [
  // A default, or the owner in front.
  [/^(?:export )?interface /, /^\s*(?:[\w$]+\??: [\w |]+ = .+;|[\w$]+\.[\w$]+\??: .+;)/m],
  // An arrow before an omitted body.
  [/^(?:export )?class /, /\): .+=> *\{ *\}/],
  // A method that says `async` where its result should.
  [/^(?:export )?interface /, /^[ \t]*async [\w$]+\??[(<]/m],
  // A class or an object whose members are only declared, between commas.
  [/^(?:export )?class /, /^[ \t]*[\w$]+\??: [\w$]+(?:\[\]|<.*>)?,[ \t]*(?:\/\/.*)?$/m],
  [
    /^(?:export )?class |^[\w$. ]+ = (?:class [\w$]* ?)?\{/,
    /^[ \t]*(?:async )?[\w$]+\([^()\n]*\): [\w$]+(?:\[\]|<.*>)?,/m,
  ],
  // An alias under its full name.
  [/^type [\w$]+\.[\w$.]+ =/, /^/],
  // An alias without its keyword.
  [/^[A-Z][\w$]*(?:<.*>)? = \{/, /^\s*[\w$]+\??: [A-Za-z]+;$/m],
];

const isLooseType = (code: string): boolean =>
  looseTypes.some(([head, member]) => head.test(code) && member.test(code)) && isWellNested(code);

const typedArgument =
  /^(?:(?:const|let) .+ = )?[\w$.]+(?:<.*>)?\(\s*\(?[\w$]+\?? ?: (?:[A-Z]\w*|string|number|boolean)(?:\)?,|\);?$)/;

/** A call that has parameters with their types where its arguments belong, and no function among them. */
const isTypedCall = (code: string): boolean =>
  typedArgument.test(code) &&
  /\);?$/.test(code) &&
  !/=> *\{|\bfunction\b|\)(?:: .*)? =>.*\);?$/.test(code) &&
  isWellNested(code);

/** Whether code is written in one of the notations that documentation uses beside the language itself. */
export const isNotation = (code: string, parses: (code: string) => boolean): boolean =>
  optionalArguments.test(code.replace(/\s*\/\/.*$/, '')) ||
  printedObject.test(code) ||
  typeLaw.test(code) ||
  proposal.test(code) ||
  isEquation(code, parses) ||
  isSignature(code) ||
  isLooseType(code) ||
  isTypedCall(code);

const flow =
  /@flow\b|\{\| *(?:\n|[\w$]+\??:)|^import (?:\{ ?)?typeof |^\s*(?:declare (?:export|module\.exports)|opaque type)\b|%checks|<\*>|\$(?:Exact|ReadOnly|Keys)\b|[\w$]\??: \?[A-Za-z]|\{ [+-][\w$]+:/m;
/** The shape of an object, with constructors for its types; an error as old versions of Node print it. */
const shape =
  /^[ \t]*[\w$]+(?:: (?:String|Number|Boolean|Function) \| [A-Z]| = (?:String|Number|Boolean|Array),$)|\{ \[\w*Error: .*\]/m;
const shader =
  /^[ \t]*(?:(?:uniform|varying|attribute) \w+ (?:\{|\w+;)|precision \w+p float;|(?:sampler\w+|vec[234]|mat[234]) \w+;)/m;
const drawing = /^[ \t|]*[├└]─|^[ \t]*\+-{3,}\+/m;

/** Whether a block with a JavaScript label holds something else: Flow, a shape, a shader, a drawing, or XML. */
export const isOtherLanguage = (code: string): boolean =>
  flow.test(code) ||
  shape.test(code) ||
  (shader.test(code) && !code.replace(/\/\/.*/g, '').includes('`')) ||
  drawing.test(code) ||
  /^\s*<\?\w/m.test(code);

/** The last line of a block that stops halfway on purpose: an ellipsis, an opening tag, or a head without its body. */
const openEnd =
  /(?:\.{3}|…)(?: *\*\/)?$|^<[A-Za-z](?:(?!<\/).)*[^/]>$|^(?:if|for|while) ?\(.*\)$|^(?:\)|(?:export )?function .*\)): .* \{$/;

/** Whether a block starts halfway on purpose: with an ellipsis, and then the end of what that stands for. */
export const startsHalfway = (code: string): boolean => /^\s*(?:\/\/ ?)?(?:\.{3}|…)[ \t]*\n\s*[})\]]/.test(code);

export function isCutShort(code: string): boolean {
  const text = code.trimEnd();
  return openEnd.test(text.slice(text.lastIndexOf('\n') + 1).trim());
}

/** Whether text has nothing of what marks code, as a date, a command or a row of a table has not. */
export const lacksCode = (text: string): boolean =>
  !/[(){}[\]=;'"`]|[-+*/%&?.,]\s*$|^\s*(?:\.|(?:const|let|var|function|class|import|export|new|return|await)\b)/.test(
    text,
  );
