import { lineStartAt } from '../hosts/write-back.js';
import type { Analysis, Finding } from '../model/index.js';
import type { RuleId } from '../model/rule-ids.js';

/** What an editor closes by itself, and a comment, may stand after the end of what has been typed. */
const lineRest = /[ \t)\]}'"`;]*(?:\/\/|\*\/|#|[\r\n]|$)/y;

/** Rules that may blame any part of a statement for its missing end. */
const judgesStatement: ReadonlySet<RuleId> = new Set(['syntax', 'continuation', 'types']);

/** Makes a test of whether the next keys may take a finding away, for a user who is typing at `cursor`. */
export function blamesUnfinishedLine({ text, passages }: Analysis, cursor: number): (finding: Finding) => boolean {
  lineRest.lastIndex = cursor;
  if (!lineRest.test(text)) return () => false;
  const lineStart = lineStartAt(text, cursor);
  const typed = text.slice(lineStart, cursor).trimEnd();
  const lastWord = lineStart + Math.max(typed.lastIndexOf(' '), typed.lastIndexOf('\t')) + 1;
  const passage = passages.findLast(({ span }) => span.start <= cursor);
  const example = passage?.examples.findLast(({ span }) => span.start <= cursor);
  const statement = example && cursor <= passage!.span.end ? example.span.start : lastWord;
  return ({ rule, span }) => span.end >= (judgesStatement.has(rule) ? Math.min(statement, lastWord) : lastWord);
}
