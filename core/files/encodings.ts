import { lazy } from '../installation.js';

const iconv = lazy<typeof import('iconv-lite')>('iconv-lite');

/** A byte-order mark is text like any other here: it decodes to U+FEFF, and is written only if the text has it. */
export interface Encoding {
  readonly name: string;
  decode(bytes: Buffer): string;
  /** May garble what it cannot hold. The writer finds that out by decoding the result. */
  encode(text: string): Buffer;
}

const builtIn = (name: string, id: BufferEncoding): Encoding => ({
  name,
  decode: (bytes) => bytes.toString(id),
  encode: (text) => Buffer.from(text, id),
});

const fromLibrary = (name: string): Encoding => ({
  name,
  decode: (bytes) => iconv().decode(bytes, name, { stripBOM: false }),
  encode: (text) => iconv().encode(text, name, { addBOM: false }),
});

export const utf8 = builtIn('UTF-8', 'utf8');
export const utf16le = builtIn('UTF-16LE', 'utf16le');
export const utf16be = fromLibrary('UTF-16BE');
export const utf32le = fromLibrary('UTF-32LE');
export const utf32be = fromLibrary('UTF-32BE');

/** Bytes 0x80 to 0x9F. The five unassigned ones stand for themselves, as on Windows; iconv-lite would lose them. */
const windowsRange = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

export const windows1252: Encoding = {
  name: 'Windows-1252',
  decode: (bytes) =>
    bytes.toString('latin1').replace(/[\x80-\x9F]/g, (byte) => windowsRange[byte.charCodeAt(0) - 0x80]!),
  encode: (text) =>
    Buffer.from(
      text.replace(/[\u0100-\uFFFF]/g, (character) => {
        const index = windowsRange.indexOf(character);
        return index < 0 ? '?' : String.fromCharCode(0x80 + index);
      }),
      'latin1',
    ),
};

/** In bytes read as Latin-1: a well-formed UTF-8 sequence of several bytes, else one stray byte. */
export const sequenceOrStray =
  /[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|[\xE1-\xEC\xEE\xEF][\x80-\xBF]|\xED[\x80-\x9F])[\x80-\xBF]|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF]{2}|[\x80-\xFF]/g;

/** UTF-8 with stray bytes. Each becomes a lone surrogate, which no valid text holds, and so can be written back. */
export const damagedUtf8: Encoding = {
  name: 'UTF-8',
  decode: (bytes) =>
    bytes
      .toString('latin1')
      .replace(sequenceOrStray, (found) =>
        found.length > 1 ? Buffer.from(found, 'latin1').toString() : String.fromCharCode(0xdc00 + found.charCodeAt(0)),
      ),
  encode: (text) =>
    Buffer.concat(
      text
        .split(/([\uDC80-\uDCFF])/u)
        .map((part, index) => (index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - 0xdc00))),
    ),
};

/** The encoding that Python knows by `name`, if it is known here too. */
export function pythonEncoding(name: string): Encoding | undefined {
  // Python accepts the suffixes that Emacs adds for line ends.
  const bare = name.toLowerCase().replace(/[-_](unix|dos|mac)$/, '');
  const id = bare.replace(/[-_.]/g, '');
  if (/^(utf8(sig)?|u8|utf)$/.test(id)) return utf8;
  if (/^((iso)?latin1?|l1|iso88591|8859)$/.test(id)) return builtIn('Latin-1', 'latin1');
  if (/^(cp|windows)1252$/.test(id)) return windows1252;
  // Python source is always a superset of ASCII, and iconv-lite also has codecs that are not for text.
  if (/^(utf|ucs|base64|hex|binary)/.test(id)) return undefined;
  return iconv().encodingExists(bare) ? fromLibrary(bare) : undefined;
}
