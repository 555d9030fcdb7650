import { lineStartAt } from '../hosts/write-back.js';
import type { Analysis, Finding } from '../model/index.js';
import { lastAtMost, type Span } from '../text/span.js';

/** The comment has to open its line, or follow the opener of a comment: prose about it is not an instruction. */
const comment =
  /(?:^[ \t>\ufeff]*(?:\*|\.\.|%)?|(?:^|[\s{])(?:\/\/[/.]?|\/\*+|#|<!--+))[ \t]*doctest-lint-(disable-next-line|disable|enable)(?![\w-])(.*)/gm;
const ruleList = /^(?:[\s,]+(?:doctest\/)?[a-z]+(?:-[a-z]+)*)*/;

/** The stretch that `-disable-next-line` covers: the next line, and the rest of a prompt or a passage that opens on it. */
function nextLine({ text, passages }: Analysis, from: number): Span {
  const line = /[^\r\n]*(?:\r\n?|\n)?((?:[ \t>]*(?:\r\n?|\n))*)[^\r\n]*/y;
  line.lastIndex = from;
  line.test(text);
  const span = { start: from, end: line.lastIndex };
  const index = lastAtMost(startsOf(passages), span.end);
  const passage = passages[index];
  if (!passage) return span;
  const at = lastAtMost(startsOf(passage.examples), span.end);
  const example = passage.examples[at];
  // A fence or a lone `/**` has no finding of its own, so the comment can only mean what it opens.
  if (!example) return passage.span.start >= from ? { start: from, end: passage.span.end } : span;
  const covered =
    example.kind === 'prompt' ? example : example.claims().findLast((claim) => claim.span.start <= span.end);
  return covered && covered.span.start >= from ? { start: from, end: Math.max(span.end, covered.span.end) } : span;
}

const startsCache = new WeakMap<object, number[]>();

function startsOf(items: readonly { span: Span }[]): number[] {
  let starts = startsCache.get(items);
  if (!starts) startsCache.set(items, (starts = items.map(({ span }) => span.start)));
  return starts;
}

/** Takes out the findings that a disable comment covers. They must be in file order. */
export function withoutDisabled(analysis: Analysis, findings: Finding[]): Finding[] {
  const { text } = analysis;
  if (findings.length === 0 || !text.includes('doctest-lint-')) return findings;
  const comments = [...text.matchAll(comment)]
    .filter(({ index }) => text.slice(lineStartAt(text, index), index).split('`').length % 2 === 1)
    .map(({ 0: whole, 1: action, 2: rest, index }) => ({
      end: index + whole.length,
      action,
      rules: ruleList.exec(rest!)![0].match(/[a-z-]+(?![a-z/-])/g) ?? [],
    }));

  let all = false;
  let exceptions = new Set<string>();
  let covers: { end: number; rules: readonly string[] }[] = [];
  let next = 0;
  return findings.filter(({ rule, span: { start } }) => {
    for (let current; (current = comments[next]) && current.end <= start; next++) {
      const { action, rules, end } = current;
      const disables = action === 'disable';
      if (action === 'disable-next-line') covers.push({ end: nextLine(analysis, end).end, rules });
      else if (rules.length === 0) [all, exceptions] = [disables, new Set()];
      else for (const id of rules) exceptions[disables === all ? 'delete' : 'add'](id);
    }
    covers = covers.filter(({ end }) => start <= end);
    return all === exceptions.has(rule) && !covers.some(({ rules }) => rules.length === 0 || rules.includes(rule));
  });
}
