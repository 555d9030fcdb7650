// The files of a project as static checks see them: on disk, or in an editor's unsaved buffer. A process that lives
// long calls `refreshSources`; whatever is derived from these files is kept only while `sourcesVersion` stays the same,
// or for as long as `sourceText` returns the same text.
import { statSync } from 'node:fs';
import { attempt } from '../attempt.js';
import { readDocument } from '../files/read.js';

const buffers = new Map<string, string>();
/** Every path that an answer rests on, with the state in which it was found. */
const stamps = new Map<string, string>();
const texts = new Map<string, string | undefined>();
let version = 0;
let versionOnDisk = 0;

function stampOf(path: string): string {
  const status = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (!status) return '';
  return `${status.isDirectory() ? 'folder' : 'file'} ${status.mtimeMs} ${status.ctimeMs} ${status.size}`;
}

/** What is at a path. Asking makes a later change to it, or to the list of a folder, count as a change of the sources. */
export function sourceKind(path: string): 'file' | 'folder' | undefined {
  let stamp = stamps.get(path);
  if (stamp === undefined) stamps.set(path, (stamp = stampOf(path)));
  if (stamp.startsWith('folder')) return 'folder';
  return stamp !== '' || buffers.has(path) ? 'file' : undefined;
}

/** The text of a file, with any byte-order mark. Undefined if it is missing or cannot be read. */
export function sourceText(path: string): string | undefined {
  if (sourceKind(path) !== 'file') return undefined;
  if (buffers.has(path)) return buffers.get(path);
  if (!texts.has(path))
    texts.set(
      path,
      attempt(() => readDocument(path).text),
    );
  return texts.get(path);
}

/** Grows whenever a path that was asked about has changed. */
export const sourcesVersion = (): number => version;

/** As `sourcesVersion`, but for changes to buffers. */
export const diskVersion = (): number => versionOnDisk;

/** The files that an editor holds, by path. */
export const openBuffers = (): ReadonlyMap<string, string> => buffers;

/** Lets an editor's text stand for a file, or with undefined the saved one again. Returns whether an answer may change. */
export function setBuffer(path: string, text: string | undefined): boolean {
  const isAsked = stamps.has(path);
  const before = isAsked ? sourceText(path) : undefined;
  if (text === undefined) buffers.delete(path);
  else buffers.set(path, text);
  if (!isAsked) return false;
  stamps.set(path, stampOf(path));
  texts.delete(path);
  if (sourceText(path) === before) return false;
  version++;
  return true;
}

/** Looks at the disk again: at the given paths, or at all that were asked about. Returns those that have changed. */
export function refreshSources(paths: Iterable<string> = stamps.keys()): string[] {
  const changed = [...paths].filter(
    (path) => stamps.has(path) && !buffers.has(path) && stamps.get(path) !== stampOf(path),
  );
  for (const path of changed) {
    stamps.delete(path);
    texts.delete(path);
    sourceKind(path);
  }
  if (changed.length > 0) [version, versionOnDisk] = [version + 1, versionOnDisk + 1];
  return changed;
}
