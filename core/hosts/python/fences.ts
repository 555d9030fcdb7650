import type { MappedText } from '../../text/mapped-text.js';
import { splitLines } from '../../text/split.js';
import type { Region } from '../excerpt.js';
import { readInfo } from '../info-string.js';
import { pythonKind } from '../listings.js';
import { trackSkipMarks } from '../skip-marks.js';

/** The fences of a docstring that hold Python without prompts. They count at any indentation, as under `Example:`. */
export function pythonFences(content: MappedText): Region[] {
  if (!/```|~~~py/.test(content.text)) return [];
  const lines = splitLines(content.text);
  const regions: Region[] = [];
  const skipMarks = trackSkipMarks();
  for (let index = 0; index < lines.length; index++) {
    const comment = /^<!--(.*)-->$/.exec(lines[index]!.text.trim())?.[1];
    if (comment) skipMarks.read(comment.trim());
    // A row of tildes alone underlines a heading.
    const [, fence, info] = /^\s*(`{3,}(?!`)|~{3,}(?=\w))([^`]*)$/.exec(lines[index]!.text) ?? [];
    if (!fence) continue;
    const first = ++index;
    while (index < lines.length && !lines[index]!.text.startsWith(fence, lines[index]!.indent)) index++;
    const { language, label, marks } = readInfo(info!.trim());
    const above = skipMarks.take();
    if (language !== 'python' || index === first || index === lines.length) continue;
    const text = content.slice(lines[first]!.start, lines[index - 1]!.end);
    if (pythonKind(text.text, label) === 'fence')
      regions.push({ ...above, ...marks, skip: marks.skip ?? above.skip, kind: 'fence', language, text });
  }
  return regions;
}
