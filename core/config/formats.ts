import { lazy } from '../installation.js';
import { contentStart, indexLines } from '../text/lines.js';
import type { Span } from '../text/span.js';
import type { KeyPath, Violation } from './validate.js';

const jsonc = lazy<typeof import('jsonc-parser')>('jsonc-parser');
const toml = lazy<typeof import('smol-toml')>('smol-toml');

export interface Parsed {
  /** As much as could be read, even after an error. */
  readonly value: unknown;
  readonly error?: { readonly message: string; readonly offset: number };
}

export interface Format {
  parse(text: string): Parsed;
  /** Where a key, or its value, stands in the text. */
  locate(text: string, path: KeyPath, part: Violation['part']): Span | undefined;
}

/** Blanks a byte-order mark, which no parser accepts, and keeps every offset. */
const blankBom = (text: string): string => (contentStart(text) > 0 ? ` ${text.slice(1)}` : text);
const jsonOptions = { allowTrailingComma: true, allowEmptyContent: true };

/** What a copy from a web page or a word processor brings along, and an editor hardly shows. */
const pastedSlips: readonly (readonly [RegExp, string])[] = [
  [/^```/, 'this is the fence of a Markdown code block. Delete it, and the one at the end'],
  [/^[‘’“”„]/, 'strings need straight double quotes'],
  [/[\u00A0\u202F]/, 'this is a non-breaking space. Replace it with a plain one'],
  [/[\u2000-\u200D\u2060\u3000\uFEFF]/, 'this is an invisible character. Delete it'],
];

/** The error for the token at `offset`, which a parser refused, if a slip of that kind explains it. */
function pastedSlip(format: string, text: string, offset: number, length: number): Parsed['error'] {
  const token = text.slice(offset, offset + Math.max(length, 3));
  // Inside a string these characters are no fault.
  if (/^["']/.test(token)) return undefined;
  for (const [pattern, cause] of pastedSlips) {
    const at = token.search(pattern);
    if (at >= 0) return { message: `Not valid ${format}: ${cause}.`, offset: offset + at };
  }
  return undefined;
}

function jsonCause(code: string, token: string): string {
  if (token.startsWith("'")) return 'strings need straight double quotes';
  if (token.startsWith('#')) return 'a comment starts with //';
  if (/^Invalid(EscapeCharacter|Unicode)$/.test(code)) return 'a backslash in a string must be written twice';
  if (code !== 'InvalidSymbol') return code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return `\`${token.slice(0, 40)}\` means nothing here. A key or a string needs double quotes`;
}

/** JSON, with comments and trailing commas. */
export const jsonFormat: Format = {
  parse(text) {
    try {
      return { value: JSON.parse(blankBom(text)) as unknown };
    } catch {
      // Strict JSON needs no library. Only now is the tolerant parser worth its loading time.
    }
    const errors: import('jsonc-parser').ParseError[] = [];
    const tree = jsonc().parseTree(blankBom(text), errors, jsonOptions);
    const value = tree ? (jsonc().getNodeValue(tree) as unknown) : {};
    if (!errors[0]) return { value };
    const { error, offset, length } = errors[0];
    const cause = jsonCause(jsonc().printParseErrorCode(error), text.slice(offset, offset + length));
    return {
      value,
      error: pastedSlip('JSON', text, offset, length) ?? { message: `Not valid JSON: ${cause}.`, offset },
    };
  },
  locate(text, path, part) {
    const tree = jsonc().parseTree(blankBom(text), [], jsonOptions);
    const value = tree && jsonc().findNodeAtLocation(tree, [...path]);
    const node = part === 'key' ? value?.parent?.children?.[0] : value;
    return node && { start: node.offset, end: node.offset + node.length };
  },
};

export const tomlFormat: Format = {
  parse(text) {
    try {
      return { value: toml().parse(blankBom(text).replace(/\r(?!\n)/g, '\n')) };
    } catch (error) {
      if (!(error instanceof toml().TomlError)) throw error;
      const cause = error.message.split('\n')[0]!.replace(/^Invalid TOML document: /, '');
      const offset = indexLines(text).lineSpan(error.line).start + error.column - 1;
      return {
        value: undefined,
        error: pastedSlip('TOML', text, offset, 1) ?? { message: `Not valid TOML: ${cause}.`, offset },
      };
    }
  },
  // The parser keeps no positions, so this looks for each key in turn, outside comments.
  locate(text, path) {
    const code = text.replace(/^[ \t]*#.*/gm, (comment) => ' '.repeat(comment.length));
    let span: Span | undefined;
    for (const key of path) {
      if (typeof key === 'number') break;
      const pattern = new RegExp(`(?<![\\w-])${key.replace(/\W/g, '\\$&')}(?=["']?[ \\t]*[.=\\]])`, 'g');
      pattern.lastIndex = span?.end ?? 0;
      const match = pattern.exec(code);
      if (!match) break;
      span = { start: match.index, end: match.index + key.length };
    }
    return span;
  },
};
