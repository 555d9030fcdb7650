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

/** Whether code is written in one of the notations that documentation uses beside the language itself. */
export const isNotation = (code: string, parses: (code: string) => boolean): boolean =>
  optionalArguments.test(code.replace(/\s*\/\/.*$/, '')) || printedObject.test(code) || isEquation(code, parses);
