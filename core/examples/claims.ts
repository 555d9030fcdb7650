import type { ParseResult } from 'oxc-parser';
import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';

export interface Claim {
  readonly span: Span;
}

/** The claims of an annotated block that parses. */
export function findClaims(_source: MappedText, _parsed: ParseResult): Claim[] {
  return [];
}

/** Whether text that does not parse holds a comment that would make a claim. */
export function mentionsClaim(text: string): boolean {
  return /\/\/\s*(=>|→|returns\b|Returns:|Output:|throws\b)/.test(text);
}
