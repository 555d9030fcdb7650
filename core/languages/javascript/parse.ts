import type { OxcError, ParserOptions } from 'oxc-parser';
import { LimitError } from '../../model/limits.js';
import type { Language, Parsed } from '../../model/index.js';
import type { SyntaxProblem } from '../grammar.js';
import { excessiveDepth } from './depth.js';
import { parseNatively } from './oxc.js';

export type Dialect = NonNullable<ParserOptions['lang']>;

/** Calls the native parser. The caller has made sure, with `excessiveDepth`, that it will survive the code. */
export function parseShallow(code: string, lang: Dialect, sourceType: ParserOptions['sourceType']): Parsed {
  return parseNatively(code, { lang, sourceType });
}

/** Errors that come from showing code out of its context, or from showing two variants. */
const harmless =
  /^A rest parameter must be last|^A 'return' statement can only|multiple default exports|^Duplicated export|has already been declared/;

const seriousError = (parsed: Pick<Parsed, 'errors'>): OxcError | undefined =>
  parsed.errors.find((error) => !harmless.test(error.message));

/** The first error that counts in an example. */
export function problemOf(parsed: Pick<Parsed, 'errors'>): SyntaxProblem | undefined {
  const error = seriousError(parsed);
  return error && { message: error.message, start: error.labels[0]?.start ?? 0, end: error.labels[0]?.end ?? 0 };
}

/**
 * Parses code as a module. TypeScript is tried without JSX and then with it, since an example does not say which.
 * @throws LimitError if the code is nested too deeply for the parser
 */
export function parseJavaScript(code: string, language: Language): Parsed {
  const depth = excessiveDepth(code);
  if (depth) throw new LimitError(depth.message);
  if (language !== 'typescript') return parseShallow(code, 'jsx', 'module');
  const plain = parseShallow(code, 'ts', 'module');
  const problem = problemOf(plain);
  if (!problem || !code.includes('<')) return plain;
  const withJsx = parseShallow(code, 'tsx', 'module');
  return (problemOf(withJsx)?.start ?? Infinity) > problem.start ? withJsx : plain;
}
