import type { Token } from 'js-tokens';
import { lazy } from '../../installation.js';

const jsTokens = lazy<(code: string) => Iterable<Token>>('js-tokens');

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
