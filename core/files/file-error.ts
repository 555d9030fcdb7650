/** A file that cannot be read or written. The message gives the cause and the way out, but not the path. */
export class FileError extends Error {
  override readonly name = 'FileError';

  constructor(
    readonly path: string,
    message: string,
    /** Set if the file is refused for looking like data. */
    readonly kind?: 'binary' | 'size',
  ) {
    super(message);
  }
}

const causes: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its path is too long',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the system limits the size of files',
  EROFS: 'the file system is read-only',
  EBUSY: 'another program holds it',
};

/** Why a system call failed, in plain words. */
export function systemCause(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return causes[code] ?? message;
}

export function unreadable(path: string, error: unknown): FileError {
  if (error instanceof FileError) return error;
  // Node puts U+FFFD for the bytes of a name that it cannot decode, and then finds no such file.
  const isGarbled = path.includes('\uFFFD') && (error as NodeJS.ErrnoException).code === 'ENOENT';
  const cause = isGarbled ? 'its name is not valid UTF-8. Rename it' : systemCause(error);
  return new FileError(path, `Cannot be read: ${cause}.`);
}
