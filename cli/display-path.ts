import { relative, sep } from 'node:path';

/** An absolute path as reports give it: relative to the working folder, with forward slashes on every system. */
export const displayPath = (path: string): string => relative(process.cwd(), path).replaceAll(sep, '/') || '.';
