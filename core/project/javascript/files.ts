import { readdirSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt } from '../../attempt.js';
import { lazy } from '../../installation.js';

const jsonc = lazy<typeof import('jsonc-parser')>('jsonc-parser');

/** All that the resolver knows of the disk. A static check and a run each bring their own view of it. */
export interface Files {
  isFile(this: void, path: string): boolean;
  isFolder(this: void, path: string): boolean;
  /** Without a byte-order mark. Undefined if the file is missing or cannot be read. */
  text(path: string): string | undefined;
  realPath(path: string): string;
}

export type Fields = Readonly<Record<string, unknown>>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

/** The strings of a field that holds one, or a list of them. */
export const stringsOf = (value: unknown): string[] => [value].flat().filter((item) => typeof item === 'string');

export const realPathOf = (path: string): string => attempt(() => realpathSync.native(path)) ?? path;

export function namesIn(folder: string, files: Files): string[] {
  return files.isFolder(folder) ? (attempt(() => readdirSync(folder).sort()) ?? []) : [];
}

/** The object in a JSON file, which may have comments and trailing commas. Undefined if there is none. */
export function readFields(path: string, files: Files): Fields | undefined {
  const text = files.text(path);
  if (text === undefined) return undefined;
  const tolerantly = (): unknown => {
    const errors: import('jsonc-parser').ParseError[] = [];
    const value: unknown = jsonc().parse(text, errors, { allowTrailingComma: true });
    return errors.length === 0 ? value : undefined;
  };
  const value = attempt(() => JSON.parse(text) as unknown) ?? attempt(tolerantly);
  return isFields(value) ? value : undefined;
}

export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}

/** A folder and those above it, the nearest first. */
export function* foldersUp(folder: string): Generator<string> {
  for (; dirname(folder) !== folder; folder = dirname(folder)) yield folder;
  yield folder;
}
