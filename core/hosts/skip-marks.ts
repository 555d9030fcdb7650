import type { Marks } from './excerpt.js';

/** The flags that text such as `+SKIP, -ELLIPSIS` sets. */
export function flagsIn(text: string): Record<string, boolean> {
  return Object.fromEntries(
    [...text.matchAll(/([+-])([A-Z][A-Z_\d]*)/g)].map(([, sign, name]) => [name!, sign === '+']),
  );
}

/** Marks for the next block, of @eslint/markdown, markdown-doctest, doctestplus, pytest-codeblocks and other such tools. */
const skipsNext =
  /^(?:eslint-skip|skip-example|doctest-skip|pytest\.mark\.skip|pytest-codeblocks:skip|ts-docs-verifier:ignore|phm(?:doc|u)test-skip|skip doccmd\[all\]: next)(?![\w-])/;
const skipsRest = /^(?:doctest-skip-all|pytest-codeblocks:skipfile)(?![\w-])/;
/** Sybil's. A condition may follow, which only Sybil can evaluate. */
const sybil = /^skip::? *(next|start|end)\b/;

export interface SkipMarks {
  /** Takes note of the text of a comment. */
  read(comment: string): void;
  /** The marks on the block that comes next. Those that were for it alone are used up. */
  take(): Marks;
  /** The same, for a block that the tools whose marks they are would pass over. */
  peek(): Marks;
  /** Whether a mark waits for the block that comes next. */
  pending(): boolean;
}

export const isSkipMark = (comment: string): boolean =>
  skipsNext.test(comment) || skipsRest.test(comment) || sybil.test(comment) || /^doctest: *[+-]/.test(comment);

/** Follows the skip marks of a document, ours and those of other tools, from top to bottom. */
export function trackSkipMarks(): SkipMarks {
  let next: Marks = {};
  let rest: string | undefined;
  const peek = (): Marks => (rest === undefined ? next : { ...next, skip: rest, skipsFirstOnly: false });
  return {
    peek,
    read(comment) {
      const step = sybil.exec(comment);
      const reason = `it is marked \`${(step ?? /^\S*/.exec(comment))?.[0]}\``;
      if (step?.[1] === 'end') rest = undefined;
      else if (step?.[1] === 'start' || skipsRest.test(comment)) rest = reason;
      else if (step || skipsNext.test(comment)) next = { ...next, skip: reason, skipsFirstOnly: step !== null };
      else if (comment.startsWith('doctest:')) next = { ...next, flags: { ...next.flags, ...flagsIn(comment) } };
    },
    take() {
      const marks = peek();
      next = {};
      return marks;
    },
    pending: () => Object.keys(next).length > 0,
  };
}

/** Whether the paragraph above a block names the error that the block would be. */
export const namesSyntaxError = (paragraph: string): boolean => /\bsyntax ?error/i.test(paragraph);
