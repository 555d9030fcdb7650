import type { Fields } from './files.js';

/** What one manifest declares. A folder with both a `package.json` and a `deno.json` holds two packages. */
export interface Package {
  readonly folder: string;
  readonly manifestPath: string;
  readonly name?: string | undefined;
  readonly type?: string | undefined;
  /** Empty if the manifest is broken. */
  readonly fields: Fields;
  readonly isBroken: boolean;
  /** Whether the manifest is Deno's or JSR's, where `imports` is an import map. */
  readonly isDeno: boolean;
}

export interface ResolveOptions {
  /** `types` prefers declarations, and falls back on code. */
  readonly wants?: 'types' | 'code' | undefined;
  /** The condition that is tried first. */
  readonly mode?: 'import' | 'require' | undefined;
  /** Installed packages that count as the project's own. */
  readonly packages?: readonly string[] | undefined;
}

/** Plain data. `package` is set if the specifier named one. */
export type Resolution =
  | { readonly kind: 'file'; readonly path: string; readonly package?: Package }
  /** The project's own, and certainly not there. `offered` holds the specifiers that are. */
  | { readonly kind: 'missing'; readonly offered: readonly string[]; readonly package?: Package }
  /** The project's text does not tell. `reason` is a sentence for the user. */
  | { readonly kind: 'open'; readonly reason: string; readonly needsBuild?: true; readonly package?: Package }
  /** Not the project's: a built-in module, a dependency, an address. */
  | { readonly kind: 'foreign' };
