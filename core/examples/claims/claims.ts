import type { Node, Program } from 'oxc-parser';
import type { Claim, Parsed } from '../../model/index.js';
import { MappedText } from '../../text/mapped-text.js';
import { indentOf } from '../../text/split.js';
import { findAssertions, mayAssert } from './assertions.js';
import { blankUncommentedValues, isBareValue, isPrintedError, isPrintedText, startsLikeValue } from './bare-values.js';
import { claimComments, isLoneName, type ClaimComment } from './claim-comments.js';
import { markerOf } from './markers.js';
import { withStatementsEnded } from './statement-ends.js';
import { holdsLog, isLog, isSelfEvident, operandOf, subjectsAt, targetOf, valueOf, variablesOf } from './subjects.js';

/** A block as it has to be parsed for its claims to be read, at the same length. */
export const withoutUncommentedValues = (code: string): string => withStatementsEnded(blankUncommentedValues(code));

/** A sentence on what a function does, as against `returns a` and `throws an error`. */
const description = /^(?!new |an? \w*error\W*$)[a-z]+ [a-z`]/i;

/**
 * Whether text that does not parse surely holds a claim.
 *
 * @example
 * mentionsClaim('add(1, 2 // -> 3') // => true
 * mentionsClaim('<Login /> // logs the user in') // => false
 */
export function mentionsClaim(text: string): boolean {
  if (/^(?:await )?assert(?:\.\w+|\w*Equals?)?\(/m.test(text)) return true;
  for (const { 1: comment, index } of text.matchAll(/(?<!:)\/\/(.*)/g)) {
    const { marker, length } = markerOf(comment!) ?? {};
    const said = comment!.slice(length).trim();
    if (marker && (marker.isWeak || /[a-z]$/.test(marker.text))) {
      if (startsLikeValue(said) || (marker.kind === 'throws' && /^\w*Error\b|^$/.test(said))) return true;
    } else if (
      marker
        ? marker.text !== '@error:'
        : /\);?\s*$/.test(text.slice(Math.max(0, index - 80), index)) && isBareValue(said)
    ) {
      return true;
    }
  }
  return false;
}

/**
 * The claims of an annotated block that parses, in the order of their statements.
 *
 * @param source the code that was parsed
 * @param written the same before anything was blanked out in it
 */
export function findClaims(source: MappedText, parsed: Parsed, written: MappedText = source): Claim[] {
  const { text } = source;
  const comments = claimComments(written, parsed, text);
  const asserts = mayAssert(text);
  if (comments.length === 0 && !asserts) return [];
  const { program } = parsed;
  const said = pairedWithSubjects(text, program, comments);
  const expectsThrow = (node: Node): boolean => {
    const comment = said.get(node);
    return (
      comment !== undefined && (comment.marker?.kind === 'throws' || /^(?:throws|\w*Error)\b/i.test(comment.want.text))
    );
  };
  const assertions = asserts ? findAssertions(text, program, expectsThrow) : [];
  const isSure = ([node, { isFaint, marker, want }]: [Node, ClaimComment]): boolean =>
    !isFaint ||
    (marker ? marker.kind === 'output' && isLog(valueOf(node)) : isPrintedText(want.text) && holdsLog(node));
  if (assertions.length === 0 && ![...said].some(isSure)) return [];

  const hasConstructor = [...said.values()].some(({ want }) => /^[A-Z]\w+ ?\(/.test(want.text));
  const variables = variablesOf(program);
  const claims = new Map<Node, Claim>();
  for (const [node, comment] of said) {
    // `Nothing` beside `Just(1)` is a result. Elsewhere such a word is a label.
    if (comment.marker || hasConstructor || !isLoneName(comment.want.text) || !comment.isFaint) {
      claims.set(node, claimOf(source, variables, node, comment));
    }
  }
  for (const { node, guards } of assertions) {
    const span = source.spanOf(node.start, node.end);
    const [subject, want] = [{ start: node.start, end: node.end }, MappedText.verbatim('', span.end)];
    const margin = { alignWith: span.end, lead: '' };
    claims.set(node, { kind: 'assertion', span, subject, want, below: [], margin, guards });
  }
  return [...claims.values()].sort((a, b) => a.subject.start - b.subject.start);
}

function pairedWithSubjects(
  text: string,
  program: Program,
  comments: readonly ClaimComment[],
): Map<Node, ClaimComment> {
  const subjects = subjectsAt(
    text,
    program,
    comments.map(({ after }) => after).sort((a, b) => a - b),
  );
  const said = new Map<Node, ClaimComment>();
  /** Where code starts that has a marker above it. Such a block puts its remarks first. */
  let announced = -1;
  for (const comment of comments) {
    const { marker, start, end, after, want, isFaint } = comment;
    const node = subjects.get(after);
    const isOwnLine = text.slice(after, start).includes('\n');
    const gap = /^[ \t]*\n[ \t]*(?=[^\s/])/.exec(text.slice(end, end + 200))?.[0];
    // Words above a statement describe it. Taken for a claim on the one before, they would make the block run.
    const isHeading = (subject: Node): boolean =>
      subject.start === announced ||
      isFaint ||
      (!marker && isPrintedError(want.text)) ||
      (/[a-z]$/.test(marker?.text ?? '') && description.test(want.text)) ||
      (marker?.kind === 'output' &&
        subject.type === 'VariableDeclaration' &&
        text.startsWith('console.', end + gap!.length)) ||
      // An arrow between two pieces of code says that one becomes the other.
      (want.text === '' && marker?.kind === 'value' && comment === comments.at(-1));
    if (!node || (isOwnLine && gap !== undefined && isHeading(node))) {
      if (gap !== undefined && (isOwnLine || after === 0) && !isFaint) announced = end + gap.length;
    } else if (marker ? marker.text !== '=' || !isSelfEvident(node) : isBareResult(node, want.text, isOwnLine)) {
      said.set(node, comment);
    }
  }
  return said;
}

/** On a line of its own, a call may be code that was put aside. */
const isBareResult = (node: Node, text: string, isOwnLine: boolean): boolean =>
  !isSelfEvident(node) && !(isOwnLine && /^new |^[A-Z][\w$]*\./.test(text));

function claimOf(source: MappedText, variables: ReadonlySet<string>, node: Node, comment: ClaimComment): Claim {
  const { marker, want, below, end, column, lead } = comment;
  const lineStart = source.text.lastIndexOf('\n', node.start) + 1;
  const indent = lineStart + indentOf(source.text.slice(lineStart, node.start));
  // Twoslash shows what `console.error` prints as an error.
  const kind = marker?.text === '@error:' && isLog(valueOf(node)) ? 'value' : (marker?.kind ?? 'value');
  return {
    kind,
    span: source.spanOf(node.start, end),
    subject: { start: node.start, end: node.end },
    want,
    below,
    margin: {
      alignWith: source.toFile(column ?? indent),
      lead,
      leadInBrackets: column === undefined && lead.slice(2).trim() === '' ? '// ' : undefined,
    },
    form: !marker ? 'bare' : marker.isWeak || marker.text === 'returns' ? 'weak' : undefined,
    operand: targetOf(node) ?? (marker && !marker.isWeak ? undefined : operandOf(node, variables)),
  };
}
