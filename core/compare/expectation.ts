import { withoutStrings } from '../examples/claims/notation.js';
import type { Claim, Prompt } from '../model/index.js';
import { expectedError, type ExpectedError } from './expected-error.js';
import { expectedValues, type ExpectedValue } from './expected-value.js';
import type { Flags } from './flags.js';

/** Expected text, with all that can be known of it before a run. It travels to the child as JSON. */
export interface Expectation extends Pick<Claim, 'form' | 'operand' | 'guards'> {
  readonly kind: Claim['kind'] | 'prompt';
  readonly text: string;
  readonly below: readonly string[];
  readonly flags: readonly string[];
  readonly wildcards: boolean;
  /** The ways to read the text as a value. */
  readonly values: readonly ExpectedValue[];
  readonly error: ExpectedError | undefined;
  /** Whether the text is a result even if it is no value. Otherwise it may be prose. */
  readonly firm: boolean;
  /** Whether the code is a call of `console`, whose own value is of no interest, or has one inside. */
  readonly logs: 'itself' | 'inside' | undefined;
  /** Whether the code ends in a call that can only give a string, which authors then write without quotes. */
  readonly givesText: boolean;
  /** Whether the value is that of a call and is dropped, so that an iterator may be read without harm to the example. */
  readonly isDropped: boolean;
  /** The methods that the code calls, if it is expected to throw. */
  readonly methods: readonly string[];
  /** The quote that the example prefers. */
  readonly quote: string;
}

const inspectStart =
  /^(?:[[{'"]|`[^`]*`$|Invalid Date$|<(?:Buffer|ref) |[A-Z][\w$]*(?:\(\d+\))? ?\{|[A-Z]\w*Array(?:\(\d+\))? \[)/;

/** Node never prints a call of a function, nor its source, so `[f(1), f(2)]` explains a result and is none. */
const isSymbolic = (text: string): boolean => /[[,:] *(?:[a-z][\w.]*\(|function ?\()/.test(withoutStrings(text));

/** Nor does it print a bare word as an item, as in `[the first, the last]`. */
const hasWords = (text: string): boolean =>
  /[[,] *(?!true|false|null|undefined)[a-z]\w*(?: [a-z(]|[,\]])/.test(withoutStrings(text));

/** A union, a generic, an optional key, a tuple with labels, an array type or a primitive type, none of which Node prints. */
const isType = (text: string): boolean =>
  /^\[\s*[a-z]\w*: |\||\w<\w|\?:|[\w\]}')]\[\]|[[,:] *(?:string|number|boolean|bigint|unknown|never|any|void)\b(?! *:)/.test(
    withoutStrings(text),
  );

/** @param code the statement or prompt that the text speaks of */
export function expectationOf(subject: Claim | Prompt, code: string, flags: Flags): Expectation {
  const { kind } = subject;
  const text = subject.want.text;
  const isPrompt = kind === 'prompt';
  const wildcards = !isPrompt || flags.has('ELLIPSIS');
  const error = expectedError(text, kind);
  const anyExpression = isPrompt && subject.style === 'repl';
  const { form, operand, guards } = isPrompt ? ({} as Partial<Claim>) : subject;
  // Beside code, fractions are rounded for the eye.
  const rounds = flags.has('NUMBER') || form === 'bare';
  const isLabelled = kind === 'output' && form === undefined;
  return {
    kind,
    form,
    operand,
    guards,
    text,
    below: isPrompt ? [] : subject.below,
    flags: [...flags],
    wildcards,
    values: text === '' || error?.required ? [] : expectedValues(text, { wildcards, anyExpression, rounds }),
    error,
    firm: isPrompt || isLabelled || (inspectStart.test(text) && !isSymbolic(text) && !hasWords(text) && !isType(text)),
    givesText: /\.(?:toFixed|toPrecision|toString|join)\([^()]*\);?$/.test(code),
    isDropped: !isPrompt && /^(?!(?:const|let|var|using|return|export)\b|[\w$.]+ *=[^=])[^]*\);?$/.test(code),
    methods: error || kind === 'assertion' ? Array.from(code.matchAll(/\.([\w$]+)\(/g), ([, name]) => name!) : [],
    logs: /^\s*console\./.test(code) ? 'itself' : /\bconsole\.|\.stdout\b/.test(code) ? 'inside' : undefined,
    quote: /['"]/.exec(text)?.[0] ?? (isPrompt ? undefined : /['"]/.exec(code)?.[0]) ?? "'",
  };
}
