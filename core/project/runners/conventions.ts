/** Something that only the interpreter can tell, and without which an example is skipped. */
export interface Condition {
  readonly kind: 'skipif' | 'pyversion' | 'requirement' | 'xdoctest' | 'bare-block';
  readonly text: string;
}

/** What a runner's own conventions say of one example. */
export interface Conventions {
  readonly skip?: string | undefined;
  readonly flags?: Readonly<Record<string, boolean>>;
  readonly conditions?: readonly Condition[];
}
