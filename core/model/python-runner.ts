export type PythonRunner = 'doctest' | 'pytest' | 'doctestplus' | 'sphinx' | 'xdoctest';

export interface PythonProject {
  readonly runner: PythonRunner;
  /** Flags that a directive may name, beyond those of `doctest` and `customFlags`. */
  readonly extraFlags: readonly string[];
  /** Whether something that cannot be read as text, such as `doctest_namespace`, may supply names to examples. */
  readonly suppliesNames: boolean;
}
