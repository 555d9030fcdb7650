import { isAscii, isUtf8 } from 'node:buffer';
import type { Document } from '../model/index.js';
import { indexLines } from '../text/lines.js';
import {
  damagedUtf8,
  pythonEncoding,
  sequenceOrStray,
  utf16be,
  utf16le,
  utf32be,
  utf32le,
  utf8,
  windows1252,
  type Encoding,
} from './encodings.js';
import { FileError } from './file-error.js';

/** A document as it was on disk, with all that is needed to write it back. */
export interface SourceFile extends Document {
  readonly bytes: Buffer;
  readonly encoding: Encoding;
  /** For the user, if the encoding had to be guessed: why, and what was taken. */
  readonly doubt?: string | undefined;
}

type Detected = Pick<SourceFile, 'encoding' | 'doubt'>;

/** Decodes the content of the file at `path`. The text keeps its byte-order mark and line ends. Throws `FileError`. */
export function decodeDocument(path: string, bytes: Buffer): SourceFile {
  const wide = wideEncoding(bytes);
  const { encoding, doubt } = wide ? { encoding: wide, doubt: undefined } : narrowEncoding(path, bytes);
  return { path, text: encoding.decode(bytes), bytes, encoding, doubt };
}

const sampleSize = 8192;

/** The encoding of a file in UTF-16 or UTF-32, whose ASCII markers a search of the bytes would miss. */
export function wideEncoding(bytes: Buffer): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? utf32le : utf16le;
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return utf16be;
  if (bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) return utf32be;
  const sample = bytes.subarray(0, sampleSize);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return undefined;

  // Without a mark, UTF-16 shows in its ASCII characters: a zero byte beside each, always on the same side. A few
  // other characters, such as U+4E00, have theirs on the wrong side, so white space alone decides which side it is.
  const little = { ascii: 0, spaces: 0 };
  const big = { ascii: 0, spaces: 0 };
  for (let index = 0; index < sample.length; index += 2) {
    const [first, second] = [sample[index]!, sample[index + 1]!];
    if (first === 0 && second === 0) return undefined;
    if (first !== 0 && second !== 0) continue;
    const side = second === 0 ? little : big;
    side.ascii++;
    if (first + second <= 0x20) side.spaces++;
  }
  const [likely, other] = little.spaces > big.spaces ? [little, big] : [big, little];
  if (likely.ascii < Math.max(2, sample.length / 40) || likely.spaces <= 3 * other.spaces) return undefined;
  return likely === little ? utf16le : utf16be;
}

function narrowEncoding(path: string, bytes: Buffer): Detected {
  const valid = isUtf8(bytes);
  if (isBinary(bytes, valid)) throw new FileError(path, 'Not checked: it is a binary file, not text.', 'binary');
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const declared = /\.py[ix]?$/i.test(path) && !marked ? codingLine(bytes) : undefined;
  const encoding = declared === undefined ? utf8 : pythonEncoding(declared);
  if (!encoding) {
    if (isAscii(bytes)) return { encoding: pythonEncoding('ascii')! };
    const message = `Not checked: its coding line names \`${declared}\`, which is not supported. Save it as UTF-8.`;
    throw new FileError(path, message);
  }
  if (encoding !== utf8 || valid) return { encoding };
  return guessEncoding(bytes, marked);
}

/** Source code may hold a zero byte in a string; only binary data has many, or has them among invalid bytes. */
function isBinary(bytes: Buffer, validUtf8: boolean): boolean {
  const sample = bytes.subarray(0, sampleSize);
  if (!sample.includes(0)) return false;
  return !validUtf8 || sample.filter((byte) => byte === 0).length > Math.max(1, sample.length / 100);
}

/** The name in a comment on line 1, or on line 2 if line 1 holds no code. */
function codingLine(bytes: Buffer): string | undefined {
  const [first = '', second = ''] = bytes.toString('latin1', 0, 1024).split(/\r\n?|\n/, 2);
  const declaration = /^[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/;
  return (declaration.exec(first) ?? (/^[ \t\f]*(#|$)/.test(first) ? declaration.exec(second) : null))?.[1];
}

/** Either guess gives every byte back, so a wrong one garbles messages but never the file. */
function guessEncoding(bytes: Buffer, marked: boolean): Detected {
  const raw = bytes.toString('latin1');
  let balance = 0;
  let firstStray = -1;
  for (const { 0: found, index } of raw.matchAll(sequenceOrStray)) {
    balance += found.length > 1 ? 1 : -1;
    if (found.length === 1 && firstStray < 0) firstStray = index;
  }
  const { line } = indexLines(raw.slice(0, firstStray)).positionAt(firstStray);
  const cause = `Byte 0x${bytes[firstStray]!.toString(16).toUpperCase()} on line ${line} is not valid UTF-8`;
  return marked || balance >= 0
    ? { encoding: damagedUtf8, doubt: `${cause}, though the rest of the file seems to be. Retype that character.` }
    : {
        encoding: windows1252,
        doubt: `${cause}, so the file was read as Windows-1252. If it is not, save it as UTF-8.`,
      };
}
