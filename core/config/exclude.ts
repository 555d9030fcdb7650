import { relative, sep } from 'node:path';
import { lazy } from '../installation.js';
import type { Project } from './settings.js';

const picomatch = lazy<typeof import('picomatch')>('picomatch');
const matchers = new WeakMap<readonly string[], (path: string) => boolean>();

/** Whether the setting `exclude` matches the file or folder at an absolute path, or a folder above it. */
export function isExcluded({ settings: { exclude }, root }: Project, path: string): boolean {
  if (exclude.length === 0) return false;
  let matches = matchers.get(exclude);
  if (!matches) {
    matches = picomatch()(exclude.flatMap(withContents), { dot: true });
    matchers.set(exclude, matches);
  }
  return matches(relative(root, path).replaceAll(sep, '/'));
}

function withContents(glob: string): string[] {
  // A backslash before a name is a Windows separator; before punctuation it is an escape.
  const bare = glob.replace(/\\(?=\w|\*\*)/g, '/').replace(/^\.?\/+|\/+$/g, '');
  return bare === '' || bare === '.' ? ['**'] : [bare, `${bare}/**`];
}
