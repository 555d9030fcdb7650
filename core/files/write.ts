import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { SourceFile } from './decode.js';
import { FileError, systemCause } from './file-error.js';
import { maxFileSize, readBytes } from './read.js';

const refusal = (path: string, cause: string): FileError => new FileError(path, `Left unchanged: ${cause}`);

/** The bytes of `text` in the encoding of `source`. Throws `FileError` rather than change a byte that no edit touched. */
export function encodeDocument({ path, bytes, encoding, text: original }: SourceFile, text: string): Buffer {
  if (!encoding.encode(original).equals(bytes)) {
    throw refusal(path, `some of its bytes would not survive being saved as ${encoding.name}. Save it as UTF-8.`);
  }
  const encoded = encoding.encode(text);
  if (encoding.decode(encoded) !== text) {
    const lost = [...new Set(text)].find((character) => encoding.decode(encoding.encode(character)) !== character);
    const what = lost
      ? `U+${lost.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')} (${lost})`
      : 'the new text';
    throw refusal(path, `its encoding, ${encoding.name}, cannot hold ${what}. Save it as UTF-8.`);
  }
  if (encoded.length > maxFileSize) throw refusal(path, 'it would grow past the limit on file size.');
  return encoded;
}

/**
 * Replaces the file's content with `text`, all at once or not at all, and returns the file as it now is.
 * Throws `FileError`, and leaves the file alone, if it is read-only or has changed since `source` was read.
 */
export function writeDocument(source: SourceFile, text: string): SourceFile {
  if (text === source.text) return source;
  const bytes = encodeDocument(source, text);
  try {
    replaceFile(source, bytes);
  } catch (error) {
    throw error instanceof FileError ? error : refusal(source.path, `${systemCause(error)}.`);
  }
  return { ...source, text, bytes };
}

function replaceFile(source: SourceFile, bytes: Buffer): void {
  const target = realpathSync(source.path);
  const status = statSync(target);
  // A rename asks only the folder for permission, and the superuser is never refused, so both are checked here.
  if ((status.mode & 0o222) === 0) throw refusal(source.path, 'it is read-only.');
  accessSync(target, constants.W_OK);

  const temporary = join(dirname(target), `.doctest-lint-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = createBeside(source.path, temporary);
  try {
    try {
      writeFileSync(descriptor, bytes);
      copyOwnership(descriptor, status);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    // Checked last, to leave another writer the shortest time to slip in.
    if (!readBytes(target).equals(source.bytes)) {
      throw refusal(source.path, 'it changed on disk after it was read. Run the command again.');
    }
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function createBeside(path: string, temporary: string): number {
  try {
    return openSync(temporary, 'wx', 0o600);
  } catch (error) {
    throw refusal(
      path,
      `a safe write needs a temporary file in its folder, and none could be made: ${systemCause(error)}.`,
    );
  }
}

function copyOwnership(descriptor: number, { uid, gid, mode }: Stats): void {
  const keepOwner = -1;
  for (const owner of [uid, keepOwner]) {
    try {
      fchownSync(descriptor, owner, gid);
      break;
    } catch {
      // Only the superuser may give a file away, and some file systems have no owners.
    }
  }
  // After the owner, because a change of owner clears the set-id bits.
  if (fstatSync(descriptor).mode !== mode) fchmodSync(descriptor, mode & 0o7777);
}
