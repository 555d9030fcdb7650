import { escapes } from '../hosts/python/strings.js';
import type { Example, Fault, Prompt } from '../model/index.js';
import type { Edit } from '../text/edits.js';
import { lastAtMost, type Span } from '../text/span.js';
import { docText } from '../text/split.js';
import type { Reading } from './reading.js';
import { faultyReason } from './prompts/prompt.js';
import { readRegion } from './regions.js';

interface Found {
  readonly examples: readonly Example[];
  readonly faults: readonly Fault[];
}

interface Escape extends Span {
  readonly text: string;
}

/** An escape that `repr` writes for a control character. Decoded, it can never be part of what `repr` returns. */
const control = /^\\(?:[nrt]|x[01][\da-f]|x7f)$/;
/** Escapes that were written for Python to decode, and would mean something else in a raw string. */
const deliberate = /^\\[\\'"\r\n]/;

/** Whether the output is a `repr` with a string in it, in which an escape is decoded too soon. */
const spoilsOutput = ({ source, want }: Prompt, escape: Escape): boolean =>
  escape.start >= want.spanOf().start &&
  control.test(escape.text) &&
  /^[[({]*b?['"]/.test(want.text) &&
  !/print|write/.test(source.text);

/** Sorts things by the example that they start in. */
function groupByExample<T>(
  examples: readonly Example[],
  items: readonly T[],
  startOf: (item: T) => number,
): Map<Example, T[]> {
  const starts = examples.map(({ span }) => span.start);
  const groups = new Map<Example, T[]>();
  for (const item of items) {
    const example = examples[lastAtMost(starts, startOf(item))];
    if (!example || startOf(item) > example.span.end) continue;
    const group = groups.get(example);
    if (group) group.push(item);
    else groups.set(example, [item]);
  }
  return groups;
}

/**
 * Reads a docstring again as if it were raw. Where an example with a backslash is sound that way and not as Python
 * decodes it, one fault on the escape takes the place of those that it causes.
 */
export function blameEscapes(reading: Reading, decoded: Found): Found {
  const { span, docstring } = reading.excerpt;
  const { text } = reading.document;
  if (!docstring || docstring.raw || !text.slice(span.start, span.end).includes('\\')) return decoded;
  const quote = text.indexOf(docstring.quotes, span.start);
  const body = { start: quote + docstring.quotes.length, end: span.end - docstring.quotes.length };
  const written = text.slice(body.start, body.end);
  const all = [...written.matchAll(escapes)].map(({ 0: escape, index }) => ({
    text: escape,
    start: body.start + index,
    end: body.start + index + escape.length,
  }));
  // An escape-free quote inside means several literals, which have no one raw reading.
  if (all.length === 0 || written.replace(escapes, '').includes(docstring.quotes)) return decoded;
  if (decoded.faults.length === 0 && !all.some((escape) => control.test(escape.text))) return decoded;

  const rawReading: Reading = { ...reading, faults: [] };
  const raw = readRegion(rawReading, { kind: 'prose', language: 'python', text: docText(text, body.start, body.end) });
  const rawFaults = groupByExample(raw, rawReading.faults, (fault) => fault.span.start);
  const decodedFaults = groupByExample(raw, decoded.faults, (fault) => fault.span.start);
  const spoiled = new Map<Example, Escape[]>();
  for (const [example, inside] of groupByExample(raw, all, (escape) => escape.start)) {
    const isWorse = decodedFaults
      .get(example)
      ?.some((fault) => !rawFaults.get(example)?.some(({ kind }) => kind === fault.kind));
    const isSpoiled =
      example.kind === 'prompt' && !example.skip && inside.some((escape) => spoilsOutput(example, escape));
    if ((isWorse && !example.broken) || isSpoiled) spoiled.set(example, inside);
  }
  if (spoiled.size === 0) return decoded;

  const blamed = [...spoiled.values()].flat();
  const certain = blamed.length === all.length && !all.some((escape) => deliberate.test(escape.text));
  const repair: Edit[] = [{ start: span.start, end: quote, text: 'r' }];
  const escapeFaults = [...spoiled.values()].map((inside): Fault => {
    const culprit = inside.find((escape) => control.test(escape.text)) ?? inside[0]!;
    const doubled = inside
      .filter((escape) => escape === culprit || !deliberate.test(escape.text))
      .map(({ start, text: escape }) => ({ start, end: start, text: escape === '\\\\' ? escape : '\\' }));
    const place = { start: culprit.start, end: /[\r\n]/.test(culprit.text) ? culprit.start + 1 : culprit.end };
    return { kind: 'escape', span: place, subject: culprit.text.trim(), repair, certain, alternative: doubled };
  });

  const replaced = [...spoiled.keys()];
  const outside = <T extends { span: Span }>(items: readonly T[]): T[] => {
    const inside = new Set([...groupByExample(replaced, items, (item) => item.span.start).values()].flat());
    return items.filter((item) => !inside.has(item));
  };
  const unrunnable = replaced.map((example) => ({ ...example, broken: true, skip: example.skip ?? faultyReason }));
  return {
    examples: [...outside(decoded.examples), ...unrunnable].sort((a, b) => a.span.start - b.span.start),
    faults: [
      ...outside(decoded.faults),
      ...replaced.flatMap((example) => rawFaults.get(example) ?? []),
      ...escapeFaults,
    ],
  };
}
