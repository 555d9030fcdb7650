import type { Example } from '../../model/index.js';
import type { Span } from '../../text/span.js';

/** How an example arrives at something, from a module or from a name that it does not define. It is only syntax. */
export type Term =
  | ModuleTerm
  /** A name that no example binds. `offset` is that of its example in the file. */
  | { readonly kind: 'free'; readonly name: string; readonly offset: number }
  /** What an import declaration takes from a module. */
  | { readonly kind: 'export'; readonly of: ModuleTerm; readonly name: string }
  /** What a member access or a pattern takes from anything. */
  | { readonly kind: 'member'; readonly of: Term; readonly name: string }
  /** A property of an object literal, where `of` is what is expected of that literal. */
  | { readonly kind: 'key'; readonly of: Term; readonly name: string }
  | { readonly kind: 'result'; readonly of: Term; readonly call: Call }
  /** What the callee `of` expects as one of its arguments. */
  | { readonly kind: 'argument'; readonly of: Term; readonly call: Call; readonly index: number }
  /** What a callback is given, where `of` is what is expected of that callback. */
  | { readonly kind: 'parameter'; readonly of: Term; readonly index: number }
  /** `of` after other code has had the chance to add to it: any code, or the plug-ins `by` if one is foreign. */
  | { readonly kind: 'exposed'; readonly of: Term; readonly by?: readonly Term[] }
  /** `promised` is what `import()` gives, and `annotated` a value of the type `of`. */
  | { readonly kind: 'promised' | 'awaited' | 'element' | 'annotated'; readonly of: Term };

export interface ModuleTerm {
  readonly kind: 'module';
  readonly specifier: string;
  readonly mode: 'import' | 'require';
  /** The file that the specifier is relative to. */
  readonly importer: string;
  /** The names that are taken from it on the spot. */
  readonly names: readonly string[];
}

export interface Call {
  readonly isNew: boolean;
  /** Undefined if one is spread. */
  readonly argumentCount: number | undefined;
}

/** A name or a specifier in an example. */
export interface Use {
  readonly term: Term;
  /** In the file. */
  readonly span: Span;
  readonly example: Example;
  /** Where it starts in the example's readable code. */
  readonly at: number;
  /** Whether it spells the term's own name, or only a variable that holds it. */
  readonly role: 'access' | 'reference';
  readonly isCalled: boolean;
  /** Whether the code allows for its absence, as an import in a `try` does. */
  readonly isGuarded: boolean;
  /** Whether it is a key that also names a variable, as in `{ limit }`. */
  readonly isShorthand: boolean;
}

/** The term that another is reached from: a module or a free name. */
export function rootOf(term: Term): Extract<Term, { kind: 'module' | 'free' }> {
  let root = term;
  while ('of' in root) root = root.of;
  return root;
}

/** What one use lacks. */
export interface Lack {
  readonly use: Use;
  /** The same for all uses that one rename would put right. */
  readonly id: string;
  readonly message: string;
  readonly meant?: string | undefined;
}
