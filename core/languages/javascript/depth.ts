import { attempt } from '../../attempt.js';
import { maxChain, maxNesting } from '../../model/limits.js';
import type { SyntaxProblem } from '../grammar.js';
import { withoutLiterals } from './tokens.js';

/** A line that starts a statement of its own, if the line before ends one. */
const newStatement = /\s*(?!(?:if|else|for|while|do|with|new|typeof|void|delete|await|yield)\b)[\w$/[(]/y;
const closers: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

const isWordCode = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95 || code > 127;

/** What looks like a comment, a string, a template without a substitution, or a short regular expression. */
const literal =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.){0,200}"|'(?:[^'\\\n]|\\.){0,200}'|`[^`$]{0,200}`|\/\S{1,20}?\//g;

/**
 * Finds code that is nested deeply enough to overflow the native parser's stack, which would end the process. Only a
 * parser can tell where literals are, so long code is measured with those that are in doubt and without. It may overestimate.
 */
export function excessiveDepth(code: string): SyntaxProblem | undefined {
  if (code.length <= maxChain && countOpeners(code) <= maxNesting) return undefined;
  const asWritten = measure(code);
  if (asWritten) code = attempt(() => withoutLiterals(code)) ?? code;
  const outside = asWritten && measure(code);
  if (outside || code.length <= maxChain) return outside;
  return measure(code.replace(literal, (text) => (/^\/[/*]/.test(text) ? '' : '_').padEnd(text.length)));
}

const countOpeners = (code: string): number => (code.length <= maxNesting ? 0 : (code.match(/[([{]/g)?.length ?? 0));

function measure(code: string): SyntaxProblem | undefined {
  const open: { closer: string; chain: number }[] = [];
  // The length of the unbroken chains in all open brackets, and the share of the outer ones in it.
  let chain = 0;
  let outer = 0;
  let inWord = false;
  let previous = '';
  for (let at = 0; at < code.length; at++) {
    const unit = code.charCodeAt(at);
    const wasInWord = inWord;
    inWord = isWordCode(unit);
    if (inWord) {
      if (!wasInWord) chain++;
      previous = 'a';
    } else if (unit === 10) {
      newStatement.lastIndex = at;
      if (previous !== '' && 'a)]}\'"`/.'.includes(previous) && newStatement.test(code)) chain = outer;
      previous = '';
    } else if (unit > 32) {
      previous = code[at]!;
      const closer = closers[previous];
      if (closer) {
        open.push({ closer, chain: outer });
        outer = ++chain;
      } else if (previous === open.at(-1)?.closer) {
        chain = outer;
        outer = open.pop()!.chain;
      } else if (previous === ',' || (previous === ';' && !/^\s*else/.test(code.slice(at + 1, at + 40)))) chain = outer;
      else chain++;
      if (open.length > maxNesting) {
        return { message: `More than ${maxNesting} brackets are open at once`, start: at, end: at + 1 };
      }
    }
    if (chain > maxChain) {
      return { message: `One expression has more than ${maxChain} words and operators`, start: at, end: at + 1 };
    }
  }
  return undefined;
}
