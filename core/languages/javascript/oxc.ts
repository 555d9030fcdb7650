// The parts of oxc-parser, loaded one by one. Its entry point takes three times as long to load, and turns every part
// of a result into objects whether or not it is read. These paths are no public API, so the version is pinned.
import type { Comment, OxcError, ParserOptions, Program } from 'oxc-parser';
import { lazy } from '../../installation.js';
import type { Parsed } from '../../model/index.js';

/** Each field can be read only once. One that is not read keeps its memory until the event loop next turns. */
type NativeResult = Omit<Parsed, 'program'> & { readonly program: string };

const native = lazy<{ parseSync(name: string, code: string, options: ParserOptions): NativeResult }>(
  'oxc-parser/src-js/bindings.js',
);
const json = lazy<{ jsonParseAst(text: string): Program }>('oxc-parser/src-js/wrap.js');
const keys = lazy<{ default: Record<string, readonly string[]> }>('oxc-parser/src-js/generated/visit/keys.js');

class LazyResult implements Parsed {
  readonly errors: readonly OxcError[];
  private programText: string | undefined;
  private readComments: readonly Comment[] | undefined;
  private readProgram: Program | undefined;

  constructor(private readonly result: NativeResult) {
    this.errors = result.errors;
    if (this.errors.length > 0) this.programText = result.program;
  }

  get comments(): readonly Comment[] {
    return (this.readComments ??= this.result.comments);
  }

  get program(): Program {
    return (this.readProgram ??= json().jsonParseAst(this.programText ?? this.result.program));
  }
}

export const parseNatively = (code: string, options: ParserOptions): Parsed =>
  new LazyResult(native().parseSync('example', code, options));

/** The errors alone, for callers that try many variants of some code. */
export function errorsOf(code: string, options: ParserOptions): Pick<Parsed, 'errors'> {
  const result = native().parseSync('example', code, options);
  void result.program;
  return { errors: result.errors };
}

/** The fields of a kind of node that hold other nodes. */
export const childKeys = (type: string): readonly string[] => keys().default[type] ?? [];
