/** Tokens that stand for a whole class. Keywords and operators stand for themselves, and a name starts with `$`. */
export const Token = {
  number: '0',
  string: '"',
  bytes: 'b"',
  newline: '\n',
  indent: '\t',
  dedent: '\b',
  end: '',
} as const;

const keywords = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
   import in is lambda nonlocal not or pass raise return try while with yield __debug__ __future__`.split(/\s+/),
);

const lexeme =
  /\n *|#.*|\\\n(?= *[^\s#\\])|(?:[rR]?[bBfF]?|[bBfF][rR]|[uU])(?:"""(?:[^\\]|\\[^])*?"""|'''(?:[^\\]|\\[^])*?'''|"(?!"")(?:[^"\\\n]|\\.)*"|'(?!'')(?:[^'\\\n]|\\.)*')|[A-Za-z_]\w*|\.?\d(?:[eE][-+]|[\w.])*|\.\.\.|->|(?:\*\*|\/\/|<<|>>|[-+*/%@&|^<>=!:])=?|[^ ]/g;
const number =
  /^(?:0|[1-9]\d*(?:_\d+)*|0x[\da-fA-F]+|0b[01]+|0o[0-7]+|(?:\d+\.\d*|\.\d+|\d+(?=[eEj]))(?:[eE][-+]?\d+)?j?)$/;
const simpleField =
  /\{\{|\}\}|\{([A-Za-z_]\w*(?:\.[A-Za-z_]\w*|\((?:[A-Za-z_]\w*)?\)|\[(?:[A-Za-z_]\w*|\d)\]| ?[-+*/] ?(?:[A-Za-z_]\w*|[1-9](?![.\w])))*)(?:![rsa])?(?::[\w.,<>^+% -]*)?\}/g;

function stringToken(text: string): string | undefined {
  const prefix = /^\w*/.exec(text)![0].toLowerCase();
  if (!prefix.includes('r') && /\\(?:[NU]|x(?![\da-fA-F]{2})|u(?![\da-fA-F]{4}))/.test(text)) return undefined;
  if (prefix.includes('b')) return /[^\n -~]/.test(text) ? undefined : Token.bytes;
  if (!prefix.includes('f')) return Token.string;
  const rest = text.replace(simpleField, (field, path?: string) =>
    path?.split(/\W/).some((name) => keywords.has(name)) ? field : '',
  );
  return /[{}]/.test(rest) ? undefined : Token.string;
}

function classify(text: string): string | undefined {
  const last = text.at(-1);
  if (last === '"' || last === "'") return text.length > 1 ? stringToken(text) : undefined;
  const first = text[0]!;
  if (first === '_' || (first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z')) {
    return keywords.has(text) ? text : `$${text}`;
  }
  if (first === '$') return undefined;
  if ((first >= '0' && first <= '9') || (first === '.' && text !== '.' && text !== '...')) {
    return number.test(text) ? Token.number : undefined;
  }
  return text;
}

/** The tokens of everyday Python, or undefined for code with anything rare or wrong in it. */
export function plainTokens(code: string): string[] | undefined {
  // eslint-disable-next-line no-control-regex
  if (/[\0-\t\v-\x1f\u2028\u2029]/.test(code)) return undefined;
  const tokens: string[] = [];
  const indents = [0];
  let depth = 0;
  let pendingIndent: number | undefined;
  for (const text of `\n${code}`.match(lexeme)!) {
    const first = text[0]!;
    if (first === '#' || (text === '\\\n' && pendingIndent === undefined)) continue;
    if (first === '\n') {
      if (depth === 0) pendingIndent = text.length - 1;
      continue;
    }
    if (pendingIndent !== undefined) {
      if (tokens.length > 0) tokens.push(Token.newline);
      if (pendingIndent > indents.at(-1)!) {
        if (indents.push(pendingIndent) > 15) return undefined;
        tokens.push(Token.indent);
      }
      for (; pendingIndent < indents.at(-1)!; indents.pop()) tokens.push(Token.dedent);
      if (pendingIndent !== indents.at(-1)) return undefined;
      pendingIndent = undefined;
    }
    const token = classify(text);
    if (token === undefined) return undefined;
    if (token === '(' || token === '[' || token === '{') depth++;
    else if (token === ')' || token === ']' || token === '}') depth--;
    if (depth > 50) return undefined;
    tokens.push(token);
  }
  tokens.push(Token.newline);
  while (indents.pop()) tokens.push(Token.dedent);
  return tokens;
}
