import type { Flags } from '../../compare/flags.js';
import { logicalLines } from '../../languages/python/lexical.js';
import type { CodeBlock, Example, Failure } from '../../model/index.js';
import { indexLines } from '../../text/lines.js';
import type { Span } from '../../text/span.js';
import type { Outcome } from '../language-runner.js';
import { floodPredicate } from '../limits.js';
import { judgeClaim } from './claims.js';
import { raisedFailure } from './judge.js';
import type { Ran } from './protocol.js';

/** The statement at which a block stopped, as offsets in its source. */
export function stoppingPlace({ source: { text } }: Example, { stoppedAt }: Ran): Span {
  const at = indexLines(text).lineSpan(Math.min(stoppedAt ?? 1, text.split('\n').length)).end;
  return logicalLines(text).findLast(({ start }) => start <= at) ?? { start: 0, end: text.length };
}

/** One outcome for each claim of a block, or one for a block that has none. */
export function judgeBlock(example: CodeBlock, ran: Ran, flags: Flags, isFormatted: boolean): Outcome[] {
  const claims = example.claims();
  const outcomes = claims.map((claim, index): Outcome => {
    const seen = ran.observations[index] ?? [];
    if (seen.length > 0) return { example, claim, ...judgeClaim(example, claim, seen, flags, isFormatted) };
    return ran.error
      ? { example, claim, verdict: 'skipped', reason: 'its block stopped above it' }
      : { example, claim, verdict: 'unchecked', reason: 'it was never reached' };
  });
  if (!ran.error) return claims.length > 0 ? outcomes : [{ example, verdict: 'passed' }];

  const { start, end } = stoppingPlace(example, ran);
  const span = example.source.spanOf(start, end);
  const failure: Failure = ran.flooded
    ? { kind: 'error', span, message: `The example ${floodPredicate}` }
    : raisedFailure(span, 'The example', ran.error);
  const unreached = outcomes.findIndex(({ verdict }) => verdict === 'skipped');
  const bearer =
    unreached >= 0
      ? unreached
      : Math.max(
          0,
          outcomes.findLastIndex(({ verdict }) => verdict !== 'failed'),
        );
  outcomes[bearer] = { example, claim: claims[bearer], verdict: 'failed', failure };
  return outcomes;
}

/** The statements that certainly ran to their end: none in a function, a branch or a `try`. */
export function reachedIn(example: Example, ran: Ran): Span[] {
  const { source } = example;
  if (ran.error && example.kind === 'prompt') return [];
  if (!ran.error && !/:|\b(?:if|and|or)\b/.test(source.text) && example.kind === 'prompt') return [source.spanOf()];
  const end = ran.error ? stoppingPlace(example, ran).start : source.text.length;
  // A claim may expect an exception, and then the block goes on.
  const raising =
    example.kind === 'block'
      ? example.claims().filter((_, at) => ran.observations[at]?.some(({ error }) => error))
      : [];
  let hiddenBelow = Infinity;
  return logicalLines(source.text).flatMap((line) => {
    if (line.indent > hiddenBelow || line.end > end) return [];
    const code = source.text.slice(line.start, line.end);
    const isOpen =
      line.colon >= 0 && /^(?:async|def|if|elif|else|while|try|except|match)\b|^with\b.*(?:aises|suppress)/.test(code);
    hiddenBelow = isOpen ? line.indent : Infinity;
    const isSure =
      !isOpen &&
      !/\blambda\b/.test(code) &&
      !raising.some(({ subject }) => subject.start <= line.start && line.start < subject.end);
    return isSure ? source.spanOf(line.start, line.end) : [];
  });
}

export function valuesIn({ source }: Example, { values }: Ran): Outcome['values'] {
  if (values.length === 0) return undefined;
  const [lines, statements] = [indexLines(source.text), logicalLines(source.text)];
  return values.map(([first, last, text]) => {
    const { start } = lines.lineSpan(first);
    const end = statements.findLast((each) => each.start < lines.lineSpan(last).end)!.end;
    return { span: source.spanOf(start, end), text };
  });
}
