import type { Language } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import { isBlank, joinLines, splitLines, type Line } from '../../text/split.js';
import type { Span } from '../../text/span.js';
import type { Marks, Region } from '../excerpt.js';
import { readInfo } from '../info-string.js';
import { trackSkipMarks } from '../skip-marks.js';

/** Tags of JSDoc, TSDoc and TypeDoc that may be indented like the example that they end. */
const knownTag =
  /^@(?:param|arg|argument|returns?|throws|see|since|example|category|remarks|type|typeParam|template|default|defaultValue|memberOf|memberof|name|alias|author|api|link|summary|description|todo|yields|property|prop)(?:\s|$)/;

/** Whether a line starts a block tag. In an example, `@` may also start a decorator, which is indented or called. */
function isTag(line: Line, tagIndent: number): boolean {
  const text = line.text.slice(line.indent);
  return knownTag.test(text) || (line.indent <= tagIndent && /^@[a-z][\w-]*(?:[\s:{]|$)/.test(text));
}

/** The fence that a line opens, even after `@example`, a caption or a list marker. */
const fenceOpener = /^\s*(?:@\w+\s+(?:[^`]*\s)?|(?:[-*+]|\d+\.)\s+)?(`{3,}|~{3,})([^`]*)$/;

/** The index of the line that ends a fence. One that is never closed ends at the next tag. */
function fenceEnd(lines: readonly Line[], from: number, fence: string): number {
  let tag: number | undefined;
  for (let index = from; index < lines.length; index++) {
    const text = lines[index]!.text.trim();
    if (text.startsWith(fence)) return /^(?:`+|~+)\w/.test(text) && tag !== undefined ? tag : index;
    if (knownTag.test(text) || /^@[a-z]+ \S/.test(text)) tag ??= index;
  }
  return tag ?? lines.length;
}

/** Where the body of an `@example` starts: after the tag, a `<caption>`, and a title on the line of the tag. */
function bodyStart(text: string, tagEnd: number, end: number): number {
  const body = text.slice(tagEnd, end);
  const caption = /^\s*<caption>[^]*?<\/caption>[ \t]*/.exec(body);
  if (caption) return tagEnd + caption[0].length;
  const [, space, firstLine, rest] = /^([: \t]*)(.*)([^]*)/.exec(body)!;
  const isCode = /^>|^\/[/*]|[\w$\])]\(|[=;{[]|^(?:const|let|var|import|export|new|await|class|function)\s|^[<'"`(]/;
  const isTitle = rest!.trim() !== '' && !isCode.test(firstLine!) && !/^\s*(?:\.|\/\/\s*(?:=>|→))/.test(rest!);
  return tagEnd + space!.length + (isTitle ? firstLine!.length : 0);
}

/** `Examples:`, `# Example` or `**Example:**`, on a line of its own. */
const exampleHeading = /^\s*(?:#+ +Examples?:?|\*{0,2}Examples?\*{0,2}:\*{0,2}|\*\*Examples?\*\*)\s*$/;

/**
 * The lines of code under the heading at `index`: those that are indented more than it is, or else the paragraph that
 * follows. There are none if a fence or `>>>` marks the code.
 */
function codeUnder(lines: readonly Line[], index: number, tagIndent: number): readonly Line[] {
  const { indent } = lines[index]!;
  let from = index + 1;
  while (lines[from] && isBlank(lines[from]!)) from++;
  const isIndented = (lines[from]?.indent ?? 0) > indent;
  let to = from;
  for (let line; (line = lines[to]); to++) {
    if (isBlank(line) ? !isIndented : (isIndented && line.indent <= indent) || isTag(line, tagIndent)) break;
    if (fenceOpener.test(line.text) || line.text.includes('>>>')) return [];
  }
  const code = lines.slice(from, to);
  return code.some(({ text }) => looksLikeCode(text)) ? code : [];
}

/** A word or a path parses too. */
const looksLikeCode = (text: string): boolean => /[\w\])]\(|\s=\s|\s\/\/|^\s*(?:>|import\s)/m.test(text);

/** A fence in a quotation, as the index of its last line and its lines without their `>`. */
function quotedFence(lines: readonly Line[], index: number): { info: string; body: Span[]; last: number } | undefined {
  const [, quote, fence, info] = /^((?:\s*>)+ ?)\s*(`{3,}|~{3,})([^`]*)$/.exec(lines[index]!.text) ?? [];
  if (!quote) return undefined;
  const body: Span[] = [];
  for (let line; (line = lines[index + 1 + body.length])?.text.startsWith(quote.trimEnd());) {
    if (line.text.slice(quote.length).trim().startsWith(fence!))
      return { info: info!, body, last: index + 1 + body.length };
    body.push({ start: Math.min(line.end, line.start + quote.length), end: line.end });
  }
  return undefined;
}

/** Cuts a comment at its tags and fences. */
export function commentRegions(
  content: MappedText,
  kind: 'block-comment' | 'line-comments',
  language: Language,
): Region[] {
  const lines = splitLines(content.text);
  const regions: Region[] = [];
  const skipMarks = trackSkipMarks();
  const proseKind = kind === 'line-comments' ? 'line-comments' : 'prose';
  let start = 0;
  let tagIndent = lines.find((line) => line.text[line.indent] === '@')?.indent ?? 0;
  let section: 'prose' | 'example' | 'fenced-example' = 'prose';

  const add = (regionKind: Region['kind'], text: MappedText, marks: Marks = {}, own = language): void => {
    const doubtful = regionKind === proseKind || regionKind === 'line-comments';
    if (text.text !== '') regions.push({ ...marks, kind: regionKind, language: own, doubtful, text });
  };
  const cut = (end: number): void => {
    const from = section === 'example' ? bodyStart(content.text, start, end) : start;
    const text = content.text.slice(from, Math.max(from, end));
    if (section === 'example') add('example', content.slice(from, from + text.length));
    else if (text.includes('>')) add(text.includes('>>>') ? proseKind : 'line-comments', content.slice(from, end));
  };
  const addFence = (info: string, text: MappedText): void => {
    const { language: label, marks } = readInfo(info);
    const above = skipMarks.take();
    if (label === 'foreign') return;
    const isCode = section !== 'prose' || (!text.text.includes('>>>') && looksLikeCode(text.text));
    const fenceKind = label === 'python' ? 'prose' : label ? 'fence' : isCode ? 'example' : proseKind;
    add(fenceKind, text, { ...above, ...marks, skip: marks.skip ?? above.skip, skipsFirstOnly: false }, label);
  };

  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    const inlineTag = index === 0 && !line.text.startsWith('@', line.indent) ? /\s@example\b/.exec(line.text) : null;
    if (inlineTag || (line.text[line.indent] === '@' && isTag(line, tagIndent))) {
      const at = inlineTag ? inlineTag.index + 1 : line.indent;
      cut(line.start + at - 1 - (inlineTag ? 0 : line.indent));
      section = /^@example(?![\w-])/.test(line.text.slice(at)) ? 'example' : 'prose';
      start = section === 'example' ? line.start + at + '@example'.length : line.start;
      tagIndent = line.indent;
    }
    const comment = /^\s*<!--+\s*(.*?)\s*-+->\s*$/.exec(line.text);
    if (comment) skipMarks.read(comment[1]!);
    const headed =
      section === 'prose' && kind === 'block-comment' && exampleHeading.test(line.text)
        ? codeUnder(lines, index, tagIndent)
        : [];
    const quoted = quotedFence(lines, index);
    if (headed.length > 0 || quoted) {
      if (section === 'example') section = 'fenced-example';
      cut(line.start - 1);
      if (quoted) addFence(quoted.info, joinLines(content, quoted.body));
      else add('example', content.slice(headed[0]!.start, headed.at(-1)!.end), skipMarks.take());
      index = quoted?.last ?? lines.indexOf(headed.at(-1)!, index);
      start = lines[index]!.end + 1;
      continue;
    }
    const [, fence, info] = fenceOpener.exec(line.text) ?? [];
    if (!fence || (fence[0] === '~' && fence.length > 4 && info!.trim() === '')) continue;

    // The text around the fences of an example explains them.
    if (section === 'example') section = 'fenced-example';
    cut(line.start - 1);
    const end = fenceEnd(lines, index + 1, fence);
    addFence(info!, joinLines(content, lines.slice(index + 1, end)));
    index = lines[end]?.text.trim().startsWith(fence) ? end : end - 1;
    start = lines[index]!.end + 1;
  }
  cut(content.text.length);
  return regions;
}
