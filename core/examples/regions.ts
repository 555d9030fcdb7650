import type { Region } from '../hosts/excerpt.js';
import type { Example } from '../model/index.js';
import { isBlank, splitLines } from '../text/split.js';
import { readBlock } from './blocks.js';
import { readDoctestStyle } from './prompts/doctest-style.js';
import { withFenceWords } from './fence-words.js';
import type { Reading } from './reading.js';
import { startsWith } from './prompts/prompt-lines.js';
import { isProseLine, isShellLine } from './sketches/prose.js';
import { isReplPrompt, readReplStyle } from './prompts/repl-style.js';
import { readSphinxStyle } from './prompts/sphinx-style.js';

/** The style of a JavaScript fence or `@example`. `>` and `>>>` are operators too, and may start a line of code. */
function styleOfCode(text: string): typeof readDoctestStyle | typeof readBlock {
  if (!/^\s*>/m.test(text)) return readBlock;
  const lines = splitLines(text).filter((line) => !isBlank(line) && !startsWith(line, '//'));
  const first = lines.find(
    (line) => !isShellLine(line.text) && !isProseLine(line.text) && !/^\s*\w+:\s*$/.test(line.text),
  );
  if (!first) return readBlock;
  if (lines.some((line) => line.indent <= first.indent && /^\s*>>>(?!>{2}|>*\s*$)/.test(line.text)))
    return readDoctestStyle;
  return isReplPrompt(first) ? readReplStyle : readBlock;
}

/** Hands a region to the parser of its style. */
export function readRegion(reading: Reading, written: Region): Example[] {
  const region = withFenceWords(reading, written);
  const { kind, text } = region;
  switch (kind) {
    case 'prose':
    case 'line-comments':
      if (text.text.includes('>>>')) return readDoctestStyle(reading, region);
      return kind === 'line-comments' ? readReplStyle(reading, region) : [];
    case 'literal':
    case 'fence':
    case 'example':
      if (region.language === 'python') return readBlock(reading, region);
      return styleOfCode(text.text)(reading, region);
    default:
      return readSphinxStyle(reading, region, kind);
  }
}

/** The examples of a passage, in order. In a docstring regions overlap, and what lies in an example is not another. */
export function readRegions(reading: Reading, regions: readonly Region[]): Example[] {
  if (!reading.excerpt.docstring || regions.length === 1)
    return regions.flatMap((region) => readRegion(reading, region));
  const examples: Example[] = [];
  for (const region of regions) {
    const { start, end } = region.text.spanOf();
    const isBlock = region.kind === 'fence' || region.kind === 'literal';
    if (isBlock && examples.some(({ span }) => span.start < end && start < span.end)) continue;
    for (const example of readRegion(reading, region)) examples.push(example);
  }
  return examples.sort((a, b) => a.span.start - b.span.start);
}
