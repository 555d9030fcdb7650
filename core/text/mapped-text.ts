import { lastAtMost, type Span } from './span.js';

/**
 * Text taken out of a file, with the way back. It is a sequence of pieces, each standing for a span of the file.
 * A piece as long as its span maps unit by unit. Any other (an escape, a tab, a CRLF) maps as a whole.
 */
export class MappedText {
  constructor(
    readonly text: string,
    /** Where each piece starts in `text`. */
    private readonly starts: readonly number[],
    private readonly fileStarts: readonly number[],
    private readonly fileEnds: readonly number[],
  ) {}

  /** Text that stands in the file as it is, from `fileStart` on. */
  static verbatim(text: string, fileStart: number): MappedText {
    return new MappedText(text, [0], [fileStart], [fileStart + text.length]);
  }

  /** The file offset of the character at `offset`. */
  toFile(offset: number): number {
    if (offset >= this.text.length) return this.fileEnds.at(-1)!;
    const piece = Math.max(0, lastAtMost(this.starts, offset));
    return this.fileStarts[piece]! + (this.isLinear(piece) ? offset - this.starts[piece]! : 0);
  }

  /** The file offset just after the character before `offset`: it leaves out a margin that comes next. */
  toFileEnd(offset: number): number {
    if (offset <= 0) return this.fileStarts[0]!;
    if (offset >= this.text.length) return this.fileEnds.at(-1)!;
    const piece = lastAtMost(this.starts, offset - 1);
    return this.isLinear(piece) ? this.fileStarts[piece]! + offset - this.starts[piece]! : this.fileEnds[piece]!;
  }

  /** The span of the file that holds a range of the text; by default, all of it. */
  spanOf(start = 0, end = this.text.length): Span {
    const fileStart = this.toFile(start);
    return { start: fileStart, end: end > start ? Math.max(fileStart, this.toFileEnd(end)) : fileStart };
  }

  /** The offset in the text that stands for a file offset. One in a margin maps to the next character. */
  fromFile(fileOffset: number): number {
    const piece = lastAtMost(this.fileStarts, fileOffset);
    if (piece < 0) return 0;
    if (fileOffset >= this.fileEnds[piece]!) return this.endOf(piece);
    return this.starts[piece]! + (this.isLinear(piece) ? fileOffset - this.fileStarts[piece]! : 0);
  }

  slice(start: number, end = this.text.length): MappedText {
    return new TextBuilder().copy(this, start, end).build(this.toFile(start));
  }

  /** Other text of the same length, in the same place. */
  withText(text: string): MappedText {
    return new MappedText(text, this.starts, this.fileStarts, this.fileEnds);
  }

  /** The same text, `distance` further down the file. */
  moved(distance: number): MappedText {
    const move = (offset: number): number => offset + distance;
    return new MappedText(this.text, this.starts, this.fileStarts.map(move), this.fileEnds.map(move));
  }

  /** Hands the pieces that cover a range to `builder`. */
  copyTo(builder: TextBuilder, start: number, end: number): void {
    for (let piece = Math.max(0, lastAtMost(this.starts, start)), from = start; from < end; piece++) {
      if (piece >= this.starts.length) return;
      const to = Math.min(end, this.endOf(piece));
      const text = this.text.slice(from, to);
      if (this.isLinear(piece)) builder.add(text, this.fileStarts[piece]! + from - this.starts[piece]!);
      else builder.add(text, this.fileStarts[piece]!, this.fileEnds[piece]);
      from = to;
    }
  }

  private endOf(piece: number): number {
    return this.starts[piece + 1] ?? this.text.length;
  }

  private isLinear(piece: number): boolean {
    return this.endOf(piece) - this.starts[piece]! === this.fileEnds[piece]! - this.fileStarts[piece]!;
  }
}

/** Puts a `MappedText` together from pieces, in file order. */
export class TextBuilder {
  private text = '';
  private readonly starts: number[] = [];
  private readonly fileStarts: number[] = [];
  private readonly fileEnds: number[] = [];
  private lastIsLinear = false;

  get length(): number {
    return this.text.length;
  }

  /** Appends `text`, which stands for the file from `fileStart` to `fileEnd`. */
  add(text: string, fileStart: number, fileEnd = fileStart + text.length): this {
    if (text === '') return this;
    const isLinear = fileEnd - fileStart === text.length;
    if (isLinear && this.lastIsLinear && this.fileEnds.at(-1) === fileStart) {
      this.fileEnds[this.fileEnds.length - 1] = fileEnd;
    } else {
      this.starts.push(this.text.length);
      this.fileStarts.push(fileStart);
      this.fileEnds.push(fileEnd);
    }
    this.lastIsLinear = isLinear;
    this.text += text;
    return this;
  }

  copy(source: MappedText, start = 0, end = source.text.length): this {
    source.copyTo(this, start, end);
    return this;
  }

  /** @param anchor the file offset that the result stands at if it is empty */
  build(anchor: number): MappedText {
    if (this.text === '') return MappedText.verbatim('', anchor);
    return new MappedText(this.text, this.starts, this.fileStarts, this.fileEnds);
  }
}
