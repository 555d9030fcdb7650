import { posix, win32 } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hostOf } from '../core/index.js';

const onWindows = process.platform === 'win32';

/** By the names that editors give to languages. */
const extensions = new Map([
  ['javascript', '.js'],
  ['javascriptreact', '.jsx'],
  ['typescript', '.ts'],
  ['typescriptreact', '.tsx'],
  ['python', '.py'],
  ['markdown', '.md'],
  ['mdx', '.mdx'],
  ['restructuredtext', '.rst'],
  ['rst', '.rst'],
]);

/** The path that a `file:` URI names. Editors differ in how they write a drive, so its letter is made a capital. */
export function filePathOf(uri: string, windows = onWindows): string | undefined {
  try {
    const path = fileURLToPath(uri, { windows });
    return windows ? path.replace(/^[a-z]:/, (drive) => drive.toUpperCase()) : path;
  } catch {
    return undefined;
  }
}

/** One key for all spellings of a document's URI. */
export const keyOf = (uri: string): string => filePathOf(uri) ?? uri;

/**
 * The path under which the core reads a document. One that is no file stands in `folder`, and one whose name does not
 * say what it is gets the extension of its language.
 */
export function documentPath(uri: string, languageId: string, folder: string, windows = onWindows): string {
  const file = filePathOf(uri, windows);
  const name = /([^/:]*)$/.exec(uri.replace(/[?#].*/, ''))![1]!.replace(/[^\w.-]|^\.*$/g, '_');
  const path = file ?? (windows ? win32 : posix).join(folder, name);
  if (hostOf(path)) return path;
  return path + (extensions.get(languageId) ?? (!file && /^(plain)?text$/.test(languageId) ? '.txt' : ''));
}

/** The innermost of `folders` that holds `path`. */
export function folderOf(path: string, folders: Iterable<string>, windows = onWindows): string | undefined {
  const paths = windows ? win32 : posix;
  return [...folders]
    .sort((a, b) => b.length - a.length)
    .find((folder) => {
      // macOS may hand out one name both composed and decomposed.
      const route = paths.relative(folder.normalize(), path.normalize());
      return route.split(paths.sep)[0] !== '..' && !paths.isAbsolute(route);
    });
}

/**
 * Whether a file is part of an installed package, where "go to definition" leads and the user can mend nothing. It is
 * not if the package is itself a workspace folder, or if there is no workspace to tell the user's files by.
 */
export function isDependency(path: string, folders: ReadonlySet<string>): boolean {
  const route = path.slice(folderOf(path, folders)?.length ?? 0);
  return folders.size > 0 && /(?:^|[\\/])(?:node_modules|(?:site|dist)-packages)[\\/]/.test(route);
}
