// What the claims of a plain block say, and whether a run bears them out.
import type { Flags } from '../../compare/flags.js';
import { matchesOutput, terminated, trimmed } from '../../compare/python.js';
import { endOfString } from '../../languages/python/lexical.js';
import type { Claim, CodeBlock } from '../../model/index.js';
import { brief, mismatch } from '../failures.js';
import type { Outcome } from '../language-runner.js';
import { breakage, propose, raisedFailure, type Proposal } from './judge.js';
import type { ClaimRequest, Observation } from './protocol.js';

type Judgement = Omit<Outcome, 'example' | 'claim'>;

const exception =
  /^(?:Traceback\b[^]*?\n|(?:[Rr]aises?|[Tt]hrows?) +(?:an? +)?)?(?:\w+\.)*([A-Z]\w*(?:Error|Exception|Exit|Iteration|Interrupt)|Exception)(?::\s*([^]*)|\s*)$/;
const remarkStart = /^(?:\s+(?:#|\(|[-–—]+ )|[,;]\s+\p{Ll}+ )/u;
const literal = /^(?:[[({]|[a-zA-Z]{0,2}["']|(?:[-+]?\.?\d[\w.+-]*|True|False|None)$)/;
/** The longest line that pytest-examples writes after `#>`, unless a project sets another. */
const commentWidth = 88;

/** A claimed value apart from the remark that follows it. `outline` is the value without its strings and brackets. */
function split(want: string): { value: string; remark: string; outline: string } {
  let outline = '';
  for (let at = 0, depth = 0; at < want.length; at++) {
    const character = want[at]!;
    if (depth === 0 && at > 0 && remarkStart.test(want.slice(at, at + 40)))
      return { value: want.slice(0, at), remark: want.slice(at), outline };
    if (/["']/.test(character) && !/\w{3}$/.test(want.slice(Math.max(0, at - 3), at)))
      at = endOfString(want, at).end - 1;
    else if ('([{<'.includes(character)) depth++;
    else if (')]}>'.includes(character)) depth = Math.max(0, depth - 1);
    else if (depth === 0) outline += character;
  }
  return { value: want, remark: '', outline };
}

/** Whether a claim describes its value in words, or by a name or a formula, and so cannot be compared. */
function isProse(want: string, { value }: Observation): boolean {
  const { value: written, outline } = split(want);
  if (
    /\S\s+\p{L}{2}|\p{L}{2}\s+\S|^[~≈]|\s[*/+=]+\s/u.test(outline) ||
    (/^<[^>]*>$/.test(written) && !value?.repr.startsWith('<'))
  )
    return true;
  return (
    /^[\p{L}_][\w.]*$/u.test(written) &&
    !literal.test(written) &&
    !value?.isText &&
    !/^[\p{L}_][\w.]*$/u.test(value?.str ?? '')
  );
}

export function claimRequests(block: CodeBlock): ClaimRequest[] {
  const { text } = block.source;
  let [line, from] = [1, 0];
  return block.claims().map(({ kind, subject, want }) => {
    line += text.slice(from, subject.start).split('\n').length - 1;
    from = subject.start;
    const literals =
      kind === 'value' ? [split(want.text).value].filter((each) => literal.test(each) && !each.includes('...')) : [];
    return { line, isAssertion: kind === 'assertion', literals, raises: exception.exec(want.text.trim())?.[1] ?? null };
  });
}

/** Without what a formatter or a writer may change in a `repr`: spacing, the kind of quotes, and final commas. */
const canonical = (text: string): string =>
  text.replace(/"([^"\n]*)"|'([^'\n]*)'|,?\s*(?=[)\]}])|\s+/g, (_, double?: string, single?: string) =>
    (double ?? single) === undefined ? '' : `'${double ?? single}'`,
  );
/** Black also adds brackets, and breaks lines inside what only looks like a string. */
const unformatted = (text: string): string =>
  text
    .replace(/[\s()\\]|(?<=\de)\+/g, '')
    .replace(/,(?=[\]}]|$)/g, '')
    .replaceAll('"', "'")
    .replaceAll(',', '');

/** Formatted output with other words and numbers in the same places. Undefined if there are more or fewer of them. */
function inLayoutOf(want: string, actual: string): string | undefined {
  const word = /[\p{L}\p{N}_.]+/gu;
  const fresh = actual.match(word) ?? [];
  let index = 0;
  return fresh.length === want.match(word)?.length ? want.replace(word, () => fresh[index++]!) : undefined;
}

/** A comment that says nothing but that the assertion before it fails. */
const claimsFailure =
  /^[ \t]*#[ \t]*(?:(?:this|it) )?(?:(?:will|would) )?(?:fails?|(?:raises? (?:an )?)?AssertionError)[.! \t]*(?:\n|$)/i;

function judgeAssertion(block: CodeBlock, claim: Claim, seen: readonly Observation[]): Judgement {
  const failing = seen.find(({ error }) => error);
  if (!failing || claimsFailure.test(block.source.text.slice(claim.subject.end))) return { verdict: 'passed' };
  const code = block.source.text.slice(claim.subject.start, claim.subject.end);
  const note = failing.value ? `: the left side is \`${brief(failing.value.repr)}\`` : '';
  const message = `\`${brief(code)}\` fails${note}`;
  const failure = { kind: 'mismatch', span: claim.span, message } as const;
  return { verdict: 'failed', failure, withheld: 'an assertion is code, and not a record of output' };
}

/**
 * The verdict on a claim whose statement ran at least once.
 * @param isFormatted whether pytest-examples checks it, which lays long output out with Black
 */
export function judgeClaim(
  block: CodeBlock,
  claim: Claim,
  seen: readonly Observation[],
  own: Flags,
  isFormatted: boolean,
): Judgement {
  if (claim.kind === 'assertion') return judgeAssertion(block, claim, seen);
  const flags = new Set([...own, 'ELLIPSIS', 'DONT_ACCEPT_TRUE_FOR_1', 'DONT_ACCEPT_BLANKLINE']);
  const want = trimmed(claim.want.text);
  const last = seen.at(-1)!;
  const isText = (expected: string, got: string, under: Flags = flags): boolean =>
    matchesOutput(terminated(expected), terminated(trimmed(got)), under);
  const stale = (actual: string, proposal: Proposal): Judgement => ({
    verdict: 'failed',
    flags,
    failure: mismatch(want === '' ? claim.span : claim.want.spanOf(), want, actual),
    ...proposal,
  });

  const [, type, detail] = exception.exec(want) ?? [];
  if (last.error) {
    const actual = trimmed(last.error.message);
    const [, raised, text = ''] = /^(?:[\w.]*\.)?(\w+)(?::\s*([^]*))?/.exec(actual)!;
    if (last.isEqual && (!detail || flags.has('IGNORE_EXCEPTION_DETAIL') || isText(canonical(detail), canonical(text))))
      return { verdict: 'passed' };
    const withheld = breakage(`${type}: ${detail ?? ''}`, last.error);
    if (withheld && raised !== type)
      return { verdict: 'failed', failure: raisedFailure(claim.span, 'The example', last.error) };
    const lead = want.slice(0, want.lastIndexOf(type!, want.length - (detail?.length ?? 0) - type!.length));
    return stale(actual, withheld ? { withheld } : { accept: lead + (detail ? `${raised}: ${text}` : raised!) });
  }

  const printed = seen.map((each) => each.printed).join('');
  const isString = claim.kind === 'output' && claim.margin.lead === '';
  const { value, remark } = claim.kind === 'value' ? split(want) : { value: want, remark: '' };
  const outputs = [
    printed,
    seen.map((each) => each.sinceLast).join(''),
    ...(isFormatted ? [] : seen.map((each) => each.printed)),
  ];
  const isPrinted = (text: string): boolean =>
    outputs.some(
      (got) =>
        got !== '' &&
        (isText(text, got) ||
          (isString && unformatted(text) === unformatted(got)) ||
          (claim.kind === 'value' &&
            [canonical(got), `'${trimmed(got)}'`].some((each) => isText(canonical(text), each)))),
    );
  const isValue = (text: string, { value: got }: Observation): boolean =>
    got !== null &&
    !(got.repr === 'None' && printed !== '') &&
    // A string that spells a number is no number.
    (isText(canonical(text), canonical(got.repr)) || (!(got.isText && literal.test(text)) && isText(text, got.str)));
  const holds = (text: string): boolean => isPrinted(text) || seen.some((each) => isValue(text, each));
  if (seen.some(({ isEqual }) => isEqual) || holds(want) || (remark && holds(value))) return { verdict: 'passed' };

  if (isFormatted && claim.kind === 'output') {
    if (!block.source.text.startsWith('print(', claim.subject.start))
      return { verdict: 'unchecked', reason: 'pytest-examples compares only what stands under a `print`' };
    if (/^\s*assert /m.test(want))
      return { verdict: 'unchecked', reason: "it shows pytest's rewriting of an assertion" };
  }
  const showsValue =
    last.value !== null &&
    (claim.kind === 'value'
      ? last.value.repr !== 'None' || printed === ''
      : printed === '' && last.value.repr !== 'None');
  if (claim.kind === 'value' && want !== '' && !type) {
    if (isProse(want, last) && (showsValue || want.includes(' ')))
      return { verdict: 'unchecked', reason: 'it describes the value in words' };
    if (showsValue && new Set(seen.map((each) => each.value?.repr)).size > 1)
      return { verdict: 'unchecked', reason: 'it was reached several times, with different results' };
  }
  const isBare =
    showsValue &&
    want !== '' &&
    !type &&
    !literal.test(value) &&
    !/^[\w.]+\(|^</.test(value) &&
    !literal.test(last.value.str);
  const actual = trimmed(showsValue ? (isBare ? last.value.str : last.value.repr) : printed);
  if (actual === '')
    return want === '' ? { verdict: 'passed' } : stale(actual, { withheld: 'there is no output to write' });
  if (isString && isFormatted && !seen.every((each) => each.printed.trim().includes('\n'))) {
    const kept = inLayoutOf(want, actual);
    if (kept !== undefined && unformatted(kept) === unformatted(actual)) return stale(actual, { accept: kept });
  }
  const isLong = (each: Observation): boolean =>
    each.printed.trimEnd().includes('\n') || each.printed.length + 3 > commentWidth;
  if (isFormatted && claim.kind === 'output' && (isString ? !actual.includes('\n') : seen.some(isLong)))
    return stale(actual, { withheld: 'pytest-examples would lay the output out anew. Run `pytest --update-examples`' });
  const { accept, withheld } = propose(value, actual, flags, (text, under) => isText(text, actual, under));
  return stale(actual, { accept: accept === undefined ? undefined : accept + remark, withheld });
}
