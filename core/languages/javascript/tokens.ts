import type { Token } from 'js-tokens';
import { lazy } from '../../installation.js';
import { placeLexemes, type Lexeme } from '../lexemes.js';

const jsTokens = lazy<(code: string, options?: { jsx: boolean }) => Iterable<Token>>('js-tokens');

export interface PlacedToken {
  readonly token: Token;
  readonly start: number;
  /** The brackets and template substitutions that are open after it. */
  readonly depth: number;
}

/** The tokens of code that need not parse, without the spaces between them. */
export function* tokensOf(code: string): Generator<PlacedToken> {
  let start = 0;
  let depth = 0;
  for (const token of jsTokens()(code)) {
    const { type, value } = token;
    if (type === 'TemplateHead' || (type === 'Punctuator' && '([{'.includes(value))) depth++;
    else if (type === 'TemplateTail' || (type === 'Punctuator' && ')]}'.includes(value))) depth--;
    if (type !== 'WhiteSpace') yield { token, start, depth };
    start += value.length;
  }
}

export const isComment = ({ type }: Token): boolean => type === 'SingleLineComment' || type === 'MultiLineComment';

/** The offsets of the line ends, and of the end of the code, at which no bracket, template or comment is open. */
export function* balancedLineEnds(code: string): Generator<number> {
  let last: PlacedToken | undefined;
  for (last of tokensOf(code)) {
    if (last.token.type === 'LineTerminatorSequence' && last.depth <= 0) yield last.start;
  }
  if (last && last.depth <= 0 && !('closed' in last.token && !last.token.closed)) yield code.length;
}

/** Whether code holds JSX. Without a closing tag, `<T>` is a type. */
export const hasMarkup = (code: string): boolean =>
  /<\/[\w.:-]*>|\/>/.test(code) && /(?:^|[^\w$'"`\s]|return|default)\s*<[\w>]|^\s*<\w/m.test(code);

function kindOf(token: Token): Lexeme['kind'] | undefined {
  const { type, value } = token;
  if (type === 'WhiteSpace' || type === 'LineTerminatorSequence') return undefined;
  if (isComment(token)) return 'comment';
  if ('closed' in token && !token.closed) return 'unclosed';
  if (type.endsWith('Identifier') || type === 'IdentifierName') return 'word';
  if (!/Punctuator|Invalid|^Template(?:Head|Tail)/.test(type)) return 'literal';
  return '([{'.includes(value.at(-1)!) ? 'open' : ')]}'.includes(value[0]!) ? 'close' : 'mark';
}

export const javascriptLexemes = (code: string): Lexeme[] =>
  placeLexemes(
    Array.from(jsTokens()(code, { jsx: hasMarkup(code) }), (token) => [token.value, kindOf(token)] as const),
  );

const beforeOperand =
  /^(?:await|case|default|delete|do|else|extends|in|instanceof|new|of|return|throw|typeof|void|yield)$/;

/**
 * Code with its strings, templates and comments emptied, at the same length, as far as tokens alone can tell where those
 * are. That ends at the first `/` or `<` that might open a regular expression or JSX, and might not.
 */
export function withoutLiterals(code: string): string {
  let plain = '';
  let previous = ';';
  for (const token of jsTokens()(code)) {
    const { type, value } = token;
    const followsOperand = /^(?:[\w$]+|\])$/.test(previous) && !beforeOperand.test(previous);
    const isSure = followsOperand || (type === 'RegularExpressionLiteral' && /^[(,=:[]$/.test(previous));
    if (!isComment(token) && /^[/<]/.test(value) && !isSure) break;
    if (isComment(token)) plain += value.replace(/[^\n]/g, ' ');
    else if (!/String|Template|Regular/.test(type)) plain += value;
    else
      plain +=
        (value[0] === '}' ? '}' : '_').padEnd(value.length - 1) +
        (value.endsWith('${') ? '{' : value.length > 1 ? ' ' : '');
    if (kindOf(token) && !isComment(token)) previous = value;
  }
  return plain + code.slice(plain.length);
}

/** The brackets that would close those that are left open. Undefined if one is closed by another kind. */
export function missingClosers(code: string): string | undefined {
  const wanted: string[] = [];
  for (const { token } of tokensOf(code)) {
    if (token.type !== 'Punctuator') continue;
    const opener = '([{'.indexOf(token.value);
    if (opener >= 0) wanted.push(')]}'[opener]!);
    else if (')]}'.includes(token.value) && wanted.pop() !== token.value) return undefined;
  }
  return wanted.reverse().join('');
}
