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
    const { error, offset } = errors[0];
    const cause = /['‘’“”]/.test(text.charAt(offset))
      ? 'strings need straight double quotes'
      : jsonc()
          .printParseErrorCode(error)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
    return { value, error: { message: `Not valid JSON: ${cause}.`, offset } };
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
      return { value: undefined, error: { message: `Not valid TOML: ${cause}.`, offset } };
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
