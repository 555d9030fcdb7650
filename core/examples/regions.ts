import type { Region } from '../hosts/excerpt.js';
import type { Example } from '../model/index.js';
import { isBlank, splitLines } from '../text/split.js';
import { readAnnotatedStyle } from './annotated-style.js';
import { readDoctestStyle } from './prompts/doctest-style.js';
import type { Reading } from './reading.js';
import { startsWith } from './prompts/prompt-lines.js';
import { isProseLine, isShellLine } from './sketches/prose.js';
import { isReplPrompt, readReplStyle } from './prompts/repl-style.js';
import { readSphinxStyle } from './prompts/sphinx-style.js';

/** The style of a JavaScript fence or `@example`. `>` and `>>>` are operators too, and may start a line of code. */
function styleOfCode(text: string): typeof readDoctestStyle | typeof readAnnotatedStyle {
  if (!/^\s*>/m.test(text)) return readAnnotatedStyle;
  const lines = splitLines(text).filter((line) => !isBlank(line) && !startsWith(line, '//'));
  const first = lines.find(
    (line) => !isShellLine(line.text) && !isProseLine(line.text) && !/^\s*\w+:\s*$/.test(line.text),
  );
  if (!first) return readAnnotatedStyle;
  if (lines.some((line) => line.indent <= first.indent && /^\s*>>>(?!>{2}|>*\s*$)/.test(line.text)))
    return readDoctestStyle;
  return isReplPrompt(first) ? readReplStyle : readAnnotatedStyle;
}

/** Hands a region to the parser of its style. */
export function readRegion(reading: Reading, region: Region): Example[] {
  const { kind, text } = region;
  switch (kind) {
    case 'prose':
    case 'line-comments':
      if (text.text.includes('>>>')) return readDoctestStyle(reading, region);
      return kind === 'line-comments' ? readReplStyle(reading, region) : [];
    case 'fence':
    case 'example':
      return styleOfCode(text.text)(reading, region);
    default:
      return readSphinxStyle(reading, region, kind);
  }
}
