import { join } from 'node:path';
import type { Files } from './files.js';
import { isDeclaration, isScript, stemOf } from './paths.js';

/** What to take where a path may mean several files: JavaScript as Node does, TypeScript, or also declarations. */
export type Preference = 'javascript' | 'typescript' | 'declarations';

const plain = ['.js', '.mjs', '.cjs', '.jsx', '.json'];
const typed = ['.ts', '.tsx', '.mts', '.cts'];
const extensions: Record<Preference, readonly string[]> = {
  javascript: [...plain, ...typed],
  typescript: [...typed, ...plain],
  declarations: [...typed, '.d.ts', '.d.mts', '.d.cts', ...plain],
};

/** The file that a path means, whose extension may be missing or be that of the compiled file. */
export function findFile(path: string, preference: Preference, files: Files): string | undefined {
  const [, kind] = /\.([mc]?)jsx?$/.exec(path) ?? [];
  const endings =
    kind === undefined ? [] : [`.${kind}ts`, '.tsx', ...(preference === 'declarations' ? [`.d.${kind}ts`] : [])];
  const sources = endings.map((ending) => stemOf(path) + ending);
  const spellings = preference === 'javascript' ? [path, ...sources] : [...sources, path];
  return spellings.find(files.isFile) ?? withExtension(path, preference, files);
}

export function withExtension(stem: string, preference: Preference, files: Files): string | undefined {
  return extensions[preference].map((extension) => stem + extension).find(files.isFile);
}

export function findIndex(folder: string, preference: Preference, files: Files): string | undefined {
  return files.isFolder(folder) ? withExtension(join(folder, 'index'), preference, files) : undefined;
}

export const isTypeScriptSource = (path: string): boolean => /\.(?:[mc]?ts|tsx)$/i.test(path) && !isDeclaration(path);

/** Whether a path names a style sheet, data or the like, and not a module. */
export const isAsset = (path: string): boolean => /\.[a-z]\w*$/i.test(path) && !isScript(path);
