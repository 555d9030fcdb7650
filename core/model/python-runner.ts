export type PythonRunner =
  | 'doctest'
  | 'unittest'
  | 'pytest'
  | 'doctestplus'
  | 'scipy-doctest'
  | 'sphinx'
  | 'sybil'
  | 'xdoctest'
  | 'pytest-examples'
  | 'mktestdocs'
  | 'pytest-markdown-docs';

/** What a Python project says about the examples of one file. Each answer is worked out when it is first asked for. */
export interface PythonProject {
  /** Whose dialect the file is written in, as far as the files near it show. */
  readonly runner: PythonRunner;
  /** Whether a runner of the project reads the file's prompts. It may search the whole repository. */
  readonly collected: boolean;
  /** Whether that runner takes a closing fence under expected output for more output. */
  readonly readsFenceAsOutput: boolean;
  /** Whether the project declares that it supports a Python before 3.13, the first that dedents docstrings. */
  readonly supportsBefore313: boolean;
  /** The flags of the project's own runner, and those that files nearby register. */
  readonly ownFlags: readonly string[];
  /** Flags that a directive may name, beyond those of `doctest` and `customFlags`. `ownFlags` come first. */
  readonly extraFlags: readonly string[];
  /** The flags that any file of the repository registers. */
  readonly registeredFlags: readonly string[];
  /** Whether something that cannot be read as text, such as `doctest_namespace`, may supply names to examples. */
  readonly suppliesNames: boolean;
}
