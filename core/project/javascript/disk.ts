import { readFileSync, statSync } from 'node:fs';
import { attempt } from '../../attempt.js';
import { memoize, realPathOf, type Files } from './files.js';

/** The files as one set of modules sees them: each is looked at once, and the host's text may not be the saved one. */
export interface Disk extends Files {
  read(path: string): string;
  override(path: string, text: string): void;
  /** Whether every file that was looked at is still as it was. */
  isUnchanged(): boolean;
}

function stampOf(path: string): string {
  const status = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (status?.isDirectory()) return 'folder';
  return status?.isFile() ? `${status.mtimeMs} ${status.ctimeMs} ${status.size}` : '';
}

export const savedText = (path: string): string => readFileSync(path, 'utf8').replace(/^\ufeff/, '');

export function openDisk(): Disk {
  const stamps = new Map<string, string>();
  const overrides = new Map<string, string>();

  function look(path: string): string {
    if (!stamps.has(path)) stamps.set(path, stampOf(path));
    return stamps.get(path)!;
  }

  const isFile = (path: string): boolean => !['', 'folder'].includes(look(path)) || overrides.has(path);

  function read(path: string): string {
    look(path);
    return overrides.get(path) ?? savedText(path);
  }

  return {
    isFile,
    isFolder: (path) => look(path) === 'folder',
    realPath: memoize(realPathOf),
    read,
    text: (path) => (isFile(path) ? attempt(() => read(path)) : undefined),
    override: (path, text) => void overrides.set(path, text),
    isUnchanged: () => overrides.size === 0 && [...stamps].every(([path, stamp]) => stampOf(path) === stamp),
  };
}
