import type { Analysis, BaselineEntry, Finding } from '../model/index.js';
import { indexLines } from '../text/lines.js';
import { lastAtMost } from '../text/span.js';

type Mark = Omit<BaselineEntry, 'count'>;

/** Part of the stored format, as is all of `marksOf`: with another length, no stored entry of a long line would match. */
const maxCodeLength = 200;

/** What each finding is known by. No message is part of it, so that a release may reword them. */
function marksOf({ text, passages }: Analysis, findings: readonly Finding[]): Mark[] {
  const lines = indexLines(text);
  const passageStarts = passages.map(({ span }) => span.start);
  const examples = passages.flatMap((passage) => passage.examples);
  const exampleStarts = examples.map(({ span }) => span.start);
  const codeOf = (line: number): string => {
    const { start, end } = lines.lineSpan(line);
    const shown = text.slice(start, Math.min(end, start + 10 * maxCodeLength));
    return shown.replace(/\s+/g, ' ').trim().slice(0, maxCodeLength);
  };
  return findings.map(({ rule, span: { start } }) => {
    const example = examples[lastAtMost(exampleStarts, start)];
    // A line of output, such as `True`, says little without its prompt.
    const prompt = example?.kind === 'prompt' && start <= example.span.end ? example.span.start : start;
    const own = new Set([prompt, start].map((offset) => lines.positionAt(offset).line));
    return {
      rule,
      code: [...own].map(codeOf).join('\n'),
      passage: passages[lastAtMost(passageStarts, start)]?.name ?? '',
    };
  });
}

const looseKey = ({ rule, code }: Mark): string => JSON.stringify([rule, code]);
const exactKey = ({ rule, code, passage }: Mark): string => JSON.stringify([rule, code, passage]);

/** The entries that record the findings of a file. */
export function baselineEntries(analysis: Analysis, findings: readonly Finding[]): BaselineEntry[] {
  const entries = new Map<string, BaselineEntry>();
  for (const mark of marksOf(analysis, findings)) {
    entries.set(exactKey(mark), { ...mark, count: (entries.get(exactKey(mark))?.count ?? 0) + 1 });
  }
  return [...entries.values()];
}

/** The findings that the baseline does not hold. An entry goes to one in its own passage first, and else to any. */
export function newFindings(analysis: Analysis, findings: Finding[]): Finding[] {
  const { baseline = [] } = analysis.project;
  if (baseline.length === 0 || findings.length === 0) return findings;
  const left = new Map<string, number>();
  const add = (key: string, count: number): void => void left.set(key, (left.get(key) ?? 0) + count);
  for (const entry of baseline) for (const key of [exactKey(entry), looseKey(entry)]) add(key, entry.count);
  const take = (...keys: string[]): boolean => {
    if (!keys.every((key) => left.get(key))) return false;
    for (const key of keys) add(key, -1);
    return true;
  };
  const marks = marksOf(analysis, findings);
  const isInPlace = marks.map((mark) => take(exactKey(mark), looseKey(mark)));
  return findings.filter((_, index) => !isInPlace[index] && !take(looseKey(marks[index]!)));
}
