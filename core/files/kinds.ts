import type { HostKind } from '../model/index.js';

const extensions: readonly (readonly [HostKind, RegExp])[] = [
  ['javascript', /\.(?:[mc]?[jt]s|[jt]sx)$/i],
  ['python', /\.py[ix]?$/i],
  ['markdown', /\.(?:md|markdown|mdx)$/i],
  ['text', /\.(?:rst|txt|doctest)$/i],
];

/**
 * The kind of host that a file's extension names, in any case.
 *
 * @example
 * hostOf('README.MD') // => 'markdown'
 * hostOf('style.css') // => undefined
 */
export const hostOf = (path: string): HostKind | undefined => extensions.find(([, pattern]) => pattern.test(path))?.[0];

export const isChangelog = (path: string): boolean =>
  /[/\\](?:change-?log|changes|history|release[-_]?notes)(?:[-_.][\w.-]*)?\.(?:md|markdown|rst|txt)$/i.test(path);
