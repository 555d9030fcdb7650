import { maxNesting } from '../../model/limits.js';
import { optionalArguments, type PartGrammar, type Slot, type SyntaxProblem } from '../grammar.js';
import { placeLexemes, type Lexeme } from '../lexemes.js';
import { endOfString, logicalLines } from './lexical.js';
import { isPlainPython } from './plain-grammar.js';
import { parserProblem } from './ruff.js';

const keywords = new Set(
  `and as assert async await class def del elif else except finally for from if import in is lambda not or pass raise
  return try while with yield`.split(/\s+/),
);

const piece =
  /(\s+|\\\n)|(#.*)|([rRbBfFtTuU]{0,2}["'])|(\.?\d[\w.]*)|(\p{ID_Continue}+)|([([{])|([)\]}])|\.{3}|->|\*\*|[-+*/%&|^<>=!:]=|[^]/uy;
const kinds = [undefined, 'comment', 'literal', 'literal', 'word', 'open', 'close'] as const;

function* pieces(code: string): Generator<[string, Lexeme['kind'] | undefined]> {
  for (let at = 0; at < code.length;) {
    piece.lastIndex = at;
    const match = piece.exec(code)!;
    const group = match.findIndex((text, index) => index > 0 && text !== undefined);
    const { end, closed } = match[3] ? endOfString(code, piece.lastIndex - 1) : { end: piece.lastIndex, closed: true };
    // A line that a backslash joins to the one above is no line of its own.
    yield [
      match[0] === '\\\n' ? '  ' : code.slice(at, end),
      !closed ? 'unclosed' : group < 0 ? 'mark' : kinds[group - 1],
    ];
    at = end;
  }
}

/** Ruff may panic on a comment beyond ASCII. To its parser, such a character is a letter or else a stray sign. */
const asAscii = (code: string): string =>
  code.replace(/\P{ASCII}/gu, (character) => (/\p{ID_Continue}/u.test(character) ? 'x' : '$').repeat(character.length));

/** The first `await`, `async for` or `async with` right inside a plain `def`, and the first statement that lacks a `def`. */
export function misplacedStatements(code: string): { awaits?: number; returns?: number } {
  const found: { awaits?: number; returns?: number } = {};
  if (!/\b(?:await|async|return|yield|nonlocal)\b/.test(code)) return found;
  const functions: Lexeme[] = [];
  const lexemes = placeLexemes(pieces(code)).filter(({ kind }) => kind !== 'comment');
  lexemes.forEach((lexeme, index) => {
    const { text, start } = lexeme;
    while (lexeme.leads && lexeme.depth === 0 && lexeme.indent <= (functions.at(-1)?.indent ?? -1)) functions.pop();
    if (text === 'def') functions.push(lexeme.leads ? lexeme : (lexemes[index - 1] ?? lexeme));
    const waits =
      text === 'await' || (text === 'async' && lexeme.leads && /^(?:for|with)$/.test(lexemes[index + 1]?.text ?? ''));
    if (waits && functions.at(-1)?.text === 'def') found.awaits ??= start;
    if (functions.length === 0 && /^(?:return|yield|nonlocal)$/.test(text)) found.returns ??= start;
  });
  return found;
}

function problem(code: string): SyntaxProblem | undefined {
  const deep = code.length > maxNesting && logicalLines(code).find((line) => line.nesting > maxNesting);
  if (deep)
    return { message: `More than ${maxNesting} brackets are open at once`, start: deep.start, end: deep.start + 1 };
  const found = isPlainPython(code) ? undefined : parserProblem(`${asAscii(code)}\n`);
  const start = found ? undefined : misplacedStatements(code).awaits;
  return start === undefined ? found : { message: 'Only an `async def` can wait', start, end: start + 5 };
}

const slots: readonly Slot[] = [
  optionalArguments,
  { shape: /^(?:['"]|[\w.]+\s*:|\*\*)/, before: '{', after: '\n}' },
  { shape: /,$|^\*/, before: 'ǃ(', after: '\n)' },
  { shape: /^\.\w/, before: '(ǃ', after: '\n)' },
  { shape: /^[\w.]+\(.*\n\s*\.\w/, before: '(', after: '\n)' },
  { shape: /^@/, before: '', after: '\ndef ǃ(): pass' },
  { shape: /^(?:elif|else)\b/, before: 'if ǃ: pass\n', after: '' },
  { shape: /^(?:except|finally)\b/, before: 'try: pass\n', after: '' },
  { shape: /^(?:async|class|def|for|if|while|with)\b.*:$/, before: '', after: '\n  pass' },
  { shape: /^try\b/, before: '', after: '\nfinally: pass' },
  { shape: /^(?:async def|def|class) (?![^]*\)[^\n]*\n)[^]*[^:]$/, before: '', after: ' \\\n: pass', describes: true },
  {
    shape: /^[\w.]+ ?\((?:[^]*[\w*/] ?[:,]|[^]*\) *->)/,
    before: 'def ',
    after: ' \\\n: pass',
    without: /^(?:\w+\.)+|:$/g,
    describes: true,
  },
];

export const pythonParts: PartGrammar = {
  language: 'python',
  keywords,
  slots,
  separator: '\n',
  lexemes: (code) => placeLexemes(pieces(code)),
  problem,
  // IPython's magics, shell escapes and requests for help.
  isCommand: (line) => /^\s*(?:\w+ = )?(?:%%?|! ?)[a-z]|^[\w.]+\?\??$/.test(line),
  continues: (last, next) =>
    last.text === ':' || next.kind === 'close' || /^(?:elif|else|except|finally)$/.test(next.text),
};
