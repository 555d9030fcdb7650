import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { decodeDocument, type SourceFile } from './decode.js';
import { FileError, unreadable } from './file-error.js';

const mebibyte = 1024 * 1024;
export const maxFileSize = 32 * mebibyte;

export const tooLarge = (path: string): FileError =>
  new FileError(
    path,
    `Not checked: it is larger than the limit of ${maxFileSize / mebibyte} MiB. Split it, or add it to the setting \`exclude\`.`,
    'size',
  );

let scratch = Buffer.alloc(0);

/** As `readBytes`, but into memory that the next call overwrites. Most files are only searched for a marker. */
export const peekBytes = (path: string): Buffer =>
  readBytes(path, (size) => (size <= scratch.length ? scratch : (scratch = Buffer.allocUnsafe(size * 2))));

/** The content of a regular file within the size limit. Throws `FileError`. */
export function readBytes(path: string, allocate = (size: number): Buffer => Buffer.allocUnsafe(size)): Buffer {
  let descriptor: number | undefined;
  try {
    // Opening a named pipe would otherwise wait for a writer. Windows has no such flag.
    descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    const status = fstatSync(descriptor);
    if (!status.isFile()) {
      throw new FileError(path, `Cannot be read: it is ${status.isDirectory() ? 'a folder' : 'not a regular file'}.`);
    }
    if (status.size > maxFileSize) throw tooLarge(path);
    const bytes = allocate(status.size);
    let length = 0;
    while (length < status.size) {
      const count = readSync(descriptor, bytes, length, status.size - length, null);
      if (count === 0) break;
      length += count;
    }
    return bytes.subarray(0, length);
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads and decodes the file at an absolute path. Throws `FileError`. */
export const readDocument = (path: string): SourceFile => decodeDocument(path, readBytes(path));
