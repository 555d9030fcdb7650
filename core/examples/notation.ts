import { isComment, tokensOf } from '../languages/javascript/tokens.js';

/** A call with its optional arguments in brackets, as API references write it. */
const optionalArguments =
  /^(?:(?:const|let|var) [^=]+= )?(?:new |await |function )?[\w$.#]+ ?\((?:[^()]*\[ ?,[^()]*|[^()]*, ?\] ?\w[^()]*)\)[^()]*$/;

/** An object under the name of its class, as Node prints it. */
const printedObject = /^(?:\[?[A-Z][\w$]*(?:\(\d+\))?\]?|\[Object: null prototype\]) [{[][^]*[}\]]$/;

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
    if (sign && /\)/.test(left)) return !/^=>\s*\{\s*\n/.test(code.slice(start)) && parses(left);
  }
  return false;
}

/** Liberties that API references take with TypeScript, each with the text that the parser wants in its place. */
const liberties: readonly (readonly [RegExp, string])[] = [
  // Members with a default, or with their owner in front.
  [/^(?:export )?interface ([^{]+)/, 'class $1'],
  [/^([ \t]*)[\w$]+\.(?=[\w$]+\??: [^;\n]+;)/gm, '$1'],
  // A type alias without its keyword.
  [/^(?=[A-Z][\w$]*(?:<.*>)? = \{)/, 'type '],
  // An arrow between a method's signature and its omitted body.
  [/(\): [^\n=]+)=>(?= *\{ *\})/g, '$1'],
  // A signature with a keyword for a name, with an arrow for its parameters, or with a rest in their middle.
  [/^function (?:with|catch|finally|delete|default|throw|return|new|in|if)\b/, 'function _'],
  [/^(function [\w$]+<.*>) =>/, '$1():'],
  [/^([ \t]+)\.\.\.(?=[\w$]+: .*,$)/gm, '$1'],
  // A typed parameter where an argument belongs.
  [/(?<=[\w$]\(|, )\(([\w$]+): [A-Z]\w*\)(?=[,)])/g, '$1'],
];

function isLooseSignature(code: string, parses: (code: string) => boolean): boolean {
  const strict = liberties.reduce((text, [written, meant]) => text.replace(written, meant), code);
  return strict !== code && parses(strict);
}

/** Whether code is written in one of the notations that documentation uses beside the language itself. */
export const isNotation = (code: string, parses: (code: string) => boolean): boolean =>
  optionalArguments.test(code.replace(/\s*\/\/.*$/, '')) ||
  printedObject.test(code) ||
  isEquation(code, parses) ||
  isLooseSignature(code, parses);
