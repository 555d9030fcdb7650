import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../attempt.js';
import { maxFileSize, readSource, type SourceFile } from './folder.js';

export interface FileKind {
  readonly names: RegExp;
  /** One of them is in the bytes of every such file. They spare decoding the others. */
  readonly needles: readonly string[];
  readonly pattern: RegExp;
}

interface Search {
  readonly files: readonly SourceFile[];
  readonly until: number;
}

const foreignFolder = /^\.(?!ci$|github$)|^(?:node_modules|__pycache__|site-packages|_?build|dist)$/;
const foreignMark = /^(?:\.git|pyvenv\.cfg|conda-meta)$/;
/** The top folder may be a home folder, where a search would have no end. */
const maxEntries = 50_000;
const searches = new Map<string, Search>();

function search(top: string, { names, needles, pattern }: FileKind): SourceFile[] {
  const files: SourceFile[] = [];
  const folders = [top];
  let seen = 0;
  for (let at = 0; at < folders.length && seen < maxEntries; at++) {
    const folder = folders[at]!;
    const entries = attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
    if (at > 0 && entries.some(({ name }) => foreignMark.test(name))) continue;
    seen += entries.length;
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !foreignFolder.test(entry.name)) folders.push(path);
      if (!entry.isFile() || !names.test(entry.name)) continue;
      const bytes = attempt(() => (statSync(path).size > maxFileSize ? undefined : readFileSync(path)));
      const file = needles.some((needle) => bytes?.includes(needle)) ? readSource(path) : undefined;
      if (file && pattern.test(file.text)) files.push(file);
    }
  }
  return files;
}

/**
 * The files of a kind under a folder, nearest the top first, without other people's code. No editor tells a server of
 * all these files, so an answer is trusted for a while: the longer, the more it cost.
 */
export function filesUnder(top: string, kind: FileKind): readonly SourceFile[] {
  const key = `${kind.pattern.source}\0${top}`;
  const start = Date.now();
  const known = searches.get(key);
  if (known && start < known.until) return known.files;
  const files = search(top, kind);
  searches.set(key, { files, until: start + Math.max(2000, 200 * (Date.now() - start)) });
  return files;
}
