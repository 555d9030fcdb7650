import type { Claim, Prompt } from '../model/index.js';
import { expectedError, type ExpectedError } from './expected-error.js';
import { expectedValues, type ExpectedValue } from './expected-value.js';
import type { Flags } from './flags.js';

/** Expected text, with all that can be known of it before a run. It travels to the child as JSON. */
export interface Expectation {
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
  /** The quote that the example prefers. */
  readonly quote: string;
}

const inspectStart = /^(?:[[{'"]|`[^`]*`$|<(?:Buffer|ref) |[A-Z][\w$]*(?:\(\d+\))? ?\{|[A-Z]\w*Array(?:\(\d+\))? \[)/;

/** Node never prints a call of a function, nor its source, so `[f(1), f(2)]` explains a result and is none. */
const isSymbolic = (text: string): boolean =>
  /[[,:] *(?:[a-z][\w.]*\(|function ?\()/.test(text.replace(/(['"`])(?:\\.|(?!\1)[^\\])*\1/g, ''));

/** @param code the statement or prompt that the text speaks of */
export function expectationOf(subject: Claim | Prompt, code: string, flags: Flags): Expectation {
  const { kind } = subject;
  const text = subject.want.text;
  const isPrompt = kind === 'prompt';
  const wildcards = !isPrompt || flags.has('ELLIPSIS');
  const error = expectedError(text, kind);
  const anyExpression = isPrompt && subject.style === 'repl';
  return {
    kind,
    text,
    below: isPrompt ? [] : subject.below,
    flags: [...flags],
    wildcards,
    values: text === '' || error?.required ? [] : expectedValues(text, { wildcards, anyExpression, flags }),
    error,
    firm: isPrompt || kind === 'output' || (inspectStart.test(text) && !isSymbolic(text)),
    logs: /^\s*console\./.test(code) ? 'itself' : /\bconsole\.|\.stdout\b/.test(code) ? 'inside' : undefined,
    quote: /['"]/.exec(text)?.[0] ?? (isPrompt ? undefined : /['"]/.exec(code)?.[0]) ?? "'",
  };
}
