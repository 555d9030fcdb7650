import { relative, sep } from 'node:path';
import { lazy } from '../installation.js';
import type { Project } from '../model/index.js';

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

/** The project without those globs of `exclude` that cover a folder, which the user overrules by naming it. */
export function withoutExclusionOf(project: Project, folder: string): Project {
  const excluding = (exclude: readonly string[]): Project => ({
    ...project,
    settings: { ...project.settings, exclude },
  });
  if (!isExcluded(project, folder)) return project;
  return excluding(project.settings.exclude.filter((glob) => !isExcluded(excluding([glob]), folder)));
}

function withContents(glob: string): string[] {
  // A backslash before a name is a Windows separator; before punctuation it is an escape.
  const bare = glob.replace(/\\(?=\w|\*\*)/g, '/').replace(/^\.?\/+|\/+$/g, '');
  return bare === '' || bare === '.' ? ['**'] : [bare, `${bare}/**`];
}
