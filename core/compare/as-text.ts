// Expected text against what was printed, and against the ways in which a value prints.
import { attempt } from '../attempt.js';
import type { Expectation } from './expectation.js';
import { plainTextsOf } from './mismatch-or-prose.js';
import { flagsOf, textOf, type Observation } from './observation.js';
import { matchesLoosely, matchesPrinted } from './printed.js';
import type { Reading } from './readings.js';
import { inspected } from './render.js';

export function isWhatWasPrinted(expectation: Expectation, { result, printed }: Observation): boolean {
  const { kind, text, below } = expectation;
  const flags = flagsOf(expectation);
  const output = textOf(printed);
  if (matchesPrinted(text, output, flags)) return true;
  if (kind === 'prompt') {
    // Node prints the value after the output, even `undefined`.
    const [head, lines] = [output.split('\n').length, text.split('\n')];
    const tail = lines.slice(head).join('\n');
    const shown = nodePrints(result?.value);
    if (shown.some((each) => matchesPrinted(text, `${output}\n${each}`, flags))) return true;
    return (
      matchesPrinted(lines.slice(0, head).join('\n'), output, flags) &&
      tail !== '' &&
      shown.some((each) => matchesLoosely(tail, each, flags))
    );
  }
  // A single value is compared as one. Other output may be wrapped anew in a comment.
  const isLoose = printed.length > 1 || !printed[0]!.logged || expectation.values.length === 0;
  if (isLoose && matchesLoosely(text, output, flags)) return true;
  if ((printed.length > 1 || !printed[0]!.logged) && matchesLoosely(asWords(text), asWords(output), flags)) return true;
  if (kind === 'output' && /^(['"]).*\1$/.test(text) && text.slice(1, -1) === output) return true;
  const heads = [
    withoutRemark(text),
    ...expectation.values.map(({ aside, span }) => (aside ? text.slice(0, span.end) : text)),
  ];
  if (heads.some((head) => head !== text && matchesPrinted(head, output, flags))) return true;
  return below.some((_, index) => matchesLoosely([text, ...below.slice(0, index + 1)].join('\n'), output, flags));
}

/** The ways in which Node shows a value: in full, and cut short as at its prompt. */
const nodePrints = (value: unknown): string[] => [...new Set([inspected(value), inspected(value, {})])];

const withoutRemark = (text: string): string => text.replace(/ \((?:<= )?[a-z]+ [^()]*\)$| \/\/ .*$/, '').trimEnd();

/** Whether the text is how a value prints. Text that is surely a value is compared so only with a `toString` of a class. */
export function isWhatIsShown(
  expectation: Expectation,
  { result }: Observation,
  readings: readonly Reading[],
  subjects: readonly unknown[],
): boolean {
  const { text, kind } = expectation;
  if (kind !== 'prompt' && expectation.givesText && subjects.includes(text)) return true;
  if (kind !== 'prompt' && isVerbatim(text, subjects)) return true;
  const mayBeText = readings.every(({ doubtful, remark }) => doubtful || remark);
  const shown = [...subjects, result?.promise].flatMap((value) =>
    typeof value === 'object' && (mayBeText || kind !== 'prompt') ? plainTextsOf(value) : [],
  );
  if (mayBeText) {
    for (const value of subjects) shown.push(...nodePrints(value), ...(attempt(() => stringsOf(value)) ?? []));
    if (result?.promise) shown.push(...nodePrints(result.value).map((each) => `Promise { ${each} }`));
  }
  const wants = new Set([text]);
  if (kind !== 'prompt') {
    const plain = withoutRemark(text)
      .replace(/^`([^`]+)`$/, '$1')
      .replace(/(?<=\));$/, '');
    wants.add(plain);
    if (readings.every(({ remark }) => remark)) {
      // Text that is no value is as free as a `toString`: `Some(a)` may be `Option.Some("a")`, `Some([1, 2])` may be
      // `Some(1,2)`, and `{1}` may be `Set(1) { 1 }`.
      shown.push(...shown.map((each) => each.replace(/^[A-Z]\w*\.(?=[A-Z]\w*\b)|^(?:Set|Map)\(\d+\) /, '')));
      shown.push(...shown.map((each) => each.replace(/(['"])(\p{L}[^'"]*)\1/gu, '$2')));
      // Nor are its commas to be relied on.
      shown.push(...shown.map((each) => each.replaceAll(',', ' ')));
      wants.add(plain.replaceAll(',', ' '));
      // Nor the parentheses of `Just (Sum 1)`.
      wants.add(plain.replace(/ \(([A-Z][^()]*)\)/g, ' $1'));
      if (/^\w+\(\[/.test(plain)) wants.add(plain.replace(/[[\]'"]/g, ''));
      if (/^(['"]).*\n[^]*\1$/.test(plain)) wants.add(plain.slice(1, -1));
    }
  }
  const flags = flagsOf(expectation);
  return [...wants].some((want) => shown.some((each) => matchesLoosely(want, each, flags)));
}

/** `String(value)`, also item by item in brackets. */
const stringsOf = (value: unknown): string[] => [
  String(value),
  ...(value instanceof Error ? [`[${String(value)}]`] : []),
  ...(Array.isArray(value) ? [`[${value.map(String).join(', ')}]`] : []),
];

/**
 * Whether a string is written as it is: between quotes without doubling its backslashes, or without quotes where no
 * other value would be written so, as in `5.00` and in JSON.
 */
function isVerbatim(text: string, subjects: readonly unknown[]): boolean {
  if (/^(['"]).*\1$/.test(text)) return subjects.includes(text.slice(1, -1));
  if (/^\[?\{\s*"/.test(text))
    return subjects.some((each) => typeof each === 'string' && matchesLoosely(text, each, new Set()));
  return subjects.includes(text) && /^-?[\d.]/.test(text) && String(Number(text)) !== text;
}

/** Several values are written as a list or as literals, and printed with neither commas nor quotes. */
const asWords = (text: string): string => text.replace(/['"]/g, '').replaceAll(',', ' ');
