import type { Language } from '../../model/index.js';
import type { Syntax, SyntaxProblem } from '../grammar.js';
import { excessiveDepth } from './depth.js';
import { parseJavaScript, problemOf } from './parse.js';
import { balancedLineEnds } from './tokens.js';

const continuation = /^\s*(?:\??\.[A-Za-z_$]|(?:else|catch|finally)\b|[?:] |&&|\|\|)/;

/** Checks what is typed at a prompt, where braces at the start may be an object. */
function check(code: string, language: Language): SyntaxProblem | undefined {
  const depth = excessiveDepth(code);
  if (depth) return depth;
  const problem = problemOf(parseJavaScript(code, language));
  if (!problem || !/^\s*(?:\{|function\b|class\b|async\b)/.test(code)) return problem;
  const wrapped = `(${code.replace(/;\s*$/, '')}\n)`;
  return excessiveDepth(wrapped) || problemOf(parseJavaScript(wrapped, language)) ? problem : undefined;
}

function firstStatementLines(code: string): number | undefined {
  for (const end of balancedLineEnds(code)) {
    const goesOn = /(?:[=,?:&|.*+-]|=>)\s*$/.test(code.slice(Math.max(0, end - 20), end).replace(/\/\/.*|\+\+|--/, ''));
    if (!goesOn && !continuation.test(code.slice(end + 1, end + 80))) return code.slice(0, end).split('\n').length;
  }
  return undefined;
}

export function javascriptSyntax(language: Language): Syntax {
  return {
    comment: '//',
    check: (code) => check(code, language),
    extraStatements: () => [],
    firstStatementLines,
    continues: (_code, line) => continuation.test(line),
  };
}
