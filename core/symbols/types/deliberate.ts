import type { Analysis, Example } from '../../model/index.js';
import type { Span } from '../../text/span.js';

/** The code of an example, and its statements in the offsets of that code. */
interface Shown {
  readonly example: Example;
  readonly text: string;
  readonly statements: readonly Span[];
}

interface Problem {
  /** Whether a name, a member or an export does not exist. */
  readonly isAbsence: boolean;
  readonly text: string;
}

const saysItFails =
  /\b(?:\w*errors?|throws?|fails?|invalid|wrong|bad|rejected|not (?:allowed|ok|assignable))\b|n[o']t (?:compile|type-?check)|[❌✗✘🚫💥]/iu;

/** Prose speaks of errors for many reasons, so it must speak of the compiler's. */
const saysItDoesNotCompile =
  /\b(?:type|typescript|compiler?|compile-time|compilation) errors?\b|(?:n[o'’]t|fails? to|no longer) (?:compile|type-?check)/i;

/** A remark that names the mistake outright. Code that handles errors is full of comments that only mention one. */
const callsItWrong =
  /^\W*(?:(?:throws |Uncaught )?(?:Type|Reference)Error|error|TS\d+|wrong|bad|invalid)\b(?! handl)|n[o'’]t (?:exist|defined|allowed|available)|[❌✗✘🚫💥]/iu;

/**
 * Whether a comment or an expected output presents the code beside it as a mistake.
 *
 * @example
 * announcesError('// Type error: not a number') // => true
 * announcesError('// => 4') // => false
 */
export const announcesError = (text: string): boolean => saysItFails.test(text);

/** Whether the expected output, or a comment on the lines of the statement at `offset` or next to them, says so. */
export function isMeantToFail({ example, text, statements }: Shown, offset: number, problem: Problem): boolean {
  if (example.kind === 'prompt' && /^(?:Uncaught\b|! |\w*Error\b)/m.test(example.want.text)) return true;
  // The last two are Twoslash's.
  if (/\/\/ *@(?:ts-nocheck|errors:|noErrors)/.test(text)) return true;
  const { start, end } = statements.find((statement) => offset < statement.end) ?? { start: offset, end: offset };
  const code = text.slice(start, end);
  // Hardly any example sets out to show that a name does not exist, so that takes plainer words.
  const { isAbsence } = problem;
  if (/\bexpectError\b/.test(code) || (!isAbsence && /\b(?:throws|rejects|toThrow\w*)\b/.test(code))) return true;
  // `f(/* ... */)` leaves something out for short.
  if (/\/[/*] *(?:\.\.\.|…)/.test(code) && /\bmissing\b|\bbut got\b/.test(problem.text)) return true;
  const isComment = (line: string): boolean => /^\s*(?:\/\/|\/?\*)/.test(line);
  const commentsAround = (from: number, to: number): string[] => {
    const before = text.slice(0, from).split('\n').slice(0, -1);
    const [rest = '', ...after] = text.slice(to).split('\n');
    const below = after.findIndex((line) => !isComment(line));
    return [
      ...before.slice(before.findLastIndex((line) => !isComment(line)) + 1),
      /\/[/*].*/.exec(rest)?.[0] ?? '',
      ...(below < 0 ? after : after.slice(0, below)),
    ];
  };
  return [...commentsAround(start, end), ...commentsAround(offset, offset)]
    .filter((comment) => !comment.includes('@ts-expect-error'))
    .some(isAbsence ? (comment) => callsItWrong.test(comment) || saysItDoesNotCompile.test(comment) : announcesError);
}

const longestParagraph = 1000;

/** Whether the paragraph above a fence says that its code does not compile. */
export function isAnnouncedByProse({ text }: Analysis, { span }: Example): boolean {
  const lines = text.slice(Math.max(0, span.start - longestParagraph), span.start).split(/\r\n?|\n/);
  const bare = lines.slice(0, -1).map((line) => line.replace(/^[\s>*/]+/, ''));
  const isFence = (line: string): boolean => /^(?:```|~~~)/.test(line);
  if (!isFence(bare.pop() ?? '')) return false;
  while (bare.at(-1) === '') bare.pop();
  const paragraph = bare.slice(bare.findLastIndex((line) => line === '' || isFence(line)) + 1);
  return saysItDoesNotCompile.test(paragraph.join(' '));
}
