/** Input past a stated limit. The message is for the user. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
}

/** Brackets open at once in an example. CPython's own limit, and far below what overflows a parser's stack. */
export const maxNesting = 200;

/** Words and operators in one unbroken expression, each of which can cost a parser a stack frame. */
export const maxChain = 4000;

/** Prompts, fences and `@example` tags in one file. Each example takes a few kilobytes of memory. */
export const maxMarkers = 100_000;

/** Markdown directives inside each other. */
export const maxContainerDepth = 20;
