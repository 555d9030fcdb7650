import { readFileSync, realpathSync, statSync } from 'node:fs';
import { attempt } from '../../attempt.js';

/** The files as one set of modules sees them: each is looked at once, and the host's text may not be the saved one. */
export interface Disk {
  isFile(this: void, path: string): boolean;
  realPath(path: string): string;
  read(path: string): string;
  override(path: string, text: string): void;
  /** Whether every file that was looked at is still as it was. */
  isUnchanged(): boolean;
}

function stampOf(path: string): string {
  const status = attempt(() => statSync(path, { throwIfNoEntry: false }));
  return status?.isFile() ? `${status.mtimeMs} ${status.ctimeMs} ${status.size}` : '';
}

export const savedText = (path: string): string => readFileSync(path, 'utf8').replace(/^\ufeff/, '');

export function openDisk(): Disk {
  const stamps = new Map<string, string>();
  const realPaths = new Map<string, string>();
  const overrides = new Map<string, string>();

  function isFile(path: string): boolean {
    if (!stamps.has(path)) stamps.set(path, stampOf(path));
    return stamps.get(path) !== '' || overrides.has(path);
  }

  return {
    isFile,
    realPath(path) {
      if (!realPaths.has(path)) realPaths.set(path, attempt(() => realpathSync.native(path)) ?? path);
      return realPaths.get(path)!;
    },
    read(path) {
      isFile(path);
      return overrides.get(path) ?? savedText(path);
    },
    override: (path, text) => void overrides.set(path, text),
    isUnchanged: () => overrides.size === 0 && [...stamps].every(([path, stamp]) => stampOf(path) === stamp),
  };
}
