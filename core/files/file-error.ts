/** A file that cannot be read or written. The message gives the cause and the way out, but not the path. */
export class FileError extends Error {
  override readonly name = 'FileError';

  constructor(
    readonly path: string,
    message: string,
    /** `content` if the file could be opened, but is not text of a size and encoding that can be checked. */
    readonly kind: 'access' | 'content' = 'access',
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

export const unreadable = (path: string, error: unknown): FileError =>
  error instanceof FileError ? error : new FileError(path, `Cannot be read: ${systemCause(error)}.`);
