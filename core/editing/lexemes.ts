import { tokensOf } from '../languages/javascript/tokens.js';
import { endOfString } from '../languages/python/lexical.js';
import type { Language } from '../model/index.js';
import type { Span } from '../text/span.js';

export type LexemeKind = 'keyword' | 'variable' | 'function' | 'string' | 'number' | 'comment' | 'operator';

/** Its offsets count in the code. */
export interface Lexeme extends Span {
  readonly kind: LexemeKind;
}

const wordsOf = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const javascriptKeywords = wordsOf(
  `as async await break case catch class const continue debugger default delete do else enum export extends false
   finally for from function if implements import in instanceof interface let new null of return satisfies static super
   switch this throw true try typeof undefined var void while with yield`,
);
const pythonKeywords = wordsOf(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
   import in is lambda nonlocal not or pass raise return try while with yield`,
);

/** The pieces of code that need not parse, without the white space between them. */
export const lexemesOf = (code: string, language: Language): Lexeme[] =>
  language === 'python' ? pythonLexemes(code) : javascriptLexemes(code);

function kindOfWord(code: string, { start, end }: Span, keywords: ReadonlySet<string>): LexemeKind {
  const isMember = code[start - 1] === '.' && code[start - 2] !== '.';
  if (!isMember && keywords.has(code.slice(start, end))) return 'keyword';
  return code[end] === '(' ? 'function' : 'variable';
}

function javascriptLexemes(code: string): Lexeme[] {
  const lexemes: Lexeme[] = [];
  for (const { token, start } of tokensOf(code)) {
    const span = { start, end: start + token.value.length };
    const add = (kind: LexemeKind): void => void lexemes.push({ ...span, kind });
    if (token.type.includes('Identifier')) add(kindOfWord(code, span, javascriptKeywords));
    else if (token.type.endsWith('Comment')) add('comment');
    else if (token.type === 'NumericLiteral') add('number');
    else if (/Literal|Template/.test(token.type)) add('string');
    else if (token.type !== 'LineTerminatorSequence') add('operator');
  }
  return lexemes;
}

const pythonPiece =
  /(?<comment>#.*)|(?<quote>[bfrtu]{0,2}['"])|(?<word>[\p{ID_Start}_]\p{ID_Continue}*)|(?<number>\.?\d(?:e[-+]|[\w.])*)|\S/giu;

function pythonLexemes(code: string): Lexeme[] {
  const lexemes: Lexeme[] = [];
  pythonPiece.lastIndex = 0;
  for (let match; (match = pythonPiece.exec(code));) {
    const { comment, quote, word, number } = match.groups!;
    if (quote) pythonPiece.lastIndex = endOfString(code, pythonPiece.lastIndex - 1).end;
    const span = { start: match.index, end: pythonPiece.lastIndex };
    const plainKind = comment ? 'comment' : quote ? 'string' : number ? 'number' : 'operator';
    lexemes.push({ ...span, kind: word ? kindOfWord(code, span, pythonKeywords) : plainKind });
  }
  return lexemes;
}
