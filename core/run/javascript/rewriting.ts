import type { Edit } from '../../text/edits.js';
import type { Span } from '../../text/span.js';

/** Changes to a stretch of code, with the way back from the result. */
export interface Rewriting {
  /** Wrappers nest as their spans do. Of two around the same span, the first is the outer one. */
  wrap(span: Span, before: string, after?: string): void;
  replace(span: Span, text: string): void;
  finish(): Rewritten;
}

export interface Rewritten {
  readonly code: string;
  /** The offset in the original that an offset in `code` stands for. */
  originOf(offset: number): number;
}

export function rewrite(text: string, range: Span): Rewriting {
  /** At one offset, wrappers close from the inside out, then open from the outside in, and then text is replaced. */
  const edits: (Edit & { readonly rank: readonly [number, number, number] })[] = [];
  return {
    wrap({ start, end }, before, after = '') {
      edits.push({ start, end: start, text: before, rank: [1, -end, edits.length] });
      edits.push({ start: end, end, text: after, rank: [0, -start, -edits.length] });
    },
    replace({ start, end }, replacement) {
      edits.push({ start, end, text: replacement, rank: [2, 0, edits.length] });
    },
    finish() {
      edits.sort(
        (a, b) => a.start - b.start || a.rank[0] - b.rank[0] || a.rank[1] - b.rank[1] || a.rank[2] - b.rank[2],
      );
      const kept: { at: number; from: number; length: number }[] = [];
      let code = '';
      let position = range.start;
      for (const edit of [...edits, { start: range.end, end: range.end, text: '' }]) {
        kept.push({ at: code.length, from: position, length: edit.start - position });
        code += text.slice(position, edit.start) + edit.text;
        position = edit.end;
      }
      return {
        code,
        originOf(offset) {
          const { at, from, length } = kept.findLast((piece) => piece.at <= offset) ?? kept[0]!;
          return from + Math.min(offset - at, length);
        },
      };
    },
  };
}
