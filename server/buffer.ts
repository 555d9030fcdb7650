import type { Position, Range, TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Span } from '../core/index.js';

export type Encoding = 'utf-8' | 'utf-16' | 'utf-32';

export const isEncoding = (name: string): name is Encoding => ['utf-8', 'utf-16', 'utf-32'].includes(name);

/** The editor's text. Offsets count UTF-16 units, as the core does; positions count in the negotiated encoding. */
export interface TextBuffer {
  readonly text: string;
  readonly version: number;
  update(changes: readonly TextDocumentContentChangeEvent[], version: number): void;
  offsetAt(position: Position): number;
  positionAt(offset: number): Position;
  rangeOf(span: Span): Range;
  /** The span of a 0-based line, without its line end. */
  lineSpan(line: number): Span;
}

export function createBuffer(text: string, version: number, encoding: Encoding): TextBuffer {
  const document = TextDocument.create('', '', version, text);
  const widthOf = (part: string): number => (encoding === 'utf-8' ? Buffer.byteLength(part) : [...part].length);

  const lineSpan = (line: number): Span => ({
    start: document.offsetAt({ line, character: 0 }),
    end: document.offsetAt({ line, character: Number.MAX_SAFE_INTEGER }),
  });

  function offsetAt(position: Position): number {
    if (encoding === 'utf-16') return document.offsetAt(position);
    const { start, end } = lineSpan(position.line);
    let offset = start;
    let remaining = position.character;
    for (const character of document.getText().slice(start, end)) {
      remaining -= widthOf(character);
      if (remaining < 0) break;
      offset += character.length;
    }
    return offset;
  }

  function positionAt(offset: number): Position {
    const { line, character } = document.positionAt(offset);
    if (encoding === 'utf-16') return { line, character };
    const { start } = lineSpan(line);
    return { line, character: widthOf(document.getText().slice(start, start + character)) };
  }

  return {
    get text() {
      return document.getText();
    },
    get version() {
      return document.version;
    },
    update(changes, newVersion) {
      const inUtf16 = (position: Position): Position => document.positionAt(offsetAt(position));
      for (const change of changes) {
        const range = 'range' in change && change.range;
        const converted = range ? { range: { start: inUtf16(range.start), end: inUtf16(range.end) } } : {};
        TextDocument.update(document, [{ ...converted, text: change.text }], newVersion);
      }
      TextDocument.update(document, [], newVersion);
    },
    offsetAt,
    positionAt,
    rangeOf: ({ start, end }) => ({ start: positionAt(start), end: positionAt(end) }),
    lineSpan,
  };
}
