import { sep } from 'node:path';
import { lazy } from '../../installation.js';

export const typescript = lazy<typeof import('typescript')>('typescript');

/** A path as the compiler spells it: with forward slashes on Windows too. */
export const compilerPath = (path: string): string => path.replaceAll(sep, '/');

/** Starts a specifier that names a file by its path, whatever the project's rules of resolution are. */
export const directImport = 'doctest-lint:';

/** Marks the name of a file that holds examples and is not on disk. */
export const generatedMark = '.doctest-lint-';
